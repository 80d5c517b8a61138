/** The envelopes between the client and its worker. `protocol.ts` has what they carry. */

import type { FailureKind } from "./errors";

export type Files = Record<string, ArrayBuffer>;

export type Job =
  | { type: "start"; files: Files }
  | { type: "install"; files: Files }
  | { type: "call"; method: string; params: string; data?: ArrayBuffer }
  | { type: "measure" };

export interface Order {
  id: number;
  job: Job;
}

export type Report =
  | { type: "result"; id: number; value: unknown }
  | { type: "failure"; id: number; kind: FailureKind; message: string }
  /** The worker is at work. */
  | { type: "alive" }
  /** The worker holds this Web Lock for as long as it lives. */
  | { type: "lock"; name: string }
  /** Python or the network runtime is beyond repair. */
  | { type: "crashed"; message: string };

/** Totals since the worker started. */
export interface Usage {
  callMs: number;
  networkMs: number;
  pythonHeapBytes: number;
}
