/** One line's ink, with its cuts through it, and under it the two scopes and the lattice. */

import type { Stroke } from "../../document/stroke";
import type { Inspection } from "../../engine/protocol";
import { type Box, boxOfPoints, enclosing, heightOf, widthOf } from "../../geometry/box";
import { svgElement } from "../dom";

const MARGIN = 12;
const INK_HEIGHT = 44;
const WIDEST_INK = 6000;
/** The ink is pulled apart at each cut, so that arcs have room and cuts a place. */
const CUT_GAP = 10;
const NARROWEST_PIECE = 26;
const SCOPES_TOP = MARGIN + INK_HEIGHT + 6;
const ARCS_TOP = SCOPES_TOP + 16;
const ARC_HEIGHT = 22;
const ARC_PITCH = 26;
const MOST_ROWS = 6;

type Arc = Inspection["arcs"][number];

/** `strokes` are those of the inspection, in its order. A column is laid on its side. */
export function latticeDiagram(
  inspection: Inspection,
  strokes: Stroke[],
  vertical: boolean,
  describe: (best: string) => string,
): SVGSVGElement {
  const paths = strokes.map(({ points }) =>
    vertical
      ? points.map((_, i) => (i % 2 ? -(points[i - 1] as number) : (points[i + 1] as number)))
      : points,
  );
  const { ink, edges } = layOut(inspection, paths);
  const edge = (position: number) => edges[Math.min(position, paths.length)] as number;
  const cuts = inspection.offStrokes.flatMap(({ kind }, i) => {
    const x = edge(i + 1);
    return kind === "join"
      ? []
      : svgElement("line", { class: kind, x1: x, x2: x, y1: MARGIN - 4, y2: SCOPES_TOP - 2 });
  });
  const scopes = (["segmentationScope", "recognitionScope"] as const).map((name, row) => {
    const x = edge(inspection[name]);
    return svgElement("rect", {
      class: name,
      x,
      y: SCOPES_TOP + 6 * row,
      width: edge(paths.length) - x,
      height: 4,
      rx: 2,
    });
  });
  const rows = packed(inspection.arcs);
  const arcs = rows.flatMap((row, i) =>
    row.map((arc) => arcShape(arc, edge(arc.start), edge(arc.end), ARCS_TOP + i * ARC_PITCH)),
  );
  const best = inspection.arcs.filter((arc) => arc.best).sort((a, b) => a.start - b.start);
  return svgElement(
    "svg",
    {
      width: edge(paths.length) + MARGIN,
      height: ARCS_TOP + rows.length * ARC_PITCH,
      role: "img",
      "aria-label": describe(best.map((arc) => arc.labels[0] ?? "").join(" ")),
    },
    ...scopes,
    ...cuts,
    ...ink,
    ...arcs,
  );
}

/** Sets the pieces between possible cuts side by side. `edges[i]` is where stroke i's piece begins. */
function layOut(inspection: Inspection, paths: number[][]): { ink: SVGElement[]; edges: number[] } {
  const all = enclosing(paths.map(boxOfPoints)) as Box;
  const scale = Math.min(2, INK_HEIGHT / heightOf(all), WIDEST_INK / widthOf(all));
  const cuts = new Set([
    paths.length,
    ...inspection.offStrokes.flatMap(({ kind }, i) => (kind === "join" ? [] : i + 1)),
    ...inspection.arcs.flatMap((arc) => [arc.start, arc.end]),
  ]);
  const ink: SVGElement[] = [];
  const edges: number[] = [];
  let left = MARGIN;
  for (const end of [...cuts].filter((cut) => cut > 0).sort((a, b) => a - b)) {
    const piece = paths.slice(edges.length, end);
    const box = enclosing(piece.map(boxOfPoints));
    if (!box) continue;
    const width = Math.max(NARROWEST_PIECE, widthOf(box) * scale + CUT_GAP);
    const origin = left + (width - widthOf(box) * scale) / 2;
    for (const path of piece) {
      const placed = path.map((value, i) =>
        (i % 2 ? MARGIN + (value - all.top) * scale : origin + (value - box.left) * scale).toFixed(
          1,
        ),
      );
      ink.push(svgElement("path", { class: "ink", d: `M${placed.join(" ")}h0` }));
      edges.push(left);
    }
    left += width;
  }
  return { ink, edges: [...edges, left] };
}

/** The best path makes the first row; each other arc takes the first row that has room. */
function packed(arcs: Arc[]): Arc[][] {
  const rows = [arcs.filter((arc) => arc.best)];
  const length = (arc: Arc) => arc.end - arc.start;
  for (const arc of arcs.filter(({ best }) => !best).sort((a, b) => length(a) - length(b))) {
    const isFree = (row: Arc[]) =>
      row.every(({ start, end }) => end <= arc.start || arc.end <= start);
    const row = rows.slice(1).find(isFree);
    if (row) row.push(arc);
    else if (rows.length < MOST_ROWS) rows.push([arc]);
  }
  return rows;
}

function arcShape(arc: Arc, left: number, right: number, y: number): SVGElement {
  const width = Math.max(0, right - left - 3);
  // A nested <svg> clips a label that is too long for its arc.
  return svgElement(
    "svg",
    { class: arc.best ? "arc best" : "arc", x: left + 1.5, y, width, height: ARC_HEIGHT },
    svgElement("title", {}, arc.labels.join("  ")),
    svgElement("rect", {
      x: 0.5,
      y: 0.5,
      width: Math.max(0, width - 1),
      height: ARC_HEIGHT - 1,
      rx: 7,
    }),
    svgElement("text", { x: width / 2, y: ARC_HEIGHT / 2 }, arc.labels[0] ?? ""),
  );
}
