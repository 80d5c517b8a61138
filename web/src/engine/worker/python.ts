/** Starts Pyodide from files in memory, and talks to `inklattice/browser/driver.py`. */

import { loadPyodide, type PyodideAPI, type PyodideConfig } from "pyodide";
import type { PyBuffer } from "pyodide/ffi";
import createPyodideModule from "pyodide/pyodide.asm.mjs";
import { info } from "pyodide/pyodide-lock.json";
import { discard } from "../buffers";
import { describe, EngineError, type FailureKind } from "../errors";
import type { Files } from "../messages";
import type { Requests } from "./networks";
import type { Heap, Snapshot } from "./snapshots";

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
  private readonly modelFiles = new Map<string, ArrayBuffer>();

  private constructor(private readonly pyodide: PyodideAPI) {
    const driver = pyodide.pyimport("inklattice.browser.driver").Driver();
    const { begin, resume, abort, take } = driver;
    this.entries = { begin, resume, abort };
    this.takeBuffer = take;
  }

  /** A snapshot has Python's memory, and none of its files. */
  static async start(files: Files, snapshot?: Snapshot): Promise<Python> {
    const pyodide = await loadFromMemory(files, snapshot);
    write(pyodide, ENGINE, files["inklattice.zip"]);
    if (!snapshot) pyodide.runPython(`import sys; sys.path.insert(0, "${ENGINE}")`);
    return new Python(pyodide);
  }

  /** The details are Pyodide's own snapshot of an empty memory, which spares two copies of it. */
  state(): { memory: Uint8Array; details: string } {
    const { heap } = this;
    const { HEAP8 } = heap;
    heap.HEAP8 = new Int8Array(0);
    try {
      const header = this.pyodide.makeMemorySnapshot();
      return { memory: heap.HEAPU8, details: btoa(String.fromCharCode(...header)) };
    } finally {
      heap.HEAP8 = HEAP8;
    }
  }

  /** Reads a language's tables. What fails here, opening a sheet will report. */
  load(language: string): boolean {
    const turn = this.turn("begin", "loading.load", JSON.stringify({ language }));
    if (!("result" in turn)) return false;
    const { FS } = this.pyodide;
    for (const path of turn.result as string[]) {
      FS.truncate(path, 0);
      const content = this.modelFiles.get(path);
      if (content) discard(content);
    }
    return true;
  }

  get heapBytes(): number {
    return this.heap.HEAPU8.length;
  }

  private get heap(): Heap & { HEAP8: Int8Array } {
    return (this.pyodide as unknown as { _module: Python["heap"] })._module;
  }

  addModelFile(name: string, content: ArrayBuffer): void {
    write(this.pyodide, `${MODELS}/${name}`, content);
    this.modelFiles.set(`${MODELS}/${name}`, content);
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
async function loadFromMemory(files: Files, snapshot?: Snapshot): Promise<PyodideAPI> {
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
        ...(snapshot ? restoring(snapshot) : { createPyodideModule, _makeSnapshot: true }),
      }).then(resolve, reject);
    });
  } catch (error) {
    throw new EngineError("load", `Python does not start in this browser (${describe(error)})`);
  } finally {
    globalThis.fetch = fetch;
    WebAssembly.instantiateStreaming = instantiateStreaming;
  }
}

function restoring(snapshot: Snapshot): Partial<PyodideConfig> {
  return {
    _loadSnapshot: Uint8Array.from(atob(snapshot.details), (letter) => letter.charCodeAt(0)),
    async createPyodideModule(settings) {
      const module = await createPyodideModule(settings);
      await snapshot.restoreTo(module as unknown as Heap);
      return module;
    },
  };
}
