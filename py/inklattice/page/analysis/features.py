"""Strokes as the page network takes them. It works out the stroke graph by itself."""

from __future__ import annotations

import math
from array import array
from collections.abc import Sequence

from inklattice.ink import Stroke, enclosing

POINTS = 48
_MOST_POINTS = 600  # of a stroke; more add time and no detail


def resampled(xs: Sequence[float], ys: Sequence[float]) -> list[float]:
    """x and y of `POINTS` points at equal steps along a stroke.

    Training compiles this with numba, so it keeps to plain loops.
    """
    along = [0.0]
    for index in range(1, len(xs)):
        along.append(along[-1] + math.hypot(xs[index] - xs[index - 1], ys[index] - ys[index - 1]))
    if along[-1] == 0:
        return [xs[0], ys[0]] * POINTS
    points = [xs[0], ys[0]]
    corner = 1
    for index in range(1, POINTS - 1):
        distance = along[-1] * (index / (POINTS - 1))
        while along[corner] < distance or along[corner] == 0:
            corner += 1
        share = (along[corner] - distance) / (along[corner] - along[corner - 1])
        points.append(xs[corner] + (xs[corner - 1] - xs[corner]) * share)
        points.append(ys[corner] + (ys[corner - 1] - ys[corner]) * share)
    points.append(xs[-1])
    points.append(ys[-1])
    return points


def shape_of(stroke: Stroke) -> array[float]:
    """Its resampled points, from the centre of its box and with the longer side as unit."""
    box, stride = stroke.box, 1 + len(stroke.xs) // _MOST_POINTS
    x0, y0, side = box.centre_x, box.centre_y, box.longer_side or 1.0
    xs = [(x - x0) / side for x in (*stroke.xs[:-1:stride], stroke.xs[-1])]
    ys = [(y - y0) / side for y in (*stroke.ys[:-1:stride], stroke.ys[-1])]
    return array("f", resampled(xs, ys))


def places_of(strokes: Sequence[Stroke]) -> array[float]:
    """The centre and the longer side of each stroke, in a unit that keeps them within float32."""
    boxes = [stroke.box for stroke in strokes]
    sides = [max(right - left, bottom - top) for left, top, right, bottom in boxes]
    middle = boxes[len(boxes) // 2]
    x0, y0 = middle.centre_x, middle.centre_y
    unit = max(sorted(sides)[len(sides) * 3 // 4], enclosing(boxes).longer_side / 1e4) or 1.0
    places = array("f")
    for (left, top, right, bottom), side in zip(boxes, sides, strict=True):
        places.extend(
            (((left + right) / 2 - x0) / unit, ((top + bottom) / 2 - y0) / unit, side / unit)
        )
    return places
