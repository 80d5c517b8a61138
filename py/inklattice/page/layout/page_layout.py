"""The lines of a whole page, kept up to date as strokes come and go."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from inklattice.ink import Stroke, box_of
from inklattice.page.blocks.structure import blocks_of
from inklattice.page.elements import Changes, LaidLine, Layout
from inklattice.page.layout.direction import Directions
from inklattice.page.layout.lines import Lines


class RowsAndColumns(Layout):
    def __init__(self) -> None:
        self._directions = Directions()
        self._lines = {vertical: Lines(vertical, square=True) for vertical in (False, True)}
        self._is_vertical: dict[Stroke, bool] = {}

    def edit(self, removed: Collection[Stroke], added: Sequence[Stroke]) -> Changes:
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


class OneLine(Layout):
    """All strokes in one line, as on a pad or in a box."""

    def __init__(self) -> None:
        self._strokes: tuple[Stroke, ...] = ()

    def edit(self, removed: Collection[Stroke], added: Sequence[Stroke]) -> Changes:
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


def split_into_lines(
    strokes: Sequence[Stroke], square: bool = False, columns: bool = False
) -> list[LaidLine]:
    """In reading order."""
    lines = {line.id: line for line in free_layout(square, columns).edit((), strokes)[1]}
    return [lines[id] for block in blocks_of(lines.values(), ()) for id in block.lines]
