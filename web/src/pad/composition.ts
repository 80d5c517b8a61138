/** One stretch of writing on the pad: its strokes go to the engine, and its text into the note. */

import type { Changes, Language, Line, Pin, Unit } from "../engine/protocol";
import type { Box } from "../geometry/box";
import type { Host } from "../host";
import { isReadInWords, separatorOf } from "../languages";
import { type Glyph, typed } from "./glyphs";
import { NoteWriter } from "./note-writer";
import type { Points } from "./segmenter";

export interface Candidate {
  text: string;
  pins: Pin[];
}

const SHEET = "pad";
const PAUSE_MS = 500;
const MOST_OPEN_UNITS = 40;
const WORD_CANDIDATES = 6;

export class Composition {
  /** The characters that the engine may still read otherwise. */
  units: Unit[] = [];
  private readonly noteWriter: NoteWriter;
  private settled: Glyph[] = [];
  /** By stroke id. */
  private strokes: Points[] = [];
  /** Written, but waiting in the queue. */
  private readonly waiting = new Set<Points>();
  private pins: Pin[] = [];
  private words: Line[] = [];
  private isOpen = false;
  private isEnded = false;
  private queue = Promise.resolve();
  private pause: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly host: Host,
    readonly language: Language,
    private readonly area: () => Box,
    private readonly listener: { changed(): void; failed(error: unknown): void },
  ) {
    this.noteWriter = new NoteWriter(host, language);
  }

  private get inWords(): boolean {
    return isReadInWords(this.language);
  }

  get isEditingNote(): boolean {
    return this.noteWriter.editing;
  }

  /** Loads the models before the first stroke, or carries on after the worker has restarted. */
  wake(): void {
    this.enqueue(async () => {
      this.isOpen = false;
      await this.finish();
    });
  }

  /** Call at pen-down: the writer has not paused. */
  hold(): void {
    clearTimeout(this.pause);
  }

  add(points: Points): void {
    this.hold();
    this.waiting.add(points);
    this.enqueue(async () => {
      this.waiting.delete(points);
      const add = [{ id: this.strokes.push(points) - 1, points: [...points] }];
      this.words = [];
      if (this.isOpen) this.take(await this.host.engine.call("edit", { sheet: SHEET, add }));
      else await this.open();
      // The last characters still change, and each change would be a step to undo.
      const steady = this.units.slice(0, -2).map((unit) => this.glyphOf(unit));
      const inNote = this.noteWriter.strokes();
      const isAhead = steady.at(-1)?.strokes.some((stroke) => !inNote.has(stroke));
      if (isAhead && !this.inWords) this.show(steady);
    });
    this.pause = setTimeout(() => {
      this.enqueue(() => (this.units.length > MOST_OPEN_UNITS ? this.settle() : this.finish()));
    }, PAUSE_MS);
  }

  type(text: string): void {
    this.enqueue(async () => {
      await this.settle();
      this.settled.push(typed(text));
      this.show([]);
    });
  }

  backspace(): void {
    this.enqueue(async () => {
      await this.settle();
      if (this.settled.pop()) this.show([]);
      else this.noteWriter.removeLastUnitOfNote();
    });
  }

  /** Whole words, or the readings of one character, as the language is read. */
  candidates(unit: Unit | undefined): Candidate[] {
    if (this.inWords && this.words.length > 0) {
      return this.words.map(({ text, units }) => ({
        text,
        pins: units.map(({ strokes, text }) => ({ strokes, text })),
      }));
    }
    if (!unit || this.inWords) return [];
    return unit.alternatives.map((text) => ({ text, pins: [{ strokes: unit.strokes, text }] }));
  }

  pick({ pins }: Candidate): void {
    const meant = this.strokes;
    this.enqueue(async () => {
      if (meant !== this.strokes) return;
      for (const pin of this.inWords ? [] : pins) {
        this.host.learn(pin.text, this.inkOf(pin.strokes));
      }
      const taken = new Set(pins.flatMap((pin) => pin.strokes));
      this.pins = [...this.pins.filter((pin) => !pin.strokes.some((id) => taken.has(id))), ...pins];
      if (this.isOpen) {
        this.take(await this.host.engine.call("edit", { sheet: SHEET, pins: this.pins }));
      }
      await this.finish();
    });
    if (this.inWords) this.type(" ");
  }

  /** The strokes that are not in the note yet. */
  unread(): Points[] {
    const inNote = this.noteWriter.strokes();
    return [...this.strokes, ...this.waiting].filter((stroke) => !inNote.has(stroke));
  }

  /** Leaves the note alone from now on. */
  end(): void {
    this.hold();
    this.isEnded = true;
  }

  private enqueue(task: () => Promise<void>): void {
    this.queue = this.queue.then(async () => {
      if (this.isEnded) return;
      try {
        await task();
      } catch (error) {
        this.isOpen = false;
        if (!this.isEnded) this.listener.failed(error);
      }
      if (!this.isEnded) this.listener.changed();
    });
  }

  private async open(): Promise<void> {
    const { left, top, right, bottom } = this.area();
    this.take(
      await this.host.engine.call("open", {
        sheet: SHEET,
        language: this.language,
        writing: "overlapped",
        area: [left, top, right, bottom],
        strokes: this.strokes.map((points, id) => ({ id, points: [...points] })),
        pins: this.pins,
        context: this.precedingText(),
      }),
    );
    this.isOpen = true;
  }

  private precedingText(): string {
    if (this.settled.length > 0) return this.settled.map(({ text }) => text).join("");
    const line = this.host.note().lines.at(-1)?.text ?? "";
    return line && line + separatorOf(this.language);
  }

  private async finish(): Promise<void> {
    if (!this.isOpen) await this.open();
    if (this.strokes.length === 0 || this.isEnded) return;
    const count = this.inWords ? WORD_CANDIDATES : 1;
    const readings = await this.host.engine.call("readings", { sheet: SHEET, count });
    this.words = readings.flatMap(({ lines }) => lines);
    this.units = this.words[0]?.units ?? [];
    this.show(this.units.map((unit) => this.glyphOf(unit)));
  }

  /** Makes the open characters final. The next stroke starts a new sheet. */
  private async settle(): Promise<void> {
    if (this.strokes.length > 0) await this.finish();
    this.settled.push(...this.units.map((unit) => this.glyphOf(unit)));
    this.units = [];
    this.strokes = [];
    this.pins = [];
    this.words = [];
    this.isOpen = false;
  }

  private take({ changed }: Changes): void {
    this.units = changed[0]?.units ?? this.units;
  }

  private glyphOf({ text, alternatives, strokes }: Unit): Glyph {
    return { text, alternatives, strokes: this.inkOf(strokes) };
  }

  private inkOf(ids: number[]): Points[] {
    return ids.map((id) => this.strokes[id]).filter((points) => points !== undefined);
  }

  private show(open: Glyph[]): void {
    if (!this.isEnded) this.noteWriter.show([...this.settled, ...open]);
  }
}
