/** The page's handle on the recognition worker. */

import { type AssetSource, LINE_READER, SECOND_OPINION } from "./catalogue";
import { Connection } from "./connection";
import { EngineError } from "./errors";
import { type EngineStatus, Loading } from "./loading";
import type { Files, Usage } from "./messages";
import type { Language, SheetMethods, Writing } from "./protocol";
import { pageSource } from "./sources";

export { EngineError, type EngineStatus };

export type ModelGroup = "core" | "pad" | "picture";

interface EngineEvents {
  status: EngineStatus;
  /** The worker died and its sheets are gone: open them again. Calls work at once. */
  restart: undefined;
}

type Params<M extends keyof SheetMethods> = Parameters<SheetMethods[M]>[0];

interface Starting {
  connection: Connection;
  python: Promise<unknown>;
}

/** What one worker has been given. A restart begins a new one. */
interface WorkerState {
  /** Settles once Python has been told to start, and `connection` once it has. */
  starting: Promise<Starting>;
  connection: Promise<Connection>;
  groups: Map<string, Promise<void>>;
  /** Settles once a sheet's `open` is sent. Its later calls wait there, which keeps their order. */
  sheets: Map<string, Promise<Connection>>;
  /** The kinds of sheet whose Python parts are loaded. */
  warm: Set<string>;
}

const MOST_CRASHES_A_MINUTE = 3;

export class Engine {
  private readonly listeners: { [E in keyof EngineEvents]: Set<(value: EngineEvents[E]) => void> } =
    { status: new Set(), restart: new Set() };
  private worker: WorkerState | null = null;
  private crashTimes: number[] = [];
  private readonly loading = new Loading((status) => {
    for (const listener of this.listeners.status) listener(status);
  });

  /** Fetches nothing until the first call. */
  constructor(private readonly source: AssetSource = pageSource()) {}

  get status(): EngineStatus {
    return this.loading.status;
  }

  /** Returns the function that stops listening. */
  on<E extends keyof EngineEvents>(event: E, listener: (value: EngineEvents[E]) => void) {
    this.listeners[event].add(listener);
    return (): void => void this.listeners[event].delete(listener);
  }

  /** Calls on one sheet run in the order made. `open` first fetches the models that it needs. */
  async call<M extends keyof SheetMethods>(
    method: M,
    params: Params<M>,
  ): Promise<ReturnType<SheetMethods[M]>> {
    const job = { type: "call", method, params: serialise(params) } as const;
    const opening = method === "open" ? (params as Params<"open">) : null;
    const worker = opening ? this.currentWorker(opening.language) : this.worker;
    if (worker && opening) worker.sheets.set(params.sheet, this.openGate(worker, opening));
    const gate = worker?.sheets.get(params.sheet);
    if (!worker || !gate) {
      if (method === "close") return null as ReturnType<SheetMethods[M]>;
      throw (
        this.loading.failure ??
        new EngineError("refused", `The sheet "${params.sheet}" is not open`)
      );
    }
    const answer = gate.then((connection) => connection.send(job));
    if (opening) await this.showFirstOpen(worker, opening, answer);
    return answer.finally(() => {
      // Only now, so that opening the name again cannot overtake this call.
      const closed = method === "close" && worker.sheets.get(params.sheet) === gate;
      if (closed) worker.sheets.delete(params.sheet);
    }) as Promise<ReturnType<SheetMethods[M]>>;
  }

  /**
   * Calls `inklattice.browser.<module>.<name>(**params)`, with a copy of `data` as the argument
   * `data`. Python's bytes come back as a Uint8Array. It waits for no model: `prepare` them first.
   */
  async invoke<T>(
    method: `${"files" | "pictures"}.${string}`,
    params: object = {},
    data?: ArrayBuffer | Uint8Array,
  ): Promise<T> {
    const copy = data && new Uint8Array(data instanceof Uint8Array ? data : data.slice(0)).buffer;
    const job = { type: "call", method, params: serialise(params), data: copy } as const;
    const connection = await this.currentWorker().connection;
    return (await connection.send(job, copy ? [copy] : [])) as T;
  }

