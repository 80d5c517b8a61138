/** What the pad has produced: written characters, and what its keys type. */

import type { Language } from "../engine/protocol";
import { describeLanguage } from "../languages";
import type { Points } from "./segmenter";

export interface Glyph {
  /** One character, " " or "\n". */
  text: string;
  alternatives: string[];
  /** In any unit: the layout gives them their size. The arrays' identity tells ink apart. */
  strokes: Points[];
}

/** The comma, full stop and question mark that the pad has keys for. */
export function markKeys(language: Language): string[] {
  const { script, marks } = describeLanguage(language);
  if (script !== "han") return [",", ".", "?"];
  const comma = marks?.wide?.[","] ?? "";
  return [Object.hasOwn(SHAPES, comma) ? comma : "，", "。", "？"];
}

const ring = Array.from({ length: 13 }, (_, i) => (i * Math.PI) / 6).flatMap((angle) => [
  Math.sin(angle),
  Math.cos(angle),
]);
const comma = [[2, 0, 2, 2, 0, 5]];
const question = [
  [0, 2, 1, 0.4, 3, 0, 5, 0.6, 5.6, 2.4, 4.6, 4.2, 3, 5.6, 2.8, 8],
  [2.8, 11],
];

// A typed mark gets ink too, so that it can be moved, erased and exported like the rest.
const SHAPES: Record<string, number[][]> = {
  ",": comma,
  "，": comma,
  ".": [[0, 0]],
  "、": [[0, 0, 3, 3]],
  "。": [ring],
  "?": question,
  "？": question,
  " ": [[0, 0, 1, 1]],
};

export function typed(text: string): Glyph {
  return { text, alternatives: [], strokes: (SHAPES[text] ?? []).map((points) => [...points]) };
}
