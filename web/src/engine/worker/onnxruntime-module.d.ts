/** The part of `lib/wasm/wasm-types.ts` in use. A status is 0 for success, and a handle is not. */
declare module "onnxruntime-web/ort-wasm-simd-threaded.mjs" {
  type Call = (...values: number[]) => number;

  export interface OrtModule
    extends Record<
      | "_malloc"
      | "_free"
      | "stackSave"
      | "stackAlloc"
      | "stackRestore"
      | "_OrtInit"
      | "_OrtFree"
      | "_OrtGetLastError"
      | "_OrtCreateSessionOptions"
      | "_OrtAddSessionConfigEntry"
      | "_OrtReleaseSessionOptions"
      | "_OrtCreateSession"
      | "_OrtGetInputOutputCount"
      | "_OrtGetInputOutputMetadata"
      | "_OrtCreateTensor"
      | "_OrtGetTensorData"
      | "_OrtReleaseTensor"
      | "_OrtRun",
      Call
    > {
    HEAPU8: Uint8Array;
    getValue(address: number, type: "*"): number;
    setValue(address: number, value: number, type: "*"): void;
    UTF8ToString(address: number): string;
    stringToUTF8(text: string, address: number, mostBytes: number): void;
  }

  export default function create(settings: {
    wasmBinary: ArrayBuffer;
    numThreads: number;
    locateFile(name: string): string;
  }): Promise<OrtModule>;
}
