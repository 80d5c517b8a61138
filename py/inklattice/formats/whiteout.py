"""Finds ink that was painted over in white, which is how Xournal's whiteout and Wacom erase."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import islice, pairwise

_CELLS_ACROSS = 6  # an eraser, at the least
_MOST_GRIDS = 8
_MOST_CELLS = 6_000_000  # painted in all; past this, erased ink is merely read as well
_MOST_SAMPLES = 200  # along one stroke
_HIDDEN_SHARE = 0.9


class Whiteout:
    """Knows the last eraser to have passed over each place, in a grid for each size of eraser."""

    def __init__(self, erasers: Sequence[tuple[int, Sequence[float], float]]) -> None:
        """Each eraser is its place in the writing order, its points and its width."""
        # By the size of their cells, which is a power of 2.
        self._grids: dict[float, dict[tuple[int, int], int]] = {}
        finest = max(width for _, _, width in erasers) / 2 ** (_MOST_GRIDS - 1)
        cells_left = _MOST_CELLS
        for place, points, width in erasers:
            cell = 2.0 ** math.floor(math.log2(max(width, finest) / _CELLS_ACROSS))
            grid, radius = self._grids.setdefault(cell, {}), width / 2 / cell
            span = range(-int(radius), int(radius) + 1)
            tip = [(dx, dy) for dx in span for dy in span if math.hypot(dx, dy) <= radius + 0.25]
            for x, y in islice(_steps_along(points, cell), cells_left // len(tip)):
                column, row = round(x / cell), round(y / cell)
                grid.update(((column + dx, row + dy), place) for dx, dy in tip)
                cells_left -= len(tip)
            if cells_left < len(tip):
                break

    def hides(self, place: int, points: Sequence[float]) -> bool:
        middle = len(points) // 4 * 2
        if not self._covers(place, points[middle], points[middle + 1]):
            return False  # which settles nearly every stroke at once
        stride = 2 * math.ceil(len(points) / 2 / _MOST_SAMPLES)
        sampled = [value for at in range(0, len(points), stride) for value in points[at : at + 2]]
        corners = zip(sampled[0::2], sampled[1::2], strict=True)
        length = sum(math.dist(*segment) for segment in pairwise(corners))
        step = max(min(self._grids), length / _MOST_SAMPLES)
        covered = [self._covers(place, x, y) for x, y in _steps_along(sampled, step)]
        return sum(covered) >= _HIDDEN_SHARE * len(covered)

    def _covers(self, place: int, x: float, y: float) -> bool:
        return any(
            grid.get((round(x / cell), round(y / cell)), -1) > place
            for cell, grid in self._grids.items()
        )


def _steps_along(points: Sequence[float], longest: float) -> Iterator[tuple[float, float]]:
    for (x0, y0), (x1, y1) in pairwise(zip(points[0::2], points[1::2], strict=True)):
        steps = math.ceil(math.hypot(x1 - x0, y1 - y0) / longest)
        for step in range(steps):
            yield x0 + (x1 - x0) * step / steps, y0 + (y1 - y0) * step / steps
    yield points[-2], points[-1]
