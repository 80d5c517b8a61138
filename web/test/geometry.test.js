import assert from "node:assert/strict";
import { test } from "node:test";
import { boxOfPoints, overlap } from "../src/geometry/box";
import { Grid } from "../src/geometry/grid";
import { convexHull, distanceToPath, inside, pointsOf, resampled } from "../src/geometry/polyline";
import { Viewport } from "../src/render/viewport";
import { scratchedOut } from "../src/tools/scratch-out";
import { randomIntegers } from "./support";

const SQUARE = [0, 0, 10, 0, 10, 10, 0, 10];

test("the grid finds what a search of all boxes finds, huge and removed ones too", () => {
  const random = randomIntegers(1);
  const randomBox = () => {
    const [x, y, reach] = [random(4000) - 2000, random(4000) - 2000, random(9) ? 300 : 50_000];
    return boxOfPoints([x, y, x + random(reach), y + random(reach)]);
  };
  const grid = new Grid();
  const boxes = Array.from({ length: 200 }, randomBox);
  for (const box of boxes) grid.add(box, box);
  for (const box of boxes.splice(0, 50)) grid.remove(box);
  for (const query of Array.from({ length: 100 }, randomBox)) {
    const found = grid.near(query).map((box) => boxes.indexOf(box));
    const expected = boxes.flatMap((box, at) => (overlap(box, query) ? at : []));
    assert.deepEqual(
      found.sort((a, b) => a - b),
      expected,
    );
  }
});

test("resampling takes equal steps round a corner", () => {
  assert.deepEqual(
    resampled(pointsOf([0, 0, 4, 0, 4, 4]), 5),
    pointsOf([0, 0, 2, 0, 4, 0, 4, 2, 4, 4]),
  );
  assert.deepEqual(resampled(pointsOf([3, 3, 3, 3]), 5), pointsOf([3, 3]));
});

test("a sweep that crosses a path between its points touches it", () => {
  const path = pointsOf([0, 0, 100, 0]);
  assert.equal(distanceToPath(path, { x: 50, y: -30 }, { x: 50, y: 30 }), 0);
  assert.equal(distanceToPath(path, { x: 103, y: 4 }), 5);
});

test("a lasso that goes round twice holds what it circles", () => {
  const twice = pointsOf([...SQUARE, ...SQUARE]);
  assert.deepEqual([inside(twice, { x: 5, y: 5 }), inside(twice, { x: 15, y: 5 })], [true, false]);
});

test("the hull drops inner points", () => {
  assert.deepEqual(convexHull(pointsOf([5, 5, ...SQUARE, 2, 7])), pointsOf(SQUARE));
});

test("zooming keeps the anchor in place, within the limits", () => {
  const viewport = new Viewport(() => boxOfPoints([0, 0, 5000, 5000]));
  viewport.resize(800, 600);
  viewport.moveTo(1000, 1000);
  const anchor = { x: 200, y: 100 };
  viewport.zoomBy(100, anchor);
  assert.deepEqual([viewport.zoom, viewport.toPage(anchor)], [4, { x: 1200, y: 1100 }]);
});

const zigzag = (legs) =>
  Array.from({ length: legs + 1 }, (_, i) => [i % 2 ? 70 : -10, (40 * i) / legs]).flat();
const uprights = [10, 30, 50].map((x) => ({ points: [x, 2, x, 38] }));
const elsewhere = { points: [300, 0, 300, 40] };
const erasedBy = (points, script) => scratchedOut(points, () => [...uprights, elsewhere], script);

test("a zigzag erases the ink that it crosses, and no other", () => {
  assert.deepEqual(erasedBy(zigzag(6), "latin"), uprights);
  assert.deepEqual(
    scratchedOut(zigzag(6), () => [elsewhere], "latin"),
    [],
  );
});

test("Han script needs more legs, as its joined strokes make up to seven", () => {
  assert.deepEqual(erasedBy(zigzag(7), "han"), []);
  assert.deepEqual(erasedBy(zigzag(9), "han"), uprights);
});

test("circling ink again and again is no scratch", () => {
  const loops = Array.from({ length: 120 }, (_, i) => [
    30 + 28 * Math.cos(i / 3),
    20 + 28 * Math.sin(i / 3),
  ]);
  assert.deepEqual(erasedBy(loops.flat(), "latin"), []);
});
