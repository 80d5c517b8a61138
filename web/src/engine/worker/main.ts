/** The recognition worker. It fetches nothing: the client posts it every file. */

import "./avoid-wasm-gc";
import { describe, EngineError } from "../errors";
import type { Job, Order, Report, Usage } from "../messages";
import { Installation } from "./installation";
import { notLoaded } from "./networks";

const HEARTBEAT_MS = 1000;

const installation = new Installation();
let callMs = 0;
let lastReport = 0;
let queue = Promise.resolve();

self.onmessage = ({ data: order }: MessageEvent<Order>) => {
  report({ type: "alive" });
  // Both runtimes spend much of their start waiting, so they start together.
  if (order.job.type === "start networks") void carryOut(order);
  else queue = queue.then(() => carryOut(order));
};
report({ type: "alive" });
holdLock();

function report(message: Report, transfer: Transferable[] = []): void {
  lastReport = performance.now();
  self.postMessage(message, { transfer });
}

/** The browser frees the lock when the worker dies, and so the client learns of it at once. */
function holdLock(): void {
  const name = `inklattice worker ${crypto.getRandomValues(new Uint32Array(4))}`;
  navigator.locks
    ?.request(name, () => new Promise(() => report({ type: "lock", name })))
    .catch(() => {}); // a single file's worker has no origin, and may have no lock
}

async function carryOut({ id, job }: Order): Promise<void> {
  try {
    const value = await perform(job);
    report({ type: "result", id, value }, value instanceof Uint8Array ? [value.buffer] : []);
  } catch (error) {
    // The driver catches all that Python raises, so any other error is the runtime's own.
    if (error instanceof EngineError || job.type === "start") {
      const { kind, message } = EngineError.from(error, "load");
      report({ type: "failure", id, kind, message });
    } else {
      report({ type: "crashed", message: describe(error) });
    }
  }
}

async function perform(job: Job): Promise<unknown> {
  switch (job.type) {
    case "start":
      await installation.startPython(job.files, job.snapshots);
      return null;
    case "start networks":
      await installation.startNetworks(job.files);
      return null;
    case "install":
      await installation.add(job.group, job.files);
      return null;
    case "call": {
      const start = performance.now();
      try {
        return call(job.method, job.params, job.data);
      } finally {
        callMs += performance.now() - start;
      }
    }
    case "measure": {
      const { python, networks } = installation;
      const networkMs = networks?.busyMs ?? 0;
      const restored = [...installation.restored].sort();
      return { callMs, networkMs, pythonHeapBytes: python.heapBytes, restored } satisfies Usage;
    }
  }
}

function call(method: string, params: string, data?: ArrayBuffer): unknown {
  const { python, networks } = installation;
  installation.stopSnapshots();
  let turn = python.turn("begin", method, params, data && new Uint8Array(data));
  while ("requests" in turn) {
    if (performance.now() - lastReport > HEARTBEAT_MS) report({ type: "alive" });
    try {
      if (!networks) throw notLoaded("the network runtime");
      const answers = networks.answer(turn.requests, python.take());
      turn = python.turn("resume", JSON.stringify(answers.layouts), answers.data);
    } catch (error) {
      if (!(error instanceof EngineError)) throw error;
      turn = python.turn("abort", error.message);
    }
  }
  if ("failure" in turn) throw new EngineError(turn.failure, turn.message);
  return "bytes" in turn ? new Uint8Array(python.take()) : turn.result;
}
