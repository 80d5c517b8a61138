/** Lays the pad's characters out side by side on the note's ruled lines. */

import type { Language } from "../engine/protocol";
import { boxOfPoints, heightOf, widthOf } from "../geometry/box";
import type { InsertionPoint } from "../host";
import { isReadInWords } from "../languages";
import type { Glyph } from "./glyphs";

export interface PlacedGlyph {
  glyph: Glyph;
  /** A point of the glyph goes to `scale * point + (dx, dy)`. */
  scale: number;
  dx: number;
  dy: number;
}

/** A unit of the note: a word or a character. */
export interface PlacedUnit {
  glyphs: PlacedGlyph[];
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

export function typeset(glyphs: Glyph[], language: Language, place: InsertionPoint): PlacedUnit[] {
  const em = EM * place.lineHeight;
  const inWords = isReadInWords(language);
  const letterGap = (inWords ? 0.12 : 0.16) * em;
  const units: PlacedUnit[] = [];
  let { x, baseline } = place;
  if (x > place.left) x += inWords ? WORD_GAP * em : letterGap;
  const newLine = () => {
    x = place.left;
    baseline += place.lineHeight;
  };
  for (const group of grouped(glyphs, inWords)) {
    if (group[0]?.text === "\n") newLine();
    else if (inWords && group[0]?.text === " ") x += WORD_GAP * em;
    else {
      const sized = group.map((glyph) => fitted(glyph, em));
      const width = sized.reduce((sum, each) => sum + each.width + letterGap, 0);
      const hangs = /[、。，]/.test(group[0]?.text ?? "");
      if (x + width > place.right && x > place.left && !hangs) newLine();
      const set = sized.map(({ glyph, scale, left, middle, width }) => {
        const dx = x - left;
        x += width + letterGap;
        return { glyph, scale, dx, dy: baseline - middle };
      });
      units.push({ glyphs: set, baseline });
    }
  }
  return units;
}

function grouped(glyphs: Glyph[], inWords: boolean): Glyph[][] {
  const groups: Glyph[][] = [];
  for (const glyph of glyphs) {
    const last = groups.at(-1);
    if (inWords && glyph.text.trim() && last?.[0]?.text.trim()) last.push(glyph);
    else groups.push([glyph]);
  }
  return groups;
}

/** `left` and `middle` are the scaled ink's left edge, and the level that meets the baseline. */
function fitted(glyph: Glyph, em: number) {
  const [, top, bottom] = HEIGHTS.find(([labels]) => labels.test(glyph.text)) ?? [/./, 1, 0.04];
  const box = boxOfPoints(glyph.strokes.flat());
  const height = (top - bottom) * em;
  const widest = /[!-~]/.test(glyph.text) ? 1.6 * height : height;
  const fit = Math.min(height / heightOf(box), widest / widthOf(box));
  const scale = Number.isFinite(fit) ? fit : 1;
  return {
    glyph,
    scale,
    left: scale * box.left,
    middle: (scale * (box.top + box.bottom) + (top + bottom) * em) / 2,
    width: scale * widthOf(box),
  };
}
