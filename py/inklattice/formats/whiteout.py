"""Finds ink that was painted over in white, which is how Xournal's whiteout and Wacom erase."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import islice, pairwise
from statistics import median

_CELLS_ACROSS = 6  # an eraser of the usual width
_WIDEST_RADIUS = 12  # cells
_MOST_CELLS = 3_000_000  # painted in all; past this, erased ink is merely read as well
_MOST_SAMPLES = 200  # along one stroke
_HIDDEN_SHARE = 0.9


class Whiteout:
    """A grid that knows the last eraser to have passed over each cell."""

    def __init__(self, erasers: Sequence[tuple[int, Sequence[float], float]]) -> None:
        """Each eraser is its place in the writing order, its points and its width."""
        self._cell = median(width for _, _, width in erasers) / _CELLS_ACROSS
        self._last: dict[tuple[int, int], int] = {}
        cells_left = _MOST_CELLS
        for place, points, width in erasers:
            radius = min(_WIDEST_RADIUS, width / 2 / self._cell)
            span = range(-int(radius), int(radius) + 1)
            tip = [(dx, dy) for dx in span for dy in span if math.hypot(dx, dy) <= radius + 0.25]
            for x, y in islice(self._cells_along(points), cells_left // len(tip)):
                self._last.update(((x + dx, y + dy), place) for dx, dy in tip)
                cells_left -= len(tip)
            if cells_left < len(tip):
                break

    def hides(self, place: int, points: Sequence[float]) -> bool:
        middle = len(points) // 4 * 2
        if not self._covers(place, next(self._cells_along(points[middle : middle + 2]))):
            return False  # which settles nearly every stroke at once
        stride = 2 * math.ceil(len(points) / 2 / _MOST_SAMPLES)
        sampled = [value for at in range(0, len(points), stride) for value in points[at : at + 2]]
        cells = list(islice(self._cells_along(sampled), 10 * _MOST_SAMPLES))
        return sum(self._covers(place, cell) for cell in cells) >= _HIDDEN_SHARE * len(cells)

    def _covers(self, place: int, cell: tuple[int, int]) -> bool:
        return self._last.get(cell, -1) > place

    def _cells_along(self, points: Sequence[float]) -> Iterator[tuple[int, int]]:
        xs, ys = points[0::2], points[1::2]
        path = [(x / self._cell, y / self._cell) for x, y in zip(xs, ys, strict=True)]
        for (x0, y0), (x1, y1) in pairwise(path):
            steps = math.ceil(math.hypot(x1 - x0, y1 - y0))
            for step in range(steps):
                yield round(x0 + (x1 - x0) * step / steps), round(y0 + (y1 - y0) * step / steps)
        yield round(path[-1][0]), round(path[-1][1])
