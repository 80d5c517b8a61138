"""Lines as strips along the writing direction, and which lie next to which."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from statistics import median

from inklattice.page.elements import LaidLine

_LOOK_AHEAD = 24  # rows, by level, among which a row's neighbours are sought
_WIDEST_LEADING = 4.2  # text heights from a line to the next of the same text


class Row:
    """x runs along the line and y grows in reading order, in columns too."""

    def __init__(self, line: LaidLine, usual_size: float) -> None:
        self.line, self.id, self.time = line, line.id, line.begun
        self.size = line.size or usual_size
        box = line.extent or line.box
        sign, self._origin = (-1, line.box.top) if line.vertical else (1, line.box.left)
        self._level, self._slope = sign * line.level, sign * line.slope
        box = box.transposed() if line.vertical else box
        self.left, self.right = box.left, box.right
        self.level = self.level_at((self.left + self.right) / 2)
        self.later: list[Row] = []  # those that are read after it, wherever they were written
        self.beside: list[Row] = []  # on its level
        self.above: Row | None = None  # the lines next to it in the same text
        self.below: Row | None = None

    @property
    def width(self) -> float:
        return self.right - self.left

    def level_at(self, x: float) -> float:
        return self._level + self._slope * (min(max(x, self.left), self.right) - self._origin)

    def overlap(self, other: Row) -> float:
        return min(self.right, other.right) - max(self.left, other.left)

    def drop_to(self, other: Row) -> float:
        """How far the other lies below, where the two are nearest."""
        x = (max(self.left, other.left) + min(self.right, other.right)) / 2
        return other.level_at(x) - self.level_at(x)

    def is_level_with(self, other: Row) -> bool:
        return abs(self.drop_to(other)) < 0.35 * (self.size + other.size)


def usual_size(lines: Iterable[LaidLine]) -> float:
    sizes = [line.size for line in lines for _ in range(min(len(line.strokes), 12) // 4 + 1)]
    return median(sizes) if sizes else 0.0


def connect(rows: Sequence[Row]) -> None:
    """Fills in the neighbours of each row."""
    ordered = sorted(rows, key=lambda row: (row.level, row.id))
    nearest_above: dict[Row, tuple[float, Row]] = {}
    nearest_below: dict[Row, tuple[float, Row]] = {}
    for index, row in enumerate(ordered):
        for other in ordered[index + 1 : index + 1 + _LOOK_AHEAD]:
            overlap, size = row.overlap(other), (row.size + other.size) / 2
            if overlap <= 0.2 * min(size, row.width, other.width):
                if other.level - row.level < 3 * size and row.is_level_with(other):
                    row.beside.append(other)
                    other.beside.append(row)
                continue
            drop = row.drop_to(other)
            upper, lower = (row, other) if drop >= 0 else (other, row)
            upper.later.append(lower)
            if 0.5 * size < abs(drop) < _WIDEST_LEADING * size:
                cost = abs(drop) + 0.1 * abs(row.left - other.left)
                for nearest, key, value in (
                    (nearest_above, lower, upper),
                    (nearest_below, upper, lower),
                ):
                    if key not in nearest or cost < nearest[key][0]:
                        nearest[key] = cost, value
            if drop > _WIDEST_LEADING * size and overlap > 0.8 * row.width:
                break
    for upper, (_, lower) in nearest_below.items():
        if nearest_above[lower][1] is upper:
            upper.below, lower.above = lower, upper
