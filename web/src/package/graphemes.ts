/** Maps the graphemes of a reading to their ink. */

import type { EngineStroke, Line, StrokeId } from "../engine/protocol";
import type { HandwritingDrawingSegment, HandwritingSegment } from "./public";

/** A stroke as the engine read it, and its place in the drawing. */
export interface PlacedStroke extends EngineStroke {
  index: number;
}

interface Span {
  left: number;
  right: number;
}

// In average letter widths: how far a cut moves to reach a gap in the ink, and how wide a stroke
// must be to hold more than one letter.
const REACH = 0.45;
const JOINED = 1.3;

export function segmentation(
  text: string,
  lines: Line[],
  strokes: Map<StrokeId, PlacedStroke>,
): HandwritingSegment[] {
  const inkAt = new Map<number, HandwritingDrawingSegment[]>();
  let offset = 0;
  for (const unit of lines.flatMap((line) => line.units)) {
    offset = text.indexOf(unit.text, offset);
    const letters = graphemesOf(unit.text);
    const ink = unit.strokes.flatMap((id) => strokes.get(id) ?? []);
    for (const [number, share] of shareOut(ink, letters).entries()) {
      inkAt.set(offset, share);
      offset += letters[number].length;
    }
  }
  offset = 0;
  return graphemesOf(text).map((grapheme) => {
    const beginIndex = offset;
    offset += grapheme.length;
    // A combining mark may have been read as a unit of its own.
    const drawingSegments = grapheme.split("").flatMap((_, at) => inkAt.get(beginIndex + at) ?? []);
    return { grapheme, beginIndex, endIndex: offset, drawingSegments };
  });
}

function graphemesOf(text: string): string[] {
  return Array.from(new Intl.Segmenter().segment(text), ({ segment }) => segment);
}

/** The engine reads a Latin word whole, so its letters share its ink from left to right. */
function shareOut(ink: PlacedStroke[], letters: string[]): HandwritingDrawingSegment[][] {
  const shares = letters.map((): HandwritingDrawingSegment[] => []);
  if (ink.length === 0 || letters.length === 0) return shares;
  const spans = ink.map(spanOf);
  const runs = merged(spans);
  const letterWidth = (runs[runs.length - 1].right - runs[0].left) / letters.length;
  const cuts = cutsBetween(letters, runs, letterWidth);
  const letterAt = (x: number) => cuts.filter((cut) => x > cut).length;
  for (const [number, { index: strokeIndex, points }] of ink.entries()) {
    const { left, right } = spans[number];
    const joined = right - left > JOINED * letterWidth;
    let letter = letterAt(joined ? points[0] : (left + right) / 2);
    let beginPointIndex = 0;
    // A pen that loops back stays with the letter it has reached.
    for (let at = 1; joined && at < points.length / 2; at++) {
      if (letterAt(points[2 * at]) <= letter) continue;
      shares[letter].push({ strokeIndex, beginPointIndex, endPointIndex: at });
      letter = letterAt(points[2 * at]);
      beginPointIndex = at;
    }
    shares[letter].push({ strokeIndex, beginPointIndex, endPointIndex: points.length / 2 });
  }
  return shares;
}

function cutsBetween(letters: string[], runs: Span[], letterWidth: number): number[] {
  const gaps = runs.slice(1).map((run, at) => (runs[at].right + run.left) / 2);
  if (gaps.length === letters.length - 1) return gaps;
  const widths = letters.map(usualWidth);
  const { right } = runs[runs.length - 1];
  let cut = runs[0].left;
  return widths.slice(0, -1).map((width, at) => {
    const start = cut;
    const guess = start + ((right - start) * width) / widths.slice(at).reduce((a, b) => a + b);
    const near = gaps.filter((gap) => gap > start && Math.abs(gap - guess) < REACH * letterWidth);
    cut = near.sort((a, b) => Math.abs(a - guess) - Math.abs(b - guess))[0] ?? guess;
    return cut;
  });
}

function usualWidth(letter: string): number {
  if (/[il1Ij.,:;!'|()]/.test(letter)) return 0.55;
  if (/[mwMW@]/.test(letter)) return 1.45;
  return /[A-Z]/.test(letter) ? 1.25 : 1;
}

function spanOf({ points }: PlacedStroke): Span {
  const xs = points.filter((_, at) => at % 2 === 0);
  return { left: xs.reduce((a, b) => Math.min(a, b)), right: xs.reduce((a, b) => Math.max(a, b)) };
}

/** The runs of ink that have no gap, from left to right. */
function merged(spans: Span[]): Span[] {
  const runs: Span[] = [];
  for (const span of spans.toSorted((a, b) => a.left - b.left)) {
    const last = runs.at(-1);
    if (last && span.left <= last.right) last.right = Math.max(last.right, span.right);
    else runs.push({ ...span });
  }
  return runs;
}
