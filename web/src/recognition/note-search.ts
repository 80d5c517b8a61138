import { NoteText } from "../document/text";
import type { Line, StrokeId } from "../engine/protocol";
import type { Session } from "../session";
import type { CachedLine, Summary } from "../storage/cache";
import { Reader } from "./reader";
import { folded, type Match, matcher } from "./search";

export interface Hit extends Match {
  line: Line;
}

export interface Found {
  summary: Summary;
  hits: Hit[];
}

export const strokesOfHit = ({ line, start, end }: Hit): StrokeId[] =>
  line.units.slice(start, end).flatMap((unit) => unit.strokes);

/** Searches the text of all notes, as it was when `load` was last called. */
export class NoteSearch {
  private lines = new Map<string, CachedLine[]>();

  constructor(private readonly session: Session) {}

  async load(): Promise<void> {
    const byNote = new Map<string, CachedLine[]>();
    for (const line of await this.session.library.cache.lines()) {
      if (!byNote.has(line.note)) byNote.set(line.note, []);
      byNote.get(line.note)?.push(line);
    }
    this.lines = byNote;
  }

  /** Notes with a hit in the best reading, or in the title, come first. */
  find(query: string, notes: readonly Summary[]): Found[] {
    const matchers = new Map<string, ReturnType<typeof matcher>>();
    const inTitle = ({ title }: Summary) => folded(title).includes(folded(query).trim());
    const isSure = (found: Found) =>
      inTitle(found.summary) || found.hits.some((h) => !h.alternative);
    return notes
      .map((summary) => {
        const match = matchers.get(summary.language) ?? matcher(query, summary.language);
        matchers.set(summary.language, match);
        const hits = this.linesOf(summary).flatMap((line) =>
          match(line).map((m) => ({ ...m, line })),
        );
        return { summary, hits };
      })
      .filter((found) => found.hits.length > 0 || inTitle(found.summary))
      .sort((a, b) => Number(isSure(b)) - Number(isSure(a)));
  }

  private linesOf(summary: Summary): Line[] {
    if (summary.note === this.session.note.id) return this.session.text.lines();
    const lines = new Map(this.lines.get(summary.note)?.map((line) => [line.id, line]));
    return summary.order.flatMap((id) => lines.get(id) ?? []);
  }

  /** Reads a note that was left before the engine had caught up with it. */
  async readClosedNote(id: string): Promise<void> {
    const { engine, library } = this.session;
    const text = await library.load(id).catch(() => undefined);
    if (!(text instanceof NoteText)) return;
    const stopCaching = library.keepCached(text);
    const reader = new Reader(engine, text, library.profile);
    await reader.finish();
    reader.close();
    stopCaching();
    await library.saveText(text);
  }
}
