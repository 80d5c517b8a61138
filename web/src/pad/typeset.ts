/** Lays the pad's characters out side by side on the note's ruled lines. */

import type { Language } from "../engine/protocol";
import { boxOfPoints, heightOf, widthOf } from "../geometry/box";
import type { Place } from "../host";
import type { Piece } from "./pieces";

export interface SetPiece {
  piece: Piece;
  /** A point of the piece goes to `scale * point + (dx, dy)`. */
  scale: number;
  dx: number;
  dy: number;
}

/** A unit of the note: a word in English, a character otherwise. */
export interface SetUnit {
  pieces: SetPiece[];
  baseline: number;
}

const EM = 0.6; // of the line height
const WORD_GAP = 0.55;

// The top and bottom of a character, in em above the baseline. The first match counts.
const HEIGHTS: [RegExp, number, number][] = [
  [/[acemnorsuvwxz+=<>:]/, 0.5, 0],
  [/[gpqy]/, 0.5, -0.3],
  [/[j;]/, 0.7, -0.3],
  [/[it]/, 0.72, 0],
  [/[,，]/, 0.14, -0.12],
  [/[.·]/, 0.05, 0],
  [/[、。]/, 0.3, 0.06],
  [/['"`^“”‘’]/, 0.9, 0.68],
  [/[-~・]/, 0.5, 0.25],
  [/[ぁぃぅぇぉっゃゅょゎァィゥェォッャュョヮヵヶ]/, 0.65, 0.05],
  [/[ -~]/, 0.85, 0],
];

export function typeset(pieces: Piece[], language: Language, place: Place): SetUnit[] {
  const em = EM * place.lineHeight;
  const inWords = language === "en";
  const letterGap = (inWords ? 0.12 : 0.16) * em;
  const units: SetUnit[] = [];
  let { x, baseline } = place;
  if (x > place.left) x += inWords ? WORD_GAP * em : letterGap;
  const newLine = () => {
    x = place.left;
    baseline += place.lineHeight;
  };
  for (const group of grouped(pieces, inWords)) {
    if (group[0]?.text === "\n") newLine();
    else if (inWords && group[0]?.text === " ") x += WORD_GAP * em;
    else {
      const sized = group.map((piece) => fitted(piece, em));
      const width = sized.reduce((sum, each) => sum + each.width + letterGap, 0);
      const hangs = /[、。，]/.test(group[0]?.text ?? "");
      if (x + width > place.right && x > place.left && !hangs) newLine();
      const set = sized.map(({ piece, scale, left, middle, width }) => {
        const dx = x - left;
        x += width + letterGap;
        return { piece, scale, dx, dy: baseline - middle };
      });
      units.push({ pieces: set, baseline });
    }
  }
  return units;
}

function grouped(pieces: Piece[], inWords: boolean): Piece[][] {
  const groups: Piece[][] = [];
  for (const piece of pieces) {
    const last = groups.at(-1);
    if (inWords && piece.text.trim() && last?.[0]?.text.trim()) last.push(piece);
    else groups.push([piece]);
  }
  return groups;
}

/** `left` and `middle` are the scaled ink's left edge, and the level that meets the baseline. */
function fitted(piece: Piece, em: number) {
  const [, top, bottom] = HEIGHTS.find(([labels]) => labels.test(piece.text)) ?? [/./, 1, 0.04];
  const box = boxOfPoints(piece.strokes.flat());
  const height = (top - bottom) * em;
  const widest = /[!-~]/.test(piece.text) ? 1.6 * height : height;
  const fit = Math.min(height / heightOf(box), widest / widthOf(box));
  const scale = Number.isFinite(fit) ? fit : 1;
  return {
    piece,
    scale,
    left: scale * box.left,
    middle: (scale * (box.top + box.bottom) + (top + bottom) * em) / 2,
    width: scale * widthOf(box),
  };
}
