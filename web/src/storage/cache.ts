/** Recognised text and list entries. All of it can be made again, so failures here are quiet. */

import {
  type EditId,
  isId,
  isIdList,
  isLanguage,
  isObject,
  isString,
  listOf,
} from "../document/edit";
import type { Language, Line, StrokeId } from "../engine/protocol";
import { type Database, keysOfNote } from "./database";

export interface CachedLine extends Line {
  note: string;
  /** The note's newest edit when the line was read. */
  version: EditId;
  language: Language;
}

export interface Summary {
  note: string;
  version: EditId;
  modified: number;
  language: Language;
  title: string;
  firstLine: string;
  deleted: boolean;
  /** Line ids in reading order. */
  order: StrokeId[];
  /** Whether the cached lines cover all the ink. */
  read: boolean;
}

const areStrings = listOf(isString);
const areUnits = listOf(
  (unit) =>
    isObject(unit) &&
    isString(unit.text) &&
    isIdList(unit.strokes) &&
    areStrings(unit.alternatives),
);

export function isCachedLine(record: unknown): record is CachedLine {
  return (
    isObject(record) &&
    [record.note, record.text].every(isString) &&
    [record.id, record.version].every(isId) &&
    isLanguage(record.language) &&
    areUnits(record.units)
  );
}

export function isSummary(record: unknown): record is Summary {
  return (
    isObject(record) &&
    [record.note, record.title, record.firstLine].every(isString) &&
    isId(record.version) &&
    Number.isFinite(record.modified) &&
    isLanguage(record.language) &&
    isIdList(record.order)
  );
}

export class Cache {
  constructor(private readonly database: Database) {}

  /** Of one note, or of all. */
  async lines(note?: string): Promise<CachedLine[]> {
    const range = note === undefined ? undefined : keysOfNote(note);
    return (await this.read("lines", range)).filter(isCachedLine);
  }

  async summaries(note?: string): Promise<Summary[]> {
    return (await this.read("summaries", note)).filter(isSummary);
  }

  private read(store: string, query: IDBKeyRange | string | undefined): Promise<unknown[]> {
    return this.database.run((db) => db.getAll(store, query)).catch(() => []);
  }

  async save(summary: Summary, lines: CachedLine[] = [], gone: StrokeId[] = []): Promise<void> {
    await this.database
      .run((connection) => {
        const transaction = connection.transaction(["summaries", "lines"], "readwrite");
        transaction.done.catch(() => {});
        const store = transaction.objectStore("lines");
        for (const id of gone) store.delete([summary.note, id]).catch(() => {});
        for (const line of lines) store.put(line).catch(() => {});
        transaction
          .objectStore("summaries")
          .put(summary)
          .catch(() => {});
        transaction.commit?.();
        return transaction.done;
      })
      .catch(() => {});
  }
}
