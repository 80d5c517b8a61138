/** Answers Python's requests with onnxruntime-web. `browser/exchange.py` defines their form. */

import { describe, EngineError } from "../errors";
import { byteLength, OnnxRuntime, type Session, type Tensor } from "./onnxruntime";
import type { Snapshot } from "./snapshots";

type Layout = Record<string, [typecode: Tensor["typecode"], shape: readonly number[]]>;
export type Requests = [network: string, inputs: Layout][];

export class Networks {
  busyMs = 0;

  private constructor(
    private readonly runtime: OnnxRuntime,
    private readonly sessions: Map<string, Session>,
  ) {}

  static async start(wasm: ArrayBuffer, snapshot?: Snapshot): Promise<Networks> {
    const runtime = await OnnxRuntime.load(wasm);
    await snapshot?.restoreTo(runtime.wasm);
    return new Networks(runtime, new Map(snapshot && JSON.parse(snapshot.details)));
  }

  state(): { memory: Uint8Array; details: string } {
    return { memory: this.runtime.memory, details: JSON.stringify([...this.sessions]) };
  }

  add(name: string, content: ArrayBuffer): void {
    if (this.sessions.has(name)) return; // languages of one script share it
    try {
      this.sessions.set(name, this.runtime.open(new Uint8Array(content)));
    } catch (error) {
      throw failure(`${name} is not a usable network`, error);
    }
  }

  answer(
    requests: Requests,
    inputs: ArrayBuffer,
  ): { layouts: Layout[]; data: Uint8Array<ArrayBuffer> } {
    const layouts: Layout[] = [];
    const outputs: Uint8Array[] = [];
    let offset = 0;
    for (const [path, layout] of requests) {
      const feed: Record<string, Tensor> = {};
      for (const [name, [typecode, shape]] of Object.entries(layout)) {
        feed[name] = { typecode, shape, bytes: new Uint8Array(inputs, offset, byteLength(shape)) };
        offset += feed[name].bytes.length;
      }
      const answer: Layout = {};
      for (const [name, { typecode, shape, bytes }] of Object.entries(this.run(path, feed))) {
        answer[name] = [typecode, shape];
        outputs.push(bytes);
      }
      layouts.push(answer);
    }
    return { layouts, data: concatenate(outputs) };
  }

  private run(path: string, feed: Record<string, Tensor>): Record<string, Tensor> {
    const name = path.split("/").slice(-2).join("/");
    const session = this.sessions.get(name);
    if (!session) throw notLoaded(name);
    const start = performance.now();
    try {
      return this.runtime.run(session, feed);
    } catch (error) {
      throw failure(`${name} failed`, error);
    } finally {
      this.busyMs += performance.now() - start;
    }
  }
}

export function notLoaded(name: string): EngineError {
  return new EngineError("model", `${name} is not among the loaded models`);
}

/** A trap leaves the runtime's memory in doubt, so it stays a trap and ends the worker. */
function failure(what: string, error: unknown): Error {
  if (error instanceof WebAssembly.RuntimeError) return error;
  return new EngineError("model", `${what} (${describe(error)})`);
}

function concatenate(parts: Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}
