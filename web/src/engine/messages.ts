/** The envelopes between the client and its worker. `protocol.ts` has what they carry. */

import type { FailureKind } from "./errors";

export type Files = Record<string, ArrayBuffer>;

/** Where in Cache Storage the worker keeps its memory, for a quick start with `language`. */
export interface SnapshotPlace {
  cache: string;
  folder: string;
  language: string;
  /** Differs if any of the engine's files does. */
  build: string;
}

export type Job =
  | { type: "start"; files: Files; snapshots?: SnapshotPlace }
  | { type: "start networks"; files: Files }
  | { type: "install"; group: string; files: Files }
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
  /** The runtimes that started from a snapshot. */
  restored: string[];
}
