/** Keeps the end of the note the same as what the pad has produced. */

import type { Language, StrokeId } from "../engine/protocol";
import { boxOfPoints } from "../geometry/box";
import type { Host, NewStroke, NewUnit, Place } from "../host";
import type { Piece } from "./pieces";
import type { Points } from "./segmenter";
import { type SetPiece, type SetUnit, typeset } from "./typeset";

export class Outlet {
  /** True during its own edits, so that they are not taken for the user's. */
  editing = false;
  private place: Place | undefined;
  private shown: { unit: SetUnit; ids: StrokeId[] }[] = [];

  constructor(
    private readonly host: Host,
    private readonly language: Language,
  ) {}

  /** Replaces as little as it can, in one undoable edit. */
  show(pieces: Piece[]): void {
    this.place ??= this.host.nextPlace();
    const units = typeset(pieces, this.language, this.place);
    const differing = this.shown.findIndex(({ unit }, i) => !isSame(unit, units[i]));
    const kept = differing < 0 ? this.shown.length : differing;
    const remove = this.shown.slice(kept).flatMap(({ ids }) => ids);
    const strokes: NewStroke[] = [];
    const lines = new Map<number, NewUnit[]>();
    const added = units.slice(kept).map((unit) => {
      const positions = unit.pieces.flatMap(inked).map((stroke) => strokes.push(stroke) - 1);
      const inNote = { strokes: positions, ...spelled(unit), pinned: true };
      lines.set(unit.baseline, [...(lines.get(unit.baseline) ?? []), inNote]);
      return { unit, positions };
    });
    if (remove.length === 0 && strokes.length === 0) return;
    const ids = this.edit({ remove, add: { strokes, lines: [...lines.values()] } });
    this.shown = [
      ...this.shown.slice(0, kept),
      ...added.map(({ unit, positions }) => ({
        unit,
        ids: positions.flatMap((i) => ids[i] ?? []),
      })),
    ];
    const last = strokes.at(-1);
    if (last) this.host.reveal(boxOfPoints(last.points));
  }

  /** Backspace past the pad's own text. */
  removeLastUnitOfNote(): void {
    const units = this.host.note().lines.flatMap((line) => line.units);
    const last = units.at(-1);
    if (last) this.edit({ remove: last.strokes });
    this.place = undefined;
  }

  /** The pad's strokes that are in the note. */
  strokes(): Set<Points> {
    return new Set(this.shown.flatMap(({ unit }) => unit.pieces.flatMap((p) => p.piece.strokes)));
  }

  private edit(change: Parameters<Host["edit"]>[0]): StrokeId[] {
    this.editing = true;
    try {
      return this.host.edit(change);
    } finally {
      this.editing = false;
    }
  }
}

function inked({ piece, scale, dx, dy }: SetPiece): NewStroke[] {
  return piece.strokes.map((points) => ({
    tool: "pen",
    points: points.map((value, i) => Math.round(100 * (scale * value + (i % 2 ? dy : dx))) / 100),
    ...(piece.text === " " && { width: 0 }),
  }));
}

/** The alternatives of a word change one of its letters. */
function spelled({ pieces }: SetUnit): { text: string; alternatives: string[] } {
  const letters = pieces.map(({ piece }) => piece.text);
  const each = Math.ceil(10 / pieces.length) + 1;
  const alternatives = pieces.flatMap(({ piece }, at) =>
    piece.alternatives
      .slice(0, each)
      .map((other) => letters.map((letter, i) => (i === at ? other : letter)).join("")),
  );
  return { text: letters.join(""), alternatives };
}

function isSame(a: SetUnit, b: SetUnit | undefined): boolean {
  return (
    a.pieces.length === b?.pieces.length &&
    a.pieces.every(({ piece, dx, dy }, i) => {
      const other = b.pieces[i];
      return (
        other?.dx === dx &&
        other.dy === dy &&
        other.piece.text === piece.text &&
        other.piece.strokes.length === piece.strokes.length &&
        other.piece.strokes.every((stroke, n) => stroke === piece.strokes[n])
      );
    })
  );
}
