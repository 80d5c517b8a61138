/** Which strokes the pad shows. inklattice_train/studies/pad_fading.py measures the same rule. */

import { boxOfPoints, heightOf, widthOf } from "../geometry/box";
import { beginsCharacter, LOOK_BACK, type PadModel, type Points } from "./segmenter";

const COVERED_SHARE = 0.5;

export class Fading {
  /** The last two stroke groups. */
  previous: Points[] = [];
  current: Points[] = [];
  private history: Points[] = [];

  /** Without a model, as while it downloads, nothing fades. */
  add(stroke: Points, model: PadModel | undefined): void {
    if (
      model &&
      this.current.length > 0 &&
      beginsCharacter(model, this.history, stroke) > model.display_above
    ) {
      // Groups that lie side by side may be parts of one character, so they leave only together.
      const isCovered = this.previous.length === 0 || covers(this.current, this.previous);
      this.previous = isCovered ? this.current : [...this.previous, ...this.current];
      this.current = [];
    }
    this.current.push(stroke);
    this.history = [...this.history.slice(1 - LOOK_BACK), stroke];
  }

  clear(): void {
    this.previous = [];
    this.current = [];
    this.history = [];
  }
}

function covers(later: Points[], earlier: Points[]): boolean {
  const [a, b] = [boxOfPoints(later.flat()), boxOfPoints(earlier.flat())];
  const across = Math.min(a.right, b.right) - Math.max(a.left, b.left);
  const down = Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top);
  return (
    across >= COVERED_SHARE * Math.min(widthOf(a), widthOf(b)) &&
    down >= COVERED_SHARE * Math.min(heightOf(a), heightOf(b))
  );
}
