/**
 * Tells a scratch-out from writing. "mum" is a zigzag too, and a kanji's strokes cross others, so
 * neither shape nor place is enough: a scratch is a zigzag whose legs keep crossing older ink.
 */

import type { LanguageDescription } from "../engine/catalogue";
import { boxOfPoints, enclosing, heightOf, type Point, widthOf } from "../geometry/box";
import {
  convexHull,
  cross,
  inside,
  lengthOf,
  pointsOf,
  resampled,
  segments,
  shareOf,
} from "../geometry/polyline";

type Script = LanguageDescription["script"];

const SAMPLES = 400;
/** Four joined horizontals across an upright, as in a cursive 隹, make seven legs. */
const FEWEST_LEGS: Record<Script, number> = { latin: 5, han: 8 };
const FEWEST_CROSSING = 5;
/** 1 when all legs are parallel, 0 for circles. */
const LEAST_PARALLELISM = 0.55;
/** The share of the legs that must cross the ink to be erased. */
const LEAST_LEGS_CROSSING = 0.4;
/** The ink to be erased against the scratch, by their longer sides. */
const LEAST_SIZE = 0.4;

/** The full-length sweeps of a stroke that goes back and forth. */
function zigzagLegs(points: readonly number[]): Point[][] {
  const path = resampled(pointsOf(points), SAMPLES);
  const { axis, parallelism } = mainDirection(path);
  if (!(parallelism >= LEAST_PARALLELISM)) return [];
  const along = path.map((point) => point.x * axis.x + point.y * axis.y);
  const turns = turningPoints(along, (3 * lengthOf(path)) / SAMPLES);
  const legs = turns.slice(1).map((end, i) => path.slice(turns[i], end + 1));
  const usual = legs.map((leg) => leg.length).sort((a, b) => a - b)[Math.floor(0.7 * legs.length)];
  return legs.filter((leg) => leg.length >= (usual ?? 0) / 2);
}

/** Those of the `older` strokes that the stroke scratches out; none if it is writing. */
export function scratchedOut<Stroke extends { points: number[] }>(
  points: readonly number[],
  older: () => readonly Stroke[],
  script: Script,
): Stroke[] {
  const legs = zigzagLegs(points);
  if (legs.length < FEWEST_LEGS[script]) return [];
  const hull = convexHull(legs.flat());
  const crossingLegs = new Set<Point[]>();
  const scratched = older().filter((stroke) => {
    const path = resampled(pointsOf(stroke.points), SAMPLES / 4);
    const covered = shareOf(path, (point) => inside(hull, point));
    if (covered < 0.2) return false;
    const crossing = legs.filter((leg) => pathsCross(leg, path));
    // A flat scratch through a word leaves the ends of its tall letters outside.
    const struck = crossing.length >= 3 && shareWithinLength(path, hull) >= 0.7;
    if (covered < 0.55 && !struck) return false;
    for (const leg of crossing) crossingLegs.add(leg);
    return true;
  });
  const erased = enclosing(scratched.map((stroke) => boxOfPoints(stroke.points)));
  if (!erased || crossingLegs.size < Math.max(FEWEST_CROSSING, LEAST_LEGS_CROSSING * legs.length)) {
    return [];
  }
  const [erasedSize, scratchSize] = [erased, boxOfPoints(points)].map((box) =>
    Math.max(widthOf(box), heightOf(box)),
  ) as [number, number];
  return erasedSize >= LEAST_SIZE * scratchSize ? scratched : [];
}

/** The share of the path that lies between the scratch's two ends, however far to its side. */
function shareWithinLength(path: Point[], hull: Point[]): number {
  const box = boxOfPoints(hull.flatMap(({ x, y }) => [x, y]));
  return widthOf(box) >= heightOf(box)
    ? shareOf(path, ({ x }) => x >= box.left && x <= box.right)
    : shareOf(path, ({ y }) => y >= box.top && y <= box.bottom);
}

/** Doubling each step's angle makes going and coming back count as one direction. */
function mainDirection(path: Point[]): { axis: Point; parallelism: number } {
  let [cosines, sines, total] = [0, 0, 0];
  for (const [a, b] of segments(path)) {
    const [dx, dy] = [b.x - a.x, b.y - a.y];
    cosines += dx * dx - dy * dy;
    sines += 2 * dx * dy;
    total += dx * dx + dy * dy;
  }
  const angle = Math.atan2(sines, cosines) / 2;
  const axis = { x: Math.cos(angle), y: Math.sin(angle) };
  return { axis, parallelism: Math.hypot(cosines, sines) / total };
}

/** Both ends, and each place where the values turn back by more than `tremor`. */
function turningPoints(values: number[], tremor: number): number[] {
  const turns = [0];
  let [extreme, direction] = [0, 0];
  values.forEach((value, i) => {
    const gain = value - (values[extreme] as number);
    if (gain * direction > 0) {
      extreme = i;
    } else if (Math.abs(gain) > tremor) {
      if (direction !== 0) turns.push(extreme);
      [extreme, direction] = [i, Math.sign(gain)];
    }
  });
  return [...turns, values.length - 1];
}

function pathsCross(one: Point[], other: Point[]): boolean {
  const crossesOther = (a: Point, b: Point) =>
    other.some((d, i) => i > 0 && cross(a, b, other[i - 1] as Point, d));
  return one.some((b, i) => i > 0 && crossesOther(one[i - 1] as Point, b));
}
