"""Measures a candidate character against the ink around it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from inklattice.engine.pipeline import Line
from inklattice.ink import Box, enclosing

SETTINGS = 6  # row or column, with no company, a little, or enough to judge sizes by

_REACH = 24  # strokes on either side
_CELLS = 4  # character-sized cells on either side
_THINNEST = 0.1  # added to both sides of a box, so that a line's shape is not all noise


class Placement(NamedTuple):
    """x runs along the line and y across it, in columns too."""

    setting: int
    size: float  # the log of the longer side, in em
    shape: float  # see `shape_of`
    offset: float  # of the centre from the line's, in em
    box: Box
    em: float  # the size of an ordinary character nearby
    slope: float


def size_of(longer_side: float) -> float:
    """From a length in em. Below a tenth of a character, a dot is a dot."""
    return math.log(longer_side + _THINNEST)


def shape_of(width: float, height: float) -> float:
    """The log of width over height."""
    padding = _THINNEST * max(width, height) or 1.0
    return math.log((width + padding) / (height + padding))


def place(line: Line, start: int, end: int) -> Placement:
    first = max(0, start - _REACH)
    boxes = [stroke.box for stroke in line.strokes[first : end + _REACH]]
    if line.vertical:
        boxes = [box.transposed() for box in boxes]
    own = enclosing(boxes[start - first : end - first])
    sides = sorted([max(right - left, bottom - top) for left, top, right, bottom in boxes])
    long_stroke = _mean(sides[len(sides) * 3 // 4 :]) or own.longer_side or 1.0
    del boxes[start - first : end - first]
    cell_width = 1.2 * long_stroke
    cells = _cells(boxes, own.centre_x, cell_width)

    heights = sorted([own.height, *(bottom - top for top, bottom in cells.values())])
    em = max(_mean(heights[len(heights) // 2 :]), long_stroke)
    offset, rise = _centre_line(cells, own.centre_y, em)
    company = 0 if not cells else 1 if len(cells) < 3 else 2
    return Placement(
        setting=2 * company + line.vertical,
        size=size_of(own.longer_side / em),
        shape=shape_of(own.width, own.height),
        offset=-offset / em,
        box=own,
        em=em,
        slope=rise / cell_width,
    )


def _mean(values: Sequence[float]) -> float:
    return sum(values) / len(values)


def _cells(boxes: Sequence[Box], centre: float, width: float) -> dict[int, tuple[float, float]]:
    """The top and bottom of the ink in each stretch of the line, numbered from `centre`."""
    cells: dict[int, tuple[float, float]] = {}
    for left, top, right, bottom in boxes:
        position = ((left + right) / 2 - centre) / width
        if abs(position) < _CELLS + 0.5:
            number = round(position)
            highest, lowest = cells.get(number, (top, bottom))
            cells[number] = (min(top, highest), max(bottom, lowest))
    return cells


def _centre_line(
    cells: dict[int, tuple[float, float]], origin: float, em: float
) -> tuple[float, float]:
    """The line's centre at cell 0, from `origin`, and its rise a cell, by least squares.

    Tall, near cells count most. With little to go by, the line runs level through `origin`.
    """
    total, sum_x, sum_y, sum_xx, sum_xy = 0.02, 0.0, 0.0, 0.7, 0.0
    for x, (top, bottom) in cells.items():
        weight = min(1.0, (bottom - top) / em + 0.15) ** 3 / (1 + 0.1 * x * x)
        y = (top + bottom) / 2 - origin
        total += weight
        sum_x += weight * x
        sum_y += weight * y
        sum_xx += weight * x * x
        sum_xy += weight * x * y
    rise = (total * sum_xy - sum_x * sum_y) / (total * sum_xx - sum_x * sum_x)
    return (sum_y - rise * sum_x) / total, rise


def step_between(left: Placement, right: Placement) -> tuple[float, float, float]:
    """The gap, the change of size and the shift across the line, from one unit to the next."""
    em = (left.em + right.em) / 2
    one, other = left.box, right.box
    rise = (left.slope + right.slope) / 2 * (other.centre_x - one.centre_x)
    return (
        (other.left - one.right) / em,
        size_of(other.longer_side / em) - size_of(one.longer_side / em),
        (other.centre_y - one.centre_y - rise) / em,
    )
