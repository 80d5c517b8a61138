"""Finds tables: lines inside rules, or short lines that stand in rows and columns."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from inklattice.page.blocks.rows import Row
from inklattice.page.elements import Figure

_FILLED_SHARE = 0.6  # of a table's cells hold something, at the least
_LONGEST_CELL = 14.0  # text heights, where no rules say that it is a cell


class Table(NamedTuple):
    cells: list[list[list[Row]]]  # by row and column
    rules: Figure | None

    @property
    def members(self) -> list[Row]:
        return [line for row in self.cells for cell in row for line in cell]


def ruled_table(rules: Figure, lines: Sequence[Row]) -> Table | None:
    left, top, right, bottom = rules.box
    inside = [
        line
        for line in lines
        if top - line.size / 2 < line.level < bottom + line.size / 2
        and left < (line.left + line.right) / 2 < right
    ]
    across = sorted(
        stroke.box.centre_y
        for stroke in rules.strokes
        if stroke.box.width > 0.5 * rules.box.width and stroke.box.height < 0.15 * stroke.box.width
    )
    rows = _by_level(inside)
    between_rules: dict[int, list[Row]] = {}
    for line in sorted(inside, key=lambda line: line.level):
        between_rules.setdefault(bisect_right(across, line.level), []).append(line)
    if len(between_rules) > 2:  # a rule under the heads alone does not part the other rows
        rows = list(between_rules.values())
    elif not across and len(rows) > 1 and any(_is_long(line) for line in inside):
        return None  # two columns of prose, with a line between them
    cells = _cells(rows)
    return Table(cells, rules) if cells else None


def unruled_tables(ordered: Sequence[Row]) -> Iterator[Table]:
    """Among lines in reading order, which has already found them to be written across."""
    rows: list[list[Row]] = []
    for line in ordered:
        if rows and rows[-1][-1] in line.beside and rows[-1][-1].left < line.left:
            rows[-1].append(line)
        else:
            rows.append([line])
    run: list[list[Row]] = []
    for row in [*rows, []]:
        fits = len(row) > 1 and all(not c.line.marker and not _is_long(c) for c in row)
        if run and not (fits and any(cell.above in run[-1] for cell in row)):
            if len(run) > 1 and sum(map(len, run)) > 4 and (cells := _cells(run)):
                yield Table(cells, None)
            run = []
        run += [row] * fits


def _is_long(line: Row) -> bool:
    return line.width > _LONGEST_CELL * line.size


def _by_level(lines: Sequence[Row]) -> list[list[Row]]:
    rows: list[list[Row]] = []
    for line in sorted(lines, key=lambda line: (line.level, line.id)):
        if rows and any(line.is_level_with(other) for other in rows[-1]):
            rows[-1].append(line)
        else:
            rows.append([line])
    return rows


def _cells(rows: Sequence[Sequence[Row]]) -> list[list[list[Row]]]:
    """Columns are parted by white space from top to bottom. Empty if the lines form no table."""
    starts, front = [], None
    for line in sorted((line for row in rows for line in row), key=lambda line: line.left):
        if front is None or line.left > front:
            starts.append(line.left)
        front = line.right if front is None else max(front, line.right)
    cells: list[list[list[Row]]] = [[[] for _ in starts] for _ in rows]
    for row, own in zip(rows, cells, strict=True):
        for line in row:
            own[bisect_right(starts, line.left) - 1].append(line)
    filled = sum(bool(cell) for row in cells for cell in row)
    return cells if len(starts) > 1 and filled >= _FILLED_SHARE * len(starts) * len(rows) else []
