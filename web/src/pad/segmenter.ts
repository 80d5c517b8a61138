/**
 * The quick segmenter, as in py/inklattice/overlapped/segmenter.py. It runs on the page, so that
 * fading never waits behind a search, and decides at pen-up, so it sees no later strokes.
 */

import { type Box, boxOfPoints, enclosing, heightOf, widthOf } from "../geometry/box";

export interface PadModel {
  layers: { weights: number[][]; biases: number[] }[];
  display_above: number;
}

export type Points = readonly number[];

export const LOOK_BACK = 16;
const ABSENT = [-1, -1, -1, -1];

/** The probability that `stroke` begins a new character. `earlier` is not empty. */
export function beginsCharacter(model: PadModel, earlier: Points[], stroke: Points): number {
  let values = features(earlier.slice(-LOOK_BACK), stroke);
  for (const [depth, { weights, biases }] of model.layers.entries()) {
    const inputs = depth > 0 ? values.map((value) => Math.max(value, 0)) : values;
    values = weights.map((row, unit) =>
      row.reduce((sum, weight, i) => sum + weight * (inputs[i] ?? 0), biases[unit] ?? 0),
    );
  }
  return 1 / (1 + Math.exp(-(values[0] ?? 0)));
}

function features(before: Points[], stroke: Points): number[] {
  const own = boxOfPoints(stroke);
  const boxes = before.map(boxOfPoints);
  const frame = enclosing([...boxes, own]) ?? own;
  const halfWidth = Math.max(widthOf(frame), 0.3 * heightOf(frame)) / 2 || 1;
  const halfHeight = Math.max(heightOf(frame), 0.3 * widthOf(frame)) / 2 || 1;
  const point = ([x = 0, y = 0]: Points) => [
    (x - (frame.left + frame.right) / 2) / halfWidth,
    (y - (frame.top + frame.bottom) / 2) / halfHeight,
  ];
  const around = (group: Box[]) => {
    const box = enclosing(group);
    return box ? [...point([box.left, box.top]), ...point([box.right, box.bottom])] : ABSENT;
  };
  const middle = (box: Box) => point([(box.left + box.right) / 2, (box.top + box.bottom) / 2]);
  const previous = before.at(-1) ?? stroke;
  return [
    ...around(boxes.slice(-1)),
    ...around([own]),
    ...ABSENT,
    ...point(stroke),
    ...middle(own),
    ...point(previous.slice(-2)),
    ...middle(boxOfPoints(previous)),
    ...point(stroke.slice(-2)),
    ...point(previous),
    ...around(boxes.slice(-2, -1)),
    ...around(boxes.slice(-3, -2)),
    ...around(boxes.slice(-4)),
    ...around(boxes.slice(-7)),
    ...ABSENT,
    ...ABSENT,
    (2 * before.length) / LOOK_BACK - 1,
    -1,
    (halfWidth / (halfWidth + halfHeight)) * 2 - 1,
  ];
}
