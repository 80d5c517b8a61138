import type { Box } from "../geometry/box";
import type { InsertionPoint } from "../host";
import type { Note } from "./note";
import { boxOfStrokes, isRead, LINE_HEIGHT } from "./stroke";

const MARGIN = 20;

/** The end of the lowest line of ink, found from the ink alone so that it needs no engine. */
export function insertionPoint(note: Note, visible: Box): InsertionPoint {
  const left = Math.max(0, visible.left) + MARGIN;
  const right = Math.max(visible.right - MARGIN, left + 3 * LINE_HEIGHT);
  const frame = { lineHeight: LINE_HEIGHT, left, right };
  const all = note.bounds();
  if (!all) return { ...frame, x: left, baseline: LINE_HEIGHT };
  // Descenders hang a little below the line that they belong to.
  const baseline = Math.max(1, Math.ceil(all.bottom / LINE_HEIGHT - 0.4)) * LINE_HEIGHT;
  const band = { ...all, top: baseline - 0.55 * LINE_HEIGHT };
  const last = boxOfStrokes(note.strokesNear(band).filter(isRead));
  return { ...frame, x: last?.right ?? left, baseline };
}