  /** Fetches a group of a language's models, once, and hands it to the worker. */
  async prepare(language: Language, group: ModelGroup = "core"): Promise<void> {
    await this.install(this.currentWorker(language), `${language}/${group}`);
  }

  /** Fetches the readers of PDF and of other apps' files, once. */
  async prepareReaders(): Promise<void> {
    await this.install(this.currentWorker(), "readers");
  }

  /** Fetches the networks that find and read lines in pictures, once. */
  async prepareLineReader(): Promise<void> {
    await this.install(this.currentWorker(), LINE_READER);
  }

  /** One model file, for use outside the worker. It never waits for the worker. */
  async modelFile(language: Language, name: string): Promise<ArrayBuffer> {
    for (const [group, assets] of Object.entries((await this.source.catalogue()).groups)) {
      // The file may be the language's own, or its script's.
      const [, asset] = Object.entries(assets).find(([path]) => path.endsWith(`/${name}`)) ?? [];
      if (!asset || !group.startsWith(`${language}/`)) continue;
      const content = await this.source.read(asset, () => {});
      await this.source.keep(group);
      return content;
    }
    throw new EngineError("model", `${language}/${name} is not part of this build`);
  }

  async usage(): Promise<Usage> {
    const connection = await this.currentWorker().connection;
    return (await connection.send({ type: "measure" })) as Usage;
  }

  /** Starts afresh, as after a crash: for a "try again" button. */
  restart(): void {
    this.loading.forgive();
    void this.source.snapshots?.forget(); // one of them may be at fault
    this.endWorker(new EngineError("restarted", "The recogniser was restarted"));
    this.currentWorker();
    for (const listener of this.listeners.restart) listener(undefined);
  }

  /** Frees the worker. A later call starts another. */
  dispose(): void {
    this.endWorker(new EngineError("restarted", "The recogniser was closed"));
  }

  /** A new worker starts from its snapshot for `language`, if it has made one. */
  private currentWorker(language?: Language): WorkerState {
    if (!this.worker) {
      const starting = this.start(() => this.worker === worker, language);
      const worker: WorkerState = {
        starting,
        connection: this.loading.track(() => starting.then(started), true),
        groups: new Map(),
        sheets: new Map(),
        warm: new Set(),
      };
      // The next call tries again: the network may be back by then.
      worker.connection.catch(() => {
        if (this.worker === worker) this.worker = null;
      });
      this.worker = worker;
    }
    return this.worker;
  }

  private endWorker(reason: EngineError): void {
    this.worker?.connection.then(
      (connection) => connection.close(reason),
      () => {},
    );
    this.worker = null;
    this.loading.abandon();
  }

  private async start(isCurrent: () => boolean, language?: Language): Promise<Starting> {
    const connection = new Connection(await this.source.spawn(), (cause) => {
      if (isCurrent()) this.recover(cause);
    });
    const fail = (error: unknown): never => {
      connection.close(EngineError.from(error, "load"));
      throw error;
    };
    const [files, snapshots] = await Promise.all([
      this.fetchGroup("python"),
      language ? this.source.snapshots?.place(language) : undefined,
    ]).catch(fail);
    const python = connection.send({ type: "start", files, snapshots }, Object.values(files));
    return { connection, python: python.catch(fail) };
  }

  private recover(cause: string): void {
    const now = performance.now();
    this.crashTimes = [...this.crashTimes.filter((time) => now - time < 60_000), now];
    if (this.crashTimes.length <= MOST_CRASHES_A_MINUTE) {
      this.restart();
    } else {
      const error = new EngineError("load", cause);
      this.endWorker(error);
      this.loading.fail(error);
    }
  }

