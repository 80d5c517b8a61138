"""The lines of a whole page, kept up to date as strokes come and go."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Collection, Sequence
from itertools import pairwise
from typing import Protocol

from inklattice.ink import Box, Stroke, box_of
from inklattice.page.layout.direction import Directions
from inklattice.page.layout.lines import LaidLine, Lines


class Layout(Protocol):
    def edit(
        self, removed: Collection[Stroke], added: Sequence[Stroke]
    ) -> tuple[set[int], list[LaidLine]]:
        """Returns the ids of the lines that have gone or changed, and the lines in their place."""


class RowsAndColumns:
    def __init__(self) -> None:
        self._directions = Directions()
        self._lines = {vertical: Lines(vertical, square=True) for vertical in (False, True)}
        self._is_vertical: dict[Stroke, bool] = {}

    def edit(
        self, removed: Collection[Stroke], added: Sequence[Stroke]
    ) -> tuple[set[int], list[LaidLine]]:
        leaving: dict[bool, list[Stroke]] = {False: [], True: []}
        joining: dict[bool, list[Stroke]] = {False: [], True: []}
        for stroke in removed:
            leaving[self._is_vertical.pop(stroke)].append(stroke)
        for stroke, vertical in self._directions.edit(removed, added).items():
            if (before := self._is_vertical.get(stroke)) != vertical:
                if before is not None:
                    leaving[before].append(stroke)
                joining[vertical].append(stroke)
                self._is_vertical[stroke] = vertical
        stale_rows, rows = self._lines[False].edit(leaving[False], joining[False])
        stale_columns, columns = self._lines[True].edit(leaving[True], joining[True])
        return stale_rows | stale_columns, rows + columns


class OneLine:
    """All strokes in one line, as on a pad or in a box."""

    def __init__(self) -> None:
        self._strokes: tuple[Stroke, ...] = ()

    def edit(
        self, removed: Collection[Stroke], added: Sequence[Stroke]
    ) -> tuple[set[int], list[LaidLine]]:
        stale = {stroke.id for stroke in self._strokes[:1]}
        dropped = set(removed)
        kept = [stroke for stroke in self._strokes if stroke not in dropped]
        self._strokes = tuple(sorted([*kept, *added], key=lambda stroke: stroke.id))
        if not self._strokes:
            return stale, []
        box = box_of(self._strokes)
        return stale, [LaidLine(self._strokes, False, 0.0, 0.0, box, self._strokes[0].id)]


def free_layout(square: bool, columns: bool) -> Layout:
    return RowsAndColumns() if columns else Lines(vertical=False, square=square)


def in_reading_order(lines: Collection[LaidLine]) -> list[LaidLine]:
    """Rows from top to bottom, with the columns, right to left, where the highest one starts."""
    rows = sorted((line for line in lines if not line.vertical), key=lambda r: (r.level, r.id))
    if restarts := _restarts(rows):
        rows.sort(key=lambda row: bisect_right(restarts, row.begun))
    for index in range(1, len(rows)):
        while index and _stands_left_of(rows[index].box, rows[index - 1].box):
            rows[index - 1], rows[index] = rows[index], rows[index - 1]
            index -= 1
    columns = sorted((line for line in lines if line.vertical), key=lambda c: (-c.level, c.id))
    if not columns:
        return rows
    top = min(column.box.top for column in columns)
    above = sum(row.level < top for row in rows)
    return rows[:above] + columns + rows[above:]


def _restarts(rows: Sequence[LaidLine]) -> list[int]:
    """The lines at which the writer began to write over earlier ones, as on a wiped screen."""
    clashes = sorted(
        (max(a.begun, b.begun), min(a.begun, b.begun))
        for a, b in pairwise(rows)
        if b.level - a.level < 0.8 * min(a.size, b.size)
        and min(a.box.right, b.box.right) - max(a.box.left, b.box.left) > 3 * a.size
    )
    restarts: list[int] = []
    for newer, older in clashes:
        if not restarts or older >= restarts[-1]:
            restarts.append(newer)
    return restarts


def _stands_left_of(a: Box, b: Box) -> bool:
    return a.right < b.left and (b.top < a.centre_y < b.bottom or a.top < b.centre_y < a.bottom)


def split_into_lines(
    strokes: Sequence[Stroke], square: bool = False, columns: bool = False
) -> list[LaidLine]:
    return in_reading_order(free_layout(square, columns).edit((), strokes)[1])
