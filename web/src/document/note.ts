import type { Language, Pin, StrokeId, Verdict } from "../engine/protocol";
import { type Box, union } from "../geometry/box";
import { Grid } from "../geometry/grid";
import { Signal } from "../signal";
import { Content, type Effect, strokesTouchedBy } from "./content";
import type { Edit, EditId } from "./edit";
import { boxOfStroke, boxOfStrokes, type Stroke } from "./stroke";

export const inWritingOrder = (a: Stroke, b: Stroke): number => a.id - b.id;

/** A note is its edits, applied in the order of their ids, whatever order they arrive in. */
export class Note {
  readonly changed = new Signal<Effect>();
  content: Content;
  private readonly edits = new Map<EditId, Edit>();
  private newest: Edit | undefined;
  private readonly touched = new Map<StrokeId, EditId>();
  private readonly grid = new Grid<Stroke>();
  private extent: Box | undefined;
  private extentIsStale = false;

  /** `language` holds until an edit sets one. */
  constructor(
    readonly id: string,
    language: Language,
  ) {
    this.content = new Content(language);
  }

  get editCount(): number {
    return this.edits.size;
  }

  /** The id of the newest edit, or 0. */
  get version(): EditId {
    return this.newest?.id ?? 0;
  }

  get modified(): number {
    return this.newest?.time ?? 0;
  }

  /** Takes in edits from this tab, another tab or the database. Known ones are skipped. */
  merge(edits: readonly Edit[]): void {
    const fresh = edits.filter((edit) => !this.edits.has(edit.id)).sort((a, b) => a.id - b.id);
    const first = fresh[0];
    if (!first) return;
    for (const edit of fresh) this.edits.set(edit.id, edit);
    const onlyTheNext = fresh.length === 1 && first.id > this.version;
    const effect = onlyTheNext ? this.advance(first) : this.replay();
    for (const stroke of effect.removed) this.grid.remove(stroke);
    for (const stroke of effect.added) {
      const box = boxOfStroke(stroke);
      this.grid.add(stroke, box);
      this.extent = this.extent ? union(this.extent, box) : box;
    }
    this.extentIsStale ||= effect.removed.length > 0;
    this.changed.emit(effect);
  }

  private advance(edit: Edit): Effect {
    const effect = this.content.apply(edit);
    for (const id of strokesTouchedBy(effect)) this.touched.set(id, edit.id);
    this.newest = edit;
    return effect;
  }

  private replay(): Effect {
    const old = this.content;
    this.content = new Content(old.language);
    for (const edit of [...this.edits.values()].sort((a, b) => a.id - b.id)) this.advance(edit);
    return this.content.differenceFrom(old);
  }

  /** Whether the stroke is there, and it, its pin and its verdict are as after that edit. */
  unchangedSince(version: EditId, stroke: StrokeId): boolean {
    return this.content.strokes.has(stroke) && (this.touched.get(stroke) ?? 0) <= version;
  }

  allStrokes(): Stroke[] {
    return [...this.content.strokes.values()].sort(inWritingOrder);
  }

  allPins(): Pin[] {
    return [...new Set(this.content.pins.values())];
  }

  allVerdicts(): Verdict[] {
    return this.content.verdictsOn([...this.content.verdicts.keys()], [true, false]);
  }

  /** Those of the strokes that are still there. */
  strokesOf(ids: Iterable<StrokeId>): Stroke[] {
    return [...ids].flatMap((id) => this.content.strokes.get(id) ?? []);
  }

  strokesNear(box: Box): Stroke[] {
    return this.grid.near(box).sort(inWritingOrder);
  }

  /** The box around all the ink. */
  bounds(): Box | undefined {
    if (this.extentIsStale) this.extent = boxOfStrokes([...this.content.strokes.values()]);
    this.extentIsStale = false;
    return this.extent;
  }
}
