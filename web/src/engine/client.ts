/** The page's handle on the recognition worker. */

import type { AssetSource } from "./catalogue";
import { Connection } from "./connection";
import { EngineError } from "./errors";
import type { Files, Usage } from "./messages";
import type { Language, SheetMethods, Writing } from "./protocol";
import { pageSource } from "./sources";

export { EngineError };

export type ModelGroup = "core" | "pad" | "picture";

export type EngineStatus =
  | { state: "loading"; progress: number } // from 0 to 1
  | { state: "ready" }
  | { state: "failed"; error: EngineError };

interface EngineEvents {
  status: EngineStatus;
  /** The worker died and its sheets are gone: open them again. Calls work at once. */
  restart: undefined;
}

type Params<M extends keyof SheetMethods> = Parameters<SheetMethods[M]>[0];

/** What one worker has been given. A restart begins a new one. */
interface Session {
  connection: Promise<Connection>;
  groups: Map<string, Promise<void>>;
  /** Settles once a sheet's `open` is sent. Its later calls wait there, which keeps their order. */
  sheets: Map<string, Promise<Connection>>;
  /** The kinds of sheet whose Python parts are loaded. */
  warm: Set<string>;
}

const MOST_CRASHES_A_MINUTE = 3;
// Starting Python takes the rest of the bar.
const DOWNLOAD_SHARE = 0.9;

export class Engine {
  status: EngineStatus = { state: "loading", progress: 0 };

  private readonly listeners: { [E in keyof EngineEvents]: Set<(value: EngineEvents[E]) => void> } =
    { status: new Set(), restart: new Set() };
  private session: Session | null = null;
  private crashTimes: number[] = [];
  /** Set while the engine refuses to start another worker. */
  private halted: EngineError | null = null;
  private loading = { tasks: 0, bytes: 0, expectedBytes: 0, error: null as EngineError | null };

