"""The strip that some strokes occupy, by linear regression, and whether two strips are one line.

All of it is in row space: the strokes of a column are transposed first.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from inklattice.ink import Box, Stroke, enclosing
from inklattice.page.layout.decoration import decorations

_POINTS_PER_STROKE = 24
_HEIGHT_IN_DEVIATIONS = 3.5  # of ink spread evenly over a strip
_STEEPEST_SLOPE = 0.7
# Larger values keep a short strip level, however its letters lean.
_SLOPE_DOUBT = 6.0
# How far above and below a line's middle its accents lie, in text heights, by (square, settled).
_ACCENT_REACH = {
    (False, True): (1.2, 0.8),
    (False, False): (1.7, 1.2),
    (True, True): (0.7, 0.6),
    (True, False): (1.2, 1.2),
}


class Moments(NamedTuple):
    """A stroke's length, centroid and second moments (summed along the ink)."""

    stroke: Stroke
    box: Box
    length: float
    x: float
    y: float
    xx: float
    xy: float
    yy: float

    @classmethod
    def of(cls, stroke: Stroke, vertical: bool) -> Moments:
        xs, ys = (stroke.ys, stroke.xs) if vertical else (stroke.xs, stroke.ys)
        box = stroke.box.transposed() if vertical else stroke.box
        step = len(xs) // _POINTS_PER_STROKE + 1
        origin_x, origin_y = box.centre_x, box.centre_y
        points = [*zip(xs[::step], ys[::step], strict=True), (xs[-1], ys[-1])]
        length = sx = sy = xx = xy = yy = 0.0
        for (x0, y0), (x1, y1) in pairwise(points):
            dx, dy = x1 - x0, y1 - y0
            x, y, piece = x0 - origin_x + dx / 2, y0 - origin_y + dy / 2, math.hypot(dx, dy)
            length += piece
            sx += piece * x
            sy += piece * y
            xx += piece * (x * x + dx * dx / 12)
            xy += piece * (x * y + dx * dy / 12)
            yy += piece * (y * y + dy * dy / 12)
        x, y = (sx / length, sy / length) if length else (0.0, 0.0)
        return cls(
            stroke, box, length, origin_x + x, origin_y + y, xx - sx * x, xy - sx * y, yy - sy * y
        )


class Band(NamedTuple):
    box: Box
    count: int  # type: ignore[assignment]  # of strokes
    x: float
    y: float
    rise: float  # over `run` it gives the slope; two bands add theirs to pool the evidence
    run: float
    size: float  # the height of the writing
    longest: float  # the longest side of any stroke

    @classmethod
    def of(cls, moments: Sequence[Moments], square: bool) -> Band:
        """`square` says that the script's characters are about as tall as they are wide."""
        if ignored := decorations([each.stroke for each in moments], square):
            moments = [each for each in moments if each.stroke not in ignored]
        box = enclosing([each.box for each in moments])
        longest = max(each.box.longer_side for each in moments)
        length = sum(each.length for each in moments)
        if not length:
            return cls(box, len(moments), box.centre_x, box.centre_y, 0.0, 0.0, box.height, longest)
        x = sum(each.length * each.x for each in moments) / length
        y = sum(each.length * each.y for each in moments) / length
        xx = xy = yy = within = 0.0
        for each in moments:
            dx, dy = each.x - x, each.y - y
            xx += each.xx + each.length * dx * dx
            xy += each.xy + each.length * dx * dy
            yy += each.yy + each.length * dy * dy
            # A lone slash has no scatter about its own axis, and is no evidence of a slope.
            within += each.yy if each.xx < 4 * each.yy else 0.0
        run = xx + _SLOPE_DOUBT * max(yy - (xy * xy / xx if xx > 0 else 0.0), within)
        slope = _slope(xy, run)
        scatter = max(yy - 2 * slope * xy + slope * slope * xx, 0.0)
        size = _HEIGHT_IN_DEVIATIONS * math.sqrt(scatter / length)
        if square:
            size = max(size, min(0.9 * longest, 4 * box.height + 0.9 * longest / len(moments)))
        return cls(box, len(moments), x, y, xy, run, size, longest)

    @property
    def slope(self) -> float:
        return _slope(self.rise, self.run)

    def y_at(self, x: float) -> float:
        return self.y + self.slope * (x - self.x)


def _slope(rise: float, run: float) -> float:
    return max(-_STEEPEST_SLOPE, min(_STEEPEST_SLOPE, rise / run)) if run > 0 else 0.0


def gap_along(a: Box, b: Box) -> float:
    return max(a.left - b.right, b.left - a.right, 0.0)


def is_accent(small: Band, large: Band) -> bool:
    """Whether `small` could be a dot, bar or underline on `large`, rather than text of its own."""
    return (
        small.count <= 3
        and small.box.height < 0.7 * large.size
        and (small.box.width < 3.0 * large.size or small.size < 0.25 * large.size)
    )


def misfit(a: Band, b: Band, square: bool, *, settled: bool) -> float:
    """How far two bands are from being one line: below 1 they may be.

    `settled` asks for a decision that later strokes will not revise, and is stricter.
    """
    small, large = (a, b) if a.size < b.size else (b, a)
    if not large.size:
        return 0.0 if a.box == b.box else math.inf
    is_drawing = (
        large.count <= 2
        and large.size > 4 * small.size
        and small.count > 3
        and small.box.width > 3 * small.size
    )
    if is_drawing:
        return math.inf
    slope = _slope(a.rise + b.rise, a.run + b.run)
    drop = small.y - large.y - slope * (small.x - large.x)
    gap = gap_along(a.box, b.box) / large.size
    allowed = 0.5 + 0.2 * small.size / large.size
    lenient = gap < 0.8 or not settled
    if is_accent(small, large) and lenient:
        above, below = _ACCENT_REACH[square, settled]
        allowed = max(allowed, above if drop < 0 else below)
    elif not square and min(a.count, b.count) <= 2 and lenient:
        # One or two letters may be all ascender or all descender.
        allowed = 0.6 + 0.35 * small.size / large.size
        if not settled and any(band.count == 1 and band.box.width < band.size for band in (a, b)):
            allowed = 1.25  # a long comma, or the hook of a question mark
    # Across a gap the slope is less sure, both for joining and for parting.
    allowed += min(0.1 * gap, 0.35 - 0.15 * gap) if settled else min(0.2 * gap, 0.3)
    return abs(drop) / (max(allowed, 0.2) * large.size)
