/** Starts Pyodide from files in memory, and talks to `inklattice/browser/driver.py`. */

import { loadPyodide, type PyodideAPI } from "pyodide";
import type { PyBuffer } from "pyodide/ffi";
import createPyodideModule from "pyodide/pyodide.asm.mjs";
import { info } from "pyodide/pyodide-lock.json";
import { describe, EngineError, type FailureKind } from "../errors";
import type { Files } from "../messages";
import type { Requests } from "./networks";

// Laid out like a checkout, which is where `shipped_models` looks.
const ENGINE = "/inklattice/py.zip";
const READERS = "/inklattice/readers.zip";
const MODELS = "/inklattice/models";

/** Where a call stands. Requests and bytes come with a buffer to `take`. */
export type Turn =
  | { requests: Requests }
  | { result: unknown }
  | { bytes: true }
  | { failure: FailureKind; message: string };

/** Only strings and buffers cross, so no proxy outlives a call. */
type Entry = (...values: (string | Uint8Array | undefined)[]) => string;

export class Python {
  private readonly entries: Record<"begin" | "resume" | "abort", Entry>;
  private readonly takeBuffer: () => PyBuffer;

  private constructor(private readonly pyodide: PyodideAPI) {
    pyodide.runPython(`import sys; sys.path.insert(0, "${ENGINE}")`);
    const driver = pyodide.pyimport("inklattice.browser.driver").Driver();
    const { begin, resume, abort, take } = driver;
    this.entries = { begin, resume, abort };
    this.takeBuffer = take;
  }

  static async start(files: Files): Promise<Python> {
    const pyodide = await loadFromMemory(files);
    write(pyodide, ENGINE, files["inklattice.zip"]);
    return new Python(pyodide);
  }

  get heapBytes(): number {
    return (this.pyodide as unknown as { _module: { HEAPU8: Uint8Array } })._module.HEAPU8.length;
  }

  addModelFile(name: string, content: ArrayBuffer): void {
    write(this.pyodide, `${MODELS}/${name}`, content);
  }

  /** The archive holds `inklattice.formats.apps` and the library that it needs. */
  addReaders(content: ArrayBuffer): void {
    write(this.pyodide, READERS, content);
    this.pyodide.runPython(`
      import sys, inklattice.formats
      sys.path.append("${READERS}")
      inklattice.formats.__path__.append("${READERS}/inklattice/formats")`);
  }

  turn(entry: keyof Python["entries"], ...values: Parameters<Entry>): Turn {
    return JSON.parse(this.entries[entry](...values));
  }

  take(): ArrayBuffer {
    const proxy = this.takeBuffer();
    const view = proxy.getBuffer("u8");
    try {
      return view.data.slice().buffer;
    } finally {
      view.release();
      proxy.destroy();
    }
  }
}

function write({ FS }: PyodideAPI, path: string, content: ArrayBuffer): void {
  FS.mkdirTree(path.slice(0, path.lastIndexOf("/")));
  FS.writeFile(path, new Uint8Array(content), { canOwn: true });
}

/** Pyodide insists on fetching its two large files, so its fetches are answered from `files`. */
async function loadFromMemory(files: Files): Promise<PyodideAPI> {
  const { fetch } = globalThis;
  const { instantiateStreaming } = WebAssembly;
  try {
    return await new Promise((resolve, reject) => {
      globalThis.fetch = async (url) =>
        new Response(String(url).endsWith(".zip") ? files["python_stdlib.zip"] : null);
      // When its WebAssembly fails Pyodide only logs, and then waits for ever.
      WebAssembly.instantiateStreaming = (_, imports) => {
        const instance = WebAssembly.instantiate(files["pyodide.asm.wasm"], imports);
        instance.catch(reject);
        return instance;
      };
      loadPyodide({
        indexURL: "memory://pyodide/",
        lockFileContents: JSON.stringify({ info, packages: {} }),
        createPyodideModule,
      }).then(resolve, reject);
    });
  } catch (error) {
    throw new EngineError("load", `Python does not start in this browser (${describe(error)})`);
  } finally {
    globalThis.fetch = fetch;
    WebAssembly.instantiateStreaming = instantiateStreaming;
  }
}