  /** Fetches nothing until the first call. */
  constructor(private readonly source: AssetSource = pageSource()) {}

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
    const session = this.currentSession();
    const job = { type: "call", method, params: serialise(params) } as const;
    const opening = method === "open" ? (params as Params<"open">) : null;
    if (opening) session.sheets.set(params.sheet, this.openGate(session, opening));
    const gate = session.sheets.get(params.sheet) ?? session.connection;
    const answer = gate.then((connection) => connection.send(job));
    if (method === "close") session.sheets.delete(params.sheet);
    if (opening) this.showFirstOpen(session, opening, answer);
    return (await answer) as ReturnType<SheetMethods[M]>;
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
    const connection = await this.currentSession().connection;
    return (await connection.send(job, copy ? [copy] : [])) as T;
  }

  /** Fetches a group of a language's models, once, and hands it to the worker. */
  async prepare(language: Language, group: ModelGroup = "core"): Promise<void> {
    await this.install(this.currentSession(), `${language}/${group}`);
  }

  /** One model file, for use outside the worker. It never waits for the worker. */
  async modelFile(language: Language, name: string): Promise<ArrayBuffer> {
    for (const [group, assets] of Object.entries((await this.source.catalogue()).groups)) {
      const asset = assets[`${language}/${name}`];
      if (!asset) continue;
      const content = await this.source.read(asset, () => {});
      await this.source.keep(group);
      return content;
    }
    throw new EngineError("model", `${language}/${name} is not part of this build`);
  }

  /** The languages that this build has models for. A single file has one. */
  async languages(): Promise<Language[]> {
    const groups = Object.keys((await this.source.catalogue()).groups);
    return groups.flatMap((group) => group.match(/^(\w+)\/core$/)?.[1] ?? []) as Language[];
  }

  async usage(): Promise<Usage> {
    const connection = await this.currentSession().connection;
    return (await connection.send({ type: "measure" })) as Usage;
  }

  /** Starts afresh, as after a crash: for a "try again" button. */
  restart(): void {
    this.halted = null;
    this.endSession(new EngineError("restarted", "The recogniser was restarted"));
    this.setStatus({ state: "loading", progress: 0 });
    for (const listener of this.listeners.restart) listener(undefined);
  }

  /** Frees the worker. A later call starts another. */
  dispose(): void {
    this.endSession(new EngineError("restarted", "The recogniser was closed"));
  }

  private currentSession(): Session {
    if (this.halted) throw this.halted;
    if (!this.session) {
      const session: Session = {
        connection: this.track(() => this.start(() => this.session === session)),
        groups: new Map(),
        sheets: new Map(),
        warm: new Set(),
      };
      // The next call tries again: the network may be back by then.
      session.connection.catch(() => {
        if (this.session === session) this.session = null;
      });
      this.session = session;
    }
    return this.session;
  }

  private endSession(reason: EngineError): void {
    this.session?.connection.then(
      (connection) => connection.close(reason),
      () => {},
    );
    this.session = null;
    this.loading = { tasks: 0, bytes: 0, expectedBytes: 0, error: null };
  }

  private async start(isCurrent: () => boolean): Promise<Connection> {
    const connection = new Connection(await this.source.spawn(), (cause) => {
      if (isCurrent()) this.recover(cause);
    });
    try {
      const files = await this.fetchGroup("python");
      await connection.send({ type: "start", files }, Object.values(files));
      return connection;
    } catch (error) {
      connection.close(EngineError.from(error, "load"));
      throw error;
    }
  }

  private recover(cause: string): void {
    const now = performance.now();
    this.crashTimes = [...this.crashTimes.filter((time) => now - time < 60_000), now];
    if (this.crashTimes.length <= MOST_CRASHES_A_MINUTE) {
      this.restart();
    } else {
      this.halted = new EngineError("load", cause);
      this.endSession(this.halted);
      this.setStatus({ state: "failed", error: this.halted });
    }
  }

  private async openGate(session: Session, sheet: Params<"open">): Promise<Connection> {
    const earlier = session.sheets.get(sheet.sheet)?.catch(() => {});
    const groups = groupsFor(sheet.writing).map((group) => `${sheet.language}/${group}`);
    await Promise.all([earlier, ...groups.map((name) => this.install(session, name))]);
    return session.connection;
  }

  /** A language's first `open` loads its Python parts, and only then is the engine ready. */
  private showFirstOpen(session: Session, sheet: Params<"open">, answer: Promise<unknown>): void {
    const kind = `${sheet.language}/${sheet.writing ?? "lines"}`;
    if (session.warm.has(kind) && this.status.state !== "failed") return;
    this.track(async () => {
      await answer.catch((error: EngineError) => {
        if (error.kind !== "ink") throw error;
      });
      session.warm.add(kind);
    }).catch(() => {});
  }

  /** The network runtime is a group of its own, so that importing a file works without it. */
  private install(session: Session, name: string): Promise<void> {
    let installed = session.groups.get(name);
    if (!installed) {
      const fetchAndSend = async () => {
        const runtime = name === "networks" ? null : this.install(session, "networks");
        const needs = [this.fetchGroup(name), session.connection, runtime] as const;
        const [files, connection] = await Promise.all(needs);
        await connection.send({ type: "install", files }, Object.values(files));
      };
      // Writing goes on without the pad or pictures, so their failure is the caller's to show.
      installed = this.track(fetchAndSend, !/\/(pad|picture)$/.test(name));
      installed.catch(() => session.groups.delete(name));
      session.groups.set(name, installed);
    }
    return installed;
  }

  private async fetchGroup(group: string): Promise<Files> {
    const { loading } = this;
    const listed = (await this.source.catalogue()).groups[group];
    if (!listed && group.endsWith("/core")) {
      throw new EngineError("model", `This build has no models for "${group.split("/")[0]}"`);
    }
    const advance = (bytes: number) => {
      loading.bytes += bytes;
      if (loading === this.loading && loading.tasks > 0) this.showProgress();
    };
    const files = await Promise.all(
      Object.entries(listed ?? {}).map(async ([name, asset]) => {
        loading.expectedBytes += asset.bytes;
        return [name, await this.source.read(asset, advance)] as const;
      }),
    );
    await this.source.keep(group);
    return Object.fromEntries(files);
  }

  /** The status is `loading` until every tracked task has ended. */
  private async track<T>(task: () => Promise<T>, essential = true): Promise<T> {
    const { loading } = this;
    if (loading.tasks++ === 0) {
      Object.assign(loading, { bytes: 0, expectedBytes: 0, error: null });
      // Not at once: a listener that calls the engine must find the session in place.
      queueMicrotask(() => this.showProgress());
    }
    try {
      return await task();
    } catch (thrown) {
      const error = EngineError.from(thrown, "load");
      if (essential) loading.error ??= error;
      throw error;
    } finally {
      if (--loading.tasks === 0 && loading === this.loading) {
        const { error } = loading;
        this.setStatus(error ? { state: "failed", error } : { state: "ready" });
      }
    }
  }

  private showProgress(): void {
    const { bytes, expectedBytes } = this.loading;
    const progress =
      Math.floor(100 * DOWNLOAD_SHARE * Math.min(1, bytes / (expectedBytes || 1))) / 100;
    const { status } = this;
    if (status.state !== "loading" || progress > status.progress) {
      this.setStatus({ state: "loading", progress });
    }
  }

  private setStatus(status: EngineStatus): void {
    this.status = status;
    for (const listener of this.listeners.status) listener(status);
  }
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
