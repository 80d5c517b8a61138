/** Parses and checks a backup file. docs/note-format.md describes it. */

import { isObject, isString } from "../document/edit";
import { type CachedText, isCachedBlocks, isCachedLine, isSummary, type Summary } from "./cache";
import { BackupError, jsonLines } from "./json-lines";
import { isProfileEntry, type ProfileEntry } from "./profile";

/** Of the file alone: each edit in it has a format of its own. */
export const BACKUP_FORMAT = 1;

export type Keyed = { note: string; id: number };

export interface BackedUpNote {
  records: Keyed[];
  lines: CachedText[];
  summary?: Summary;
}

interface Backup {
  notes: Map<string, BackedUpNote>;
  profile: ProfileEntry[];
  settings: [string, unknown][];
}

export async function readBackup(file: Blob): Promise<Backup> {
  const backup: Backup = { notes: new Map(), profile: [], settings: [] };
  const noteOf = (id: string) => {
    const note = backup.notes.get(id) ?? { records: [], lines: [] };
    backup.notes.set(id, note);
    return note;
  };
  let count = -1;
  let ended = false;
  for await (const record of jsonLines(file)) {
    if (count < 0) checkHeader(record);
    else if (ended || !isObject(record)) throw new BackupError("damaged");
    else if ("end" in record) ended = record.end === count;
    else if ("edit" in record) {
      const { edit } = record;
      const keyed = isObject(edit) && isString(edit.note) && typeof edit.id === "number";
      if (!keyed) throw new BackupError("damaged");
      noteOf(edit.note as string).records.push(edit as Keyed);
    } else if (isCachedLine(record.line)) noteOf(record.line.note).lines.push(record.line);
    else if (isCachedBlocks(record.blocks)) noteOf(record.blocks.note).lines.push(record.blocks);
    else if (isSummary(record.summary)) noteOf(record.summary.note).summary = record.summary;
    else if (isProfileEntry(record.profile)) backup.profile.push(record.profile);
    else if (isObject(record.setting) && isString(record.setting.key)) {
      backup.settings.push([record.setting.key, record.setting.value]);
    }
    count++;
  }
  if (!ended) throw new BackupError(count < 0 ? "foreign" : "damaged");
  return backup;
}

function checkHeader(record: unknown): void {
  if (!isObject(record) || record.inklattice !== "backup") throw new BackupError("foreign");
  if (record.format === BACKUP_FORMAT) return;
  throw new BackupError(Number(record.format) > BACKUP_FORMAT ? "newer" : "damaged");
}
