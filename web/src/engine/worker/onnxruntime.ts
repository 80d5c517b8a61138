/**
 * onnxruntime-web's WebAssembly, called directly. Its JavaScript layer keeps the sessions to
 * itself, so their memory could not be restored from a snapshot.
 */

// The plain build: the default one pins Safari's processor.
import create, { type OrtModule } from "onnxruntime-web/ort-wasm-simd-threaded.mjs";

export interface Tensor {
  typecode: "f" | "i";
  shape: readonly number[];
  bytes: Uint8Array;
}

/** Plain data that points into the runtime's memory. */
export interface Session {
  handle: number;
  inputs: Record<string, number>; // the address of each name
  outputs: Record<string, number>;
}

const ELEMENT_TYPES = { f: 1, i: 6 };
const WORD = 4; // bytes, of a pointer and of both element types
const ERRORS_ONLY = 3;
const ALL_OPTIMISATIONS = 99;
const ON_CPU = 1;
const FOLD_INT8_WEIGHTS = "session.disable_quant_qdq"; // as `SESSION_CONFIG` in inference.py

export class OnnxRuntime {
  private constructor(readonly wasm: OrtModule) {}

  static async load(wasmBinary: ArrayBuffer): Promise<OnnxRuntime> {
    const numThreads = 1; // threads exhaust the memory of iOS, and need special headers
    const runtime = new OnnxRuntime(await create({ wasmBinary, numThreads, locateFile: String }));
    runtime.check(runtime.wasm._OrtInit(numThreads, ERRORS_ONLY) === 0);
    return runtime;
  }

  /** Between calls, this and the `Session`s are all of the runtime's state. */
  get memory(): Uint8Array {
    this.wasm.getValue(0, "*"); // renews the view if the memory has grown
    return this.wasm.HEAPU8;
  }

  open(model: Uint8Array): Session {
    return this.withScratch((copy) => {
      const { wasm } = this;
      const options = wasm._OrtCreateSessionOptions(
        ALL_OPTIMISATIONS,
        0,
        0,
        0,
        0,
        0,
        0,
        ERRORS_ONLY,
      );
      const [key, value] = [FOLD_INT8_WEIGHTS, "1"].map((text) => this.ascii(text));
      this.check(options !== 0 && wasm._OrtAddSessionConfigEntry(options, key, value) === 0);
      const handle = wasm._OrtCreateSession(copy(model), model.length, options);
      wasm._OrtReleaseSessionOptions(options);
      this.check(handle !== 0);
      const [inputs, outputs] = this.results(2, (at) =>
        wasm._OrtGetInputOutputCount(handle, ...at),
      );
      return {
        handle,
        inputs: this.names(handle, 0, inputs),
        outputs: this.names(handle, inputs, outputs),
      };
    });
  }

  run(session: Session, feed: Record<string, Tensor>): Record<string, Tensor> {
    const { wasm } = this;
    const tensors: number[] = [];
    return this.withScratch((copy) => {
      try {
        for (const name of Object.keys(session.inputs)) {
          if (!Object.hasOwn(feed, name)) throw new Error(`its input ${name} is missing`);
          const { typecode, shape, bytes } = feed[name];
          const content = [copy(bytes), bytes.length, this.words(shape), shape.length];
          const tensor = wasm._OrtCreateTensor(ELEMENT_TYPES[typecode], ...content, ON_CPU);
          this.check(tensor !== 0);
          tensors.push(tensor);
        }
        const inputs = [this.words(Object.values(session.inputs)), this.words(tensors)];
        const names = Object.keys(session.outputs);
        const wanted = [this.words(Object.values(session.outputs)), names.length];
        const outputs = this.results(names.length, ([first]) =>
          wasm._OrtRun(session.handle, ...inputs, tensors.length, ...wanted, first, 0),
        );
        tensors.push(...outputs);
        return Object.fromEntries(names.map((name, at) => [name, this.read(name, outputs[at])]));
      } finally {
        for (const tensor of tensors) wasm._OrtReleaseTensor(tensor);
      }
    });
  }

  private read(name: string, tensor: number): Tensor {
    const { wasm } = this;
    const [type, data, sides, rank] = this.results(4, (at) =>
      wasm._OrtGetTensorData(tensor, ...at),
    );
    const shape = Array.from({ length: rank }, (_, axis) =>
      wasm.getValue(sides + WORD * axis, "*"),
    );
    wasm._OrtFree(sides);
    const typecode = (["f", "i"] as const).find((code) => ELEMENT_TYPES[code] === type);
    if (!typecode) throw new Error(`${name} is neither float32 nor int32`);
    return { typecode, shape, bytes: this.memory.slice(data, data + byteLength(shape)) };
  }

  private names(handle: number, first: number, count: number): Record<string, number> {
    const { wasm } = this;
    const entries = Array.from({ length: count }, (_, index) => {
      const [name, details] = this.results(2, (at) =>
        wasm._OrtGetInputOutputMetadata(handle, first + index, ...at),
      );
      wasm._OrtFree(details);
      return [wasm.UTF8ToString(name), name];
    });
    return Object.fromEntries(entries);
  }

  /** What `work` copies in, or puts on the stack, lasts until it returns. */
  private withScratch<T>(work: (copy: (bytes: Uint8Array) => number) => T): T {
    const stack = this.wasm.stackSave();
    const copies: number[] = [];
    try {
      return work((bytes) => {
        const address = this.allocate(bytes.length);
        copies.push(address);
        this.memory.set(bytes, address);
        return address;
      });
    } finally {
      for (const address of copies) this.wasm._free(address);
      this.wasm.stackRestore(stack);
    }
  }

  private allocate(bytes: number): number {
    const address = this.wasm._malloc(bytes || 1);
    if (!address) throw new Error("there is not enough memory");
    return address;
  }

  private words(values: readonly number[]): number {
    const address = this.wasm.stackAlloc(WORD * values.length);
    for (const [at, value] of values.entries()) this.wasm.setValue(address + WORD * at, value, "*");
    return address;
  }

  private ascii(text: string): number {
    const address = this.wasm.stackAlloc(text.length + 1);
    this.wasm.stringToUTF8(text, address, text.length + 1);
    return address;
  }

  /** The words that `call` writes to the addresses that it is given. */
  private results(count: number, call: (addresses: number[]) => number): number[] {
    const first = this.words(Array(count).fill(0));
    const addresses = Array.from({ length: count }, (_, at) => first + WORD * at);
    this.check(call(addresses) === 0);
    return addresses.map((address) => this.wasm.getValue(address, "*"));
  }

  private check(succeeded: boolean): void {
    if (succeeded) return;
    const code = this.words([0, 0]);
    this.wasm._OrtGetLastError(code, code + WORD);
    throw new Error(this.wasm.UTF8ToString(this.wasm.getValue(code + WORD, "*")));
  }
}

export function byteLength(shape: readonly number[]): number {
  return shape.reduce((product, side) => product * side, WORD);
}
