/** The page's handle on the recognition worker. */

import type { AssetSource } from "./catalogue";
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

export class Engine {
  private readonly listeners: { [E in keyof EngineEvents]: Set<(value: EngineEvents[E]) => void> } =
    { status: new Set(), restart: new Set() };
  private session: Session | null = null;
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
    const session = opening ? this.currentSession() : this.session;
    if (session && opening) session.sheets.set(params.sheet, this.openGate(session, opening));
    const gate = session?.sheets.get(params.sheet);
    if (!session || !gate) {
      if (method === "close") return null as ReturnType<SheetMethods[M]>;
      throw (
        this.loading.failure ??
        new EngineError("refused", `The sheet "${params.sheet}" is not open`)
      );
    }
    const answer = gate.then((connection) => connection.send(job));
    if (opening) await this.showFirstOpen(session, opening, answer);
    return answer.finally(() => {
      // Only now, so that opening the name again cannot overtake this call.
      const closed = method === "close" && session.sheets.get(params.sheet) === gate;
      if (closed) session.sheets.delete(params.sheet);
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
    this.loading.forgive();
    this.endSession(new EngineError("restarted", "The recogniser was restarted"));
    this.currentSession();
    for (const listener of this.listeners.restart) listener(undefined);
  }

  /** Frees the worker. A later call starts another. */
  dispose(): void {
    this.endSession(new EngineError("restarted", "The recogniser was closed"));
  }

  private currentSession(): Session {
    if (!this.session) {
      const session: Session = {
        connection: this.loading.track(() => this.start(() => this.session === session), true),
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
    this.loading.abandon();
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
      const error = new EngineError("load", cause);
      this.endSession(error);
      this.loading.fail(error);
    }
  }

  private async openGate(session: Session, sheet: Params<"open">): Promise<Connection> {
    const earlier = session.sheets.get(sheet.sheet)?.catch(() => {});
    const groups = groupsFor(sheet.writing).map((group) => `${sheet.language}/${group}`);
    await Promise.all([earlier, ...groups.map((name) => this.install(session, name))]);
    return session.connection;
  }

  /** A language's first `open` loads its Python parts, and only then is the engine ready. */
  private async showFirstOpen(session: Session, sheet: Params<"open">, answer: Promise<unknown>) {
    const kind = `${sheet.language}/${sheet.writing ?? "lines"}`;
    if (session.warm.has(kind) && !this.loading.failure) return;
    const essential = sheet.writing !== "overlapped";
    if (essential) this.loading.forgive();
    await this.loading.track(async () => {
      await answer.catch((error: EngineError) => {
        if (error.kind !== "ink") throw error;
      });
      session.warm.add(kind);
    }, essential);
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
      installed = this.loading.track(fetchAndSend);
      installed.catch(() => session.groups.delete(name));
      session.groups.set(name, installed);
    }
    return installed;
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
