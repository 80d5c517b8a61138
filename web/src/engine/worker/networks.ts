/** Answers Python's requests with onnxruntime-web. `browser/exchange.py` defines their form. */

// The plain wasm build: the default one pins Safari's processor.
import { env, InferenceSession, Tensor } from "onnxruntime-web/wasm";
import { describe, EngineError } from "../errors";

type Layout = Record<string, [typecode: "f" | "i", shape: readonly number[]]>;
export type Requests = [network: string, inputs: Layout][];

const ITEM_BYTES = 4;

export class Networks {
  busyMs = 0;
  private readonly sessions = new Map<string, InferenceSession>();

  useRuntime(wasm: ArrayBuffer): void {
    env.wasm.wasmBinary = wasm;
    env.wasm.numThreads = 1; // threads exhaust the memory of iOS, and need special headers
    env.logLevel = "error";
  }

  async add(name: string, content: ArrayBuffer): Promise<void> {
    if (this.sessions.has(name)) return; // languages of one script share it
    try {
      this.sessions.set(name, await InferenceSession.create(content, { logSeverityLevel: 3 }));
    } catch (error) {
      throw failure(`${name} is not a usable network`, error);
    }
    env.wasm.wasmBinary = undefined; // compiled by now
  }

  async answer(
    requests: Requests,
    inputs: ArrayBuffer,
  ): Promise<{ layouts: Layout[]; data: Uint8Array<ArrayBuffer> }> {
    const layouts: Layout[] = [];
    const outputs: (Float32Array | Int32Array)[] = [];
    let offset = 0;
    for (const [path, layout] of requests) {
      const feed: Record<string, Tensor> = {};
      for (const [name, [typecode, shape]] of Object.entries(layout)) {
        const length = shape.reduce((product, side) => product * side, 1);
        const View = typecode === "f" ? Float32Array : Int32Array;
        feed[name] = new Tensor(new View(inputs, offset, length), shape);
        offset += length * ITEM_BYTES;
      }
      const answer: Layout = {};
      for (const [name, { data, dims }] of Object.entries(await this.run(path, feed))) {
        if (!(data instanceof Float32Array || data instanceof Int32Array)) {
          throw new EngineError("model", `${path}: ${name} is neither float32 nor int32`);
        }
        answer[name] = [data instanceof Float32Array ? "f" : "i", dims];
        outputs.push(data);
      }
      layouts.push(answer);
    }
    return { layouts, data: concatenate(outputs) };
  }

  private async run(path: string, feed: Record<string, Tensor>) {
    const name = path.split("/").slice(-2).join("/");
    const session = this.sessions.get(name);
    if (!session) throw new EngineError("model", `${name} is not among the loaded models`);
    const start = performance.now();
    try {
      return await session.run(feed);
    } catch (error) {
      throw failure(`${name} failed`, error);
    } finally {
      this.busyMs += performance.now() - start;
    }
  }
}

/** A trap leaves the runtime's memory in doubt, so it stays a trap and ends the worker. */
function failure(what: string, error: unknown): Error {
  if (error instanceof WebAssembly.RuntimeError) return error;
  return new EngineError("model", `${what} (${describe(error)})`);
}

function concatenate(parts: (Float32Array | Int32Array)[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.byteLength, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(new Uint8Array(part.buffer, part.byteOffset, part.byteLength), offset);
    offset += part.byteLength;
  }
  return whole;
}