  private async openGate(worker: WorkerState, sheet: Params<"open">): Promise<Connection> {
    const earlier = worker.sheets.get(sheet.sheet)?.catch(() => {});
    const groups = groupsFor(sheet.writing).map((group) => `${sheet.language}/${group}`);
    await Promise.all([earlier, ...groups.map((name) => this.install(worker, name))]);
    // Afterwards, which keeps it out of the snapshots.
    if (sheet.second_opinion) await this.installIfKept(worker, SECOND_OPINION);
    return worker.connection;
  }

  /** For a group that only the user downloads, and that reading can do without. */
  private async installIfKept(worker: WorkerState, name: string): Promise<void> {
    const assets = Object.values((await this.source.catalogue()).groups[name] ?? {});
    const kept = await Promise.all(assets.map((asset) => this.source.has(asset)));
    if (kept.length > 0 && kept.every(Boolean)) await this.install(worker, name).catch(() => {});
  }

  /** A language's first `open` loads its Python parts, and only then is the engine ready. */
  private async showFirstOpen(
    worker: WorkerState,
    sheet: Params<"open">,
    answer: Promise<unknown>,
  ) {
    const kind = `${sheet.language}/${sheet.writing ?? "lines"}`;
    if (worker.warm.has(kind) && !this.loading.failure) return;
    const essential = sheet.writing !== "overlapped";
    if (essential) this.loading.forgive();
    await this.loading.track(async () => {
      await answer.catch((error: EngineError) => {
        if (error.kind !== "ink") throw error;
      });
      worker.warm.add(kind);
    }, essential);
  }

  private install(worker: WorkerState, name: string): Promise<void> {
    return this.once(worker, name, async () => {
      const runtime = name.includes("/") ? this.startNetworks(worker) : null;
      const needs = [this.fetchGroup(name), worker.connection, runtime] as const;
      const [files, connection] = await Promise.all(needs);
      await connection.send({ type: "install", group: name, files }, Object.values(files));
    });
  }

  /** The network runtime is a group of its own, so that importing a file works without it. */
  private startNetworks(worker: WorkerState): Promise<void> {
    return this.once(worker, "networks", async () => {
      const needs = [this.fetchGroup("networks"), worker.starting] as const;
      const [files, { connection }] = await Promise.all(needs);
      await connection.send({ type: "start networks", files }, Object.values(files));
    });
  }

  /** A task that has failed is tried again when its group is next needed. */
  private once(worker: WorkerState, group: string, task: () => Promise<void>): Promise<void> {
    let done = worker.groups.get(group);
    if (!done) {
      done = this.loading.track(task);
      done.catch(() => worker.groups.delete(group));
      worker.groups.set(group, done);
    }
    return done;
  }

  private async fetchGroup(group: string): Promise<Files> {
    const listed = (await this.source.catalogue()).groups[group];
    if (!listed && group.endsWith("/core")) {
      throw new EngineError("model", `This build has no models for "${group.split("/")[0]}"`);
    }
    const files = await Promise.all(
      Object.entries(listed ?? {}).map(async ([name, asset]) => {
        const advance = this.loading.expect(asset.bytes);
        return [name, await this.source.read(asset, advance)] as const;
      }),
    );
    await this.source.keep(group);
    return Object.fromEntries(files);
  }
}

async function started({ connection, python }: Starting): Promise<Connection> {
  await python;
  return connection;
}

function groupsFor(writing: Writing | undefined): ModelGroup[] {
  return writing === "overlapped" ? ["core", "pad"] : ["core"];
}

/** JSON turns NaN and the infinities into null, which would hide the cause from the engine. */
function serialise(params: object): string {
  const text = JSON.stringify(params);
  if (text.includes("null")) {
    JSON.stringify(params, (_, value) => {
      if (typeof value !== "number" || Number.isFinite(value)) return value;
      throw new EngineError("ink", `The ink holds a non-finite number (${value})`);
    });
  }
  return text;
}
