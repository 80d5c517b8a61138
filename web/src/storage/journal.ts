import { type Edit, type EditId, editFault } from "../document/edit";
import { Signal } from "../signal";
import { type Database, errorName, keysOfNote } from "./database";
import { onDevice } from "./local";
import type { Tabs } from "./tabs";

const RETRY_MS = 3000;
const RESCUE = "rescue.";

export type Trouble = "full" | "newer" | "unavailable";
export type SaveState = "saved" | "saving" | Trouble;

/** The stored edits of all notes. An edit stays in memory until the database has confirmed it. */
export class Journal {
  readonly stateChanged = new Signal<SaveState>();
  state: SaveState = "saved";
  private readonly unsaved = new Map<EditId, Edit>();
  private readonly failed = new Set<Edit>();
  /** Unsaved edits that have a copy in Web Storage. */
  private readonly rescued = new Set<EditId>();
  private retry: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly database: Database,
    private readonly tabs: Tabs,
  ) {
    addEventListener("pagehide", () => this.rescue());
    document.addEventListener("visibilitychange", () => document.hidden && this.rescue());
    addEventListener("beforeunload", (event) => {
      if (!this.rescue()) event.preventDefault();
    });
  }

  /** Stores what a page that was closed in mid-save left behind. */
  recover(): void {
    const records = onDevice.keysStartingWith(RESCUE).map((key) => onDevice.get(key));
    const edits = records.filter((record) => !editFault(record)) as Edit[];
    for (const edit of edits) this.rescued.add(edit.id);
    if (edits.length > 0) void this.append(edits);
  }

  /** Stores the edits together. It never rejects: after a failure it tries again by itself. */
  async append(edits: readonly Edit[]): Promise<void> {
    for (const edit of edits) this.unsaved.set(edit.id, edit);
    if (this.state === "saved") this.setState("saving");
    try {
      await this.write(edits);
    } catch (error) {
      for (const edit of edits) this.failed.add(edit);
      this.setState(troubleOf(error));
      this.rescue();
      this.retry ??= setTimeout(() => this.retryNow(), RETRY_MS);
      return;
    }
    for (const edit of edits) {
      this.forget(edit);
      this.tabs.tell({ type: "edit", edit });
    }
    if (this.unsaved.size === 0) this.setState("saved");
  }

  private write(edits: readonly Edit[]): Promise<unknown> {
    return this.database.run(async (connection) => {
      const transaction = connection.transaction("edits", "readwrite", { durability: "strict" });
      transaction.done.catch(() => {});
      // A key is only ever given one value, so writing it twice does no harm.
      for (const edit of edits) transaction.store.put(edit).catch(() => {});
      // Without this, the commit would wait for a reply that a closing tab never hears.
      transaction.commit?.();
      return transaction.done;
    });
  }

  private retryNow(): void {
    this.retry = undefined;
    const edits = [...this.failed];
    this.failed.clear();
    if (edits.length > 0) void this.append(edits);
  }

  private forget(edit: Edit): void {
    this.unsaved.delete(edit.id);
    this.failed.delete(edit);
    if (this.rescued.delete(edit.id)) onDevice.remove(RESCUE + edit.id);
  }

  /** Web Storage is written at once and has a quota of its own. Tells whether all edits fit. */
  private rescue(): boolean {
    for (const [id, edit] of this.unsaved) {
      if (!this.rescued.has(id) && !onDevice.set(RESCUE + id, edit)) return false;
      this.rescued.add(id);
    }
    return true;
  }

  private setState(state: SaveState): void {
    if (state === this.state) return;
    this.state = state;
    this.stateChanged.emit(state);
  }

  unsavedOf(note: string): Edit[] {
    return [...this.unsaved.values()].filter((edit) => edit.note === note);
  }

  /** The note's records, unchecked, saved or not. */
  async records(note: string): Promise<unknown[]> {
    const unsaved = this.unsavedOf(note);
    const ids = new Set(unsaved.map((edit) => edit.id));
    const stored = await this.database.run((db) => db.getAll("edits", keysOfNote(note)));
    return [...stored.filter((record) => !ids.has(record.id)), ...unsaved];
  }

  storedCount(note: string): Promise<number> {
    return this.database.run((db) => db.count("edits", keysOfNote(note)));
  }

  /** Every note with the id of its newest edit, at one step a note. */
  async storedVersions(): Promise<Map<string, EditId>> {
    return this.database.run(async (connection) => {
      const versions = new Map<string, EditId>();
      let cursor = await connection.transaction("edits").store.openKeyCursor(null, "prev");
      while (cursor) {
        const [note, id] = cursor.key as [string, EditId];
        versions.set(note, id);
        cursor = await cursor.continue([note]);
      }
      return versions;
    });
  }

  unsavedVersions(): Map<string, EditId> {
    const edits = [...this.unsaved.values()].sort((a, b) => a.id - b.id);
    return new Map(edits.map((edit) => [edit.note, edit.id]));
  }

  /** The only way that edits ever leave the database. */
  async purge(note: string): Promise<void> {
    await this.database.run((connection) => {
      const transaction = connection.transaction(["edits", "lines", "summaries"], "readwrite");
      return Promise.all([
        transaction.objectStore("edits").delete(keysOfNote(note)),
        transaction.objectStore("lines").delete(keysOfNote(note)),
        transaction.objectStore("summaries").delete(note),
        transaction.done,
      ]);
    });
    for (const edit of this.unsavedOf(note)) this.forget(edit);
    if (this.unsaved.size === 0) this.setState("saved");
    this.tabs.tell({ type: "purged", note });
  }
}

export function troubleOf(error: unknown): Trouble {
  if (errorName(error) === "QuotaExceededError") return "full";
  return errorName(error) === "VersionError" ? "newer" : "unavailable";
}
