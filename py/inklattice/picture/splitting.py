"""Finds the rows or columns among traced lines, and the places where a character may begin.

A picture has no writing order, so strokes are sorted along their line and judged by the gaps.
"""

from __future__ import annotations

import math
from itertools import accumulate, pairwise
from typing import NamedTuple

from inklattice.engine.pipeline import Line
from inklattice.inference import Steps
from inklattice.ink import Box, enclosing
from inklattice.picture.bitmap import Path
from inklattice.picture.polyline import box_of_path, filled_in, simplified

# In units of a long stroke, which is nearly a character's size.
_THICKEST_LINE = 1.9
# In units of a character's size.
_WIDEST_CHARACTER = 1.25
_DEEPEST_OVERLAP = 0.25

_SLOPES = [step / 50 for step in sorted(range(-8, 9), key=abs)]

_Span = tuple[float, float, list[Path]]  # a start, an end, and what lies between


class TracedLine(NamedTuple):
    paths: list[Path]  # in order along the line
    vertical: bool
    em: float  # the size of a character


def find_lines(paths: list[Path]) -> list[TracedLine]:
    """Rows from the top, or columns from the right."""
    sides = sorted(box_of_path(path).longer_side for path in paths)
    # Among many strokes, the longest may be the bars of two characters that have run together.
    long_stroke = max(sides[(len(sides) - (len(sides) > 8)) * 15 // 16], 1.0)
    rows, columns = (_bands(ink, long_stroke) for ink in (paths, list(map(_swapped, paths))))

    def misfit(bands: list[_Band]) -> tuple[float, int]:
        """Lines are about a character thick, and are longer than they are many."""
        return max(_THICKEST_LINE * long_stroke, *(band.em for band in bands)), len(bands)

    if misfit(rows) <= misfit(columns):
        return [TracedLine(_in_order(band, em), False, em) for band, em in rows]
    return [
        TracedLine(list(map(_swapped, _in_order(band, em))), True, em)
        for band, em in reversed(columns)
    ]


def _swapped(path: Path) -> Path:
    return [(y, x) for x, y in path]


class _Band(NamedTuple):
    paths: list[Path]
    em: float


def _bands(paths: list[Path], long_stroke: float) -> list[_Band]:
    """The rows, at the slope at which they are thinnest."""

    def at(slope: float) -> list[_Span]:
        levels = ([y - slope * x for x, y in path] for path in paths)
        return _overlapping([(min(ys), max(ys), [p]) for ys, p in zip(levels, paths, strict=True)])

    is_short = enclosing(map(box_of_path, paths)).width < 3 * long_stroke
    slopes = _SLOPES[:1] if is_short else _SLOPES
    spans = min(map(at, slopes), key=lambda spans: sum(end - start for start, end, _ in spans))
    # The parts of 三 or 二 belong together, and the narrowest gaps close first.
    thickest = max(_THICKEST_LINE * long_stroke, 1.2 * max(end - start for start, end, _ in spans))
    while joinable := [
        (below[0] - above[1], index)
        for index, (above, below) in enumerate(pairwise(spans))
        if below[1] - above[0] <= thickest
    ]:
        _, index = min(joinable)
        above, below = spans[index : index + 2]
        spans[index : index + 2] = [(above[0], below[1], above[2] + below[2])]
    return [_Band(band, max(0.9 * (end - start), long_stroke)) for start, end, band in spans]


def _overlapping(spans: list[_Span]) -> list[_Span]:
    merged: list[_Span] = []
    for start, end, paths in sorted(spans, key=lambda span: span[0]):
        if merged and start <= merged[-1][1]:
            first, last, held = merged.pop()
            held += paths
            merged.append((first, max(last, end), held))
        else:
            merged.append((start, end, paths))
    return merged


def _stretches(paths: list[Path]) -> list[_Span]:
    """The groups of strokes that no upright line can part."""
    return _overlapping([(min(path)[0], max(path)[0], [path]) for path in paths])


def _in_order(paths: list[Path], em: float) -> list[Path]:
    """Strokes that run on from one character into the next are cut where the ink is thinnest."""
    pieces = []
    for left, right, stretch in _stretches(paths):
        while right - left > _WIDEST_CHARACTER * em:
            left, crossings = _thinnest_place(stretch, left, em)
            if crossings <= 3:
                stretch = [piece for path in stretch for piece in _cut(path, left, em)]
        pieces += stretch
    return sorted(pieces, key=lambda path: box_of_path(path).centre_x)


def _thinnest_place(paths: list[Path], left: float, em: float) -> tuple[float, int]:
    extents = [(min(path)[0], max(path)[0]) for path in paths]

    def crossings(x: float) -> int:
        return sum(start < x < end for start, end in extents)

    places = [left + em * step / 40 for step in range(16, 48)]
    best = min(places, key=lambda x: crossings(x) + 2 * abs((x - left) / em - 0.9))
    return best, crossings(best)


def _cut(path: Path, x: float, em: float) -> list[Path]:
    """A stroke that only pokes over `x` stays whole."""
    if min(x - min(path)[0], max(path)[0] - x) < 0.8 * _DEEPEST_OVERLAP * em:
        return [path]
    points = filled_in(path, 1.0)
    cuts = [at for at in range(1, len(points)) if (points[at - 1][0] < x) != (points[at][0] < x)]
    return [
        simplified(points[first:last], 0.3) for first, last in pairwise([0, *cuts, len(points)])
    ]


class GapSegmenter:
    """The wider the gap between the ink before a stroke and the rest, the likelier a break."""

    def __init__(self, em: float) -> None:
        self._em = em

    def boundaries(self, line: Line, start: int) -> Steps[list[float]]:
        yield from ()
        boxes: list[Box] = [s.box.transposed() if line.vertical else s.box for s in line.strokes]
        reached = accumulate((box.right for box in boxes), max)
        begins = list(accumulate((box.left for box in reversed(boxes)), min))[-2::-1]
        gaps = [(left - right) / self._em for right, left in zip(reached, begins, strict=False)]
        # Of several ways to part overlapping ink, only the cleanest is worth a try.
        places = [
            index + 1
            for index, gap in enumerate(gaps)
            if gap > 0 or -_DEEPEST_OVERLAP < gap >= max(gaps[max(0, index - 1) : index + 2])
        ]
        probabilities = [0.0] * len(boxes)
        edges = [0, *places, len(boxes)]
        for before, place, after in zip(edges, places, edges[2:], strict=False):
            gap = gaps[place - 1]
            odds = min(3.5, 11 * (gap - 0.12)) if gap > 0 else 5 * gap - 1.3
            # However wide the gap, pieces that fit in one square may belong together: 川.
            room = 1 - enclosing(boxes[before:after]).width / self._em
            odds -= min(max(0.0, 8 * room), 4.0)
            probabilities[place] = 1.0 if gap > 0.9 else max(0.03, 1 / (1 + math.exp(-odds)))
        return probabilities[start:]
