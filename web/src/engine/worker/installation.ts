/** Python and the networks, and the groups of files that they have been given. */

import { discard } from "../buffers";
import { describe, EngineError } from "../errors";
import type { Files, SnapshotPlace } from "../messages";
import { checkKnownAnswer } from "./known-answer";
import { Networks } from "./networks";
import { Python } from "./python";
import { type Snapshot, Snapshots } from "./snapshots";

export class Installation {
  python!: Python;
  networks: Networks | undefined;
  restored: ReadonlySet<string> = new Set();
  /** Only for as long as the memory is fit to be kept. */
  private snapshots: Snapshots | undefined;

  async startPython(files: Files, place?: SnapshotPlace): Promise<void> {
    this.snapshots = place && new Snapshots(place);
    this.restored = this.snapshots?.restored ?? this.restored;
    const start = (snapshot?: Snapshot) => Python.start(files, snapshot);
    this.python = (await this.snapshots?.use("python", start)) ?? (await start());
    discard(files["pyodide.asm.wasm"]);
  }

  /** It need not wait for `startPython` to finish. */
  async startNetworks(files: Files): Promise<void> {
    const wasm = files["ort-wasm-simd-threaded.wasm"];
    const start = async (snapshot?: Snapshot) => {
      const networks = await Networks.start(wasm, snapshot);
      checkKnownAnswer(networks);
      return networks;
    };
    try {
      this.networks = (await this.snapshots?.use("networks", start)) ?? (await start());
    } catch (error) {
      throw new EngineError("load", `The networks do not run in this browser: ${describe(error)}`);
    }
    discard(wasm);
  }

  /** From now on the memory may hold the user's ink. */
  stopSnapshots(): void {
    this.snapshots = undefined;
  }

  async add(group: string, files: Files): Promise<void> {
    const [owner, kind] = group.split("/");
    if (owner !== this.snapshots?.place.language) this.stopSnapshots();
    const { python, networks, snapshots } = this;
    if (group === "readers") return python.addReaders(files["readers.zip"]);
    // Python also reads a network's alphabet from its file.
    for (const [name, content] of Object.entries(files)) python.addModelFile(name, content);
    const isLoaded = kind === "core" && python.load(owner);
    const graphs = Object.entries(files).filter(([name]) => name.endsWith(".onnx"));
    // The largest first, so that the others fit into what its loading leaves free.
    graphs.sort(([, a], [, b]) => b.byteLength - a.byteLength);
    for (const [name, content] of graphs) networks?.add(name, content);
    if (isLoaded && networks && snapshots) {
      await snapshots.keep("python", () => python.state());
      await snapshots.keep("networks", () => networks.state());
    }
  }
}
