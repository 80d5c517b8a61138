import type * as Api from "./public";

/** The points as they are now. Clearing makes a new list, and a list only ever grows. */
export let pointsOf: (stroke: HandwritingStroke) => readonly Api.HandwritingPoint[];

export class HandwritingStroke implements Api.HandwritingStroke {
  #points: Api.HandwritingPoint[] = [];

  static {
    pointsOf = (stroke) => stroke.#points;
  }

  addPoint(point: Api.HandwritingPoint): void {
    const copy = { x: finite(point?.x, "x"), y: finite(point?.y, "y") };
    this.#points.push(point.t === undefined ? copy : { ...copy, t: finite(point.t, "t") });
  }

  getPoints(): Api.HandwritingPoint[] {
    return this.#points.map((point) => ({ ...point }));
  }

  clear(): void {
    this.#points = [];
  }
}

function finite(value: unknown, name: string): number {
  if (typeof value === "number" && Number.isFinite(value)) return value;
  throw new TypeError(`A point's ${name} must be a finite number`);
}
