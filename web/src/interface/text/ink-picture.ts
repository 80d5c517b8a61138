/** A small picture of ink, which follows its strokes without drawing the unchanged ones again. */

import { boxOfStrokes, type Stroke } from "../../document/stroke";
import { clamp, grown, heightOf, widthOf } from "../../geometry/box";
import { svgElement, syncChildren } from "../dom";

/** CSS pixels for a page unit, at most: handwriting then stands about as tall as the text. */
const SCALE = 0.6;
const TALLEST_PX = 120;
/** The least size of a target for a finger. */
const SMALLEST_PX = 24;

const paths = new WeakMap<Stroke, SVGElement>();

export function drawInk(picture: SVGElement, strokes: readonly Stroke[]): void {
  const ink = boxOfStrokes(strokes);
  if (!ink) return;
  const box = grown(ink, 2);
  const [width, height] = [widthOf(box), heightOf(box)];
  const shownHeight = clamp(SCALE * height, SMALLEST_PX, TALLEST_PX);
  const attributes = {
    viewBox: `${box.left} ${box.top} ${width} ${height}`,
    width: String(Math.max(SMALLEST_PX, width * Math.min(SCALE, shownHeight / height))),
    height: String(shownHeight),
  };
  for (const [name, value] of Object.entries(attributes)) {
    if (picture.getAttribute(name) !== value) picture.setAttribute(name, value);
  }
  syncChildren(picture, strokes.filter((stroke) => stroke.width > 0).map(pathOf));
}

function pathOf(stroke: Stroke): SVGElement {
  // The closing step of no length makes a single point show as a dot.
  const path = paths.get(stroke) ?? svgElement("path", { d: `M${stroke.points.join(" ")}h0` });
  paths.set(stroke, path);
  return path;
}
