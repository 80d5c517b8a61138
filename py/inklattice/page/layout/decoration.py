"""Underlines, rules and frames: they belong to a line, but say nothing of its text or its size."""

from __future__ import annotations

import math
from collections.abc import Sequence

from inklattice.ink import Stroke

_FEWEST_STROKES = 5  # to tell what is usual
_USUAL_RANK = 0.85


def decorations(strokes: Sequence[Stroke], square: bool) -> list[Stroke]:
    """Those among a line's strokes that are far too large to be part of a character."""
    if len(strokes) < _FEWEST_STROKES:
        return []
    sizes = [stroke.box.longer_side if square else stroke.box.height for stroke in strokes]
    usual = sorted(sizes)[int(_USUAL_RANK * (len(sizes) - 1))]
    if not usual:
        return []
    if square:
        return [stroke for stroke, size in zip(strokes, sizes, strict=True) if size > 3.3 * usual]
    return [
        stroke
        for stroke in strokes
        if stroke.box.width > 3.5 * usual
        and (is_straight(stroke) or (stroke.box.height > 1.4 * usual and _frames(stroke, strokes)))
    ]


def is_straight(stroke: Stroke) -> bool:
    step = len(stroke.xs) // 64 + 1
    points = list(zip(stroke.xs[::step], stroke.ys[::step], strict=True))
    return sum(map(math.dist, points, points[1:])) <= 1.1 * math.dist(points[0], points[-1])


def _frames(stroke: Stroke, strokes: Sequence[Stroke]) -> bool:
    left, top, right, bottom = stroke.box
    inside = [
        box.height
        for box in (other.box for other in strokes)
        if left < box.left and box.right < right and top < box.top and box.bottom < bottom
    ]
    # The dots and bars of a cursive word lie inside it too, but they have no height.
    return sum(inside) > 1.5 * stroke.box.height
