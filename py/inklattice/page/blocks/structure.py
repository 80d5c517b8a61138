"""A page's blocks: headings, paragraphs, lists, tables and figures."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from inklattice.blocks import BlockKind, Marker
from inklattice.ink import Stroke
from inklattice.page.blocks.figures import gathered
from inklattice.page.blocks.order import reading_order
from inklattice.page.blocks.rows import Row, usual_size
from inklattice.page.blocks.tables import Table, ruled_table, unruled_tables
from inklattice.page.elements import Figure, LaidLine

_HEADING_SIZE = 1.4  # times the page's usual size
_SHORTEST_WRAPPED = 7.0  # text heights; a shorter line ended because its writer wanted it to
_ROOM_FOR_A_WORD = 6.0
_PARAGRAPH_GAP = 1.45  # times the distance between the lines before
_SAME_INDENT = 0.9  # text heights


class LaidItem(NamedTuple):
    lines: list[int]
    level: int
    marker: Marker


@dataclass
class LaidBlock:
    """It names its lines by id."""

    kind: BlockKind
    lines: list[int] = field(default_factory=list)
    marks: list[Stroke] = field(default_factory=list)  # its strokes that are in no line
    items: list[LaidItem] = field(default_factory=list)
    rows: list[list[list[int]]] = field(default_factory=list)

    def wrapped_texts(self) -> list[list[int]]:
        """The runs of lines that are one text, wrapped."""
        cells = [cell for row in self.rows for cell in row]
        return [item.lines for item in self.items] or cells or [self.lines]


def blocks_of(lines: Collection[LaidLine], figures: Sequence[Figure]) -> list[LaidBlock]:
    """Every stroke of the lines and the figures is in exactly one block."""
    size = usual_size(lines)
    figures = gathered(figures, size)
    rows = [Row(line, size) for line in lines if not line.vertical]
    columns = reading_order([Row(line, size) for line in lines if line.vertical])
    tables = _ruled_tables(figures, rows)
    figures = [f for f in figures if not any(f is table.rules for table in tables)]
    ordered = reading_order(rows)
    taken = {row for table in tables for row in table.members}
    tables += unruled_tables([row for row in ordered if row not in taken])
    top = min((column.left for column in columns), default=0.0)
    above = sum(row.level < top for row in ordered)
    ordered[above:above] = columns
    placed = list(_text_blocks(ordered, tables, figures, size))
    return _with_figures(placed, figures)


def _ruled_tables(figures: Sequence[Figure], rows: Sequence[Row]) -> list[Table]:
    tables = []
    for rules in (figure for figure in figures if figure.ruled):
        if table := ruled_table(rules, rows):
            tables.append(table)
            taken = set(table.members)
            rows = [row for row in rows if row not in taken]
    return tables


def _text_blocks(
    ordered: Sequence[Row], tables: Sequence[Table], figures: Sequence[Figure], size: float
) -> Iterator[tuple[LaidBlock, list[Row]]]:
    table_of = {row: table for table in tables for row in table.members}
    texts: list[list[Row] | Table] = []  # wrapped lines
    begun: set[Row] = set()
    for row in ordered:
        if table := table_of.get(row):
            if row not in begun:
                begun.update(table.members)
                texts.append(table)
        elif texts and isinstance(last := texts[-1], list) and _wraps(last, row, figures):
            last.append(row)
        else:
            texts.append([row])
    items: list[list[Row]] = []
    for text in [*texts, None]:
        is_item = isinstance(text, list) and text[0].line.marker is not None
        if items and not (
            is_item and isinstance(text, list) and _goes_on_listing(items[-1][-1], text[0])
        ):
            yield _list(items)
            items = []
        if isinstance(text, Table):
            block, members = _block("table", text.members)
            block.rows = [[_ids(cell) for cell in row] for row in text.cells]
            block.marks += text.rules.strokes if text.rules else ()
            yield block, members
        elif text and is_item:
            items.append(text)
        elif text:
            is_heading = len(text) == 1 < len(ordered) and _stands_out(text[0], size)
            yield _block("heading" if is_heading else "paragraph", text)


def _block(kind: BlockKind, rows: list[Row]) -> tuple[LaidBlock, list[Row]]:
    return LaidBlock(kind, _ids(rows), [mark for row in rows for mark in row.line.marks]), rows


def _ids(rows: Sequence[Row]) -> list[int]:
    return [row.id for row in rows]


def _stands_out(row: Row, size: float) -> bool:
    return row.line.underlined or row.size > _HEADING_SIZE * size


def _wraps(text: Sequence[Row], row: Row, figures: Sequence[Figure]) -> bool:
    last = text[-1]
    if row.above is not last or row.line.marker or (last.line.underlined and len(text) == 1):
        return False
    size = (last.size + row.size) / 2
    if (
        max(last.size, row.size) > 1.55 * min(last.size, row.size)
        and min(len(last.line.strokes), len(row.line.strokes)) > 5
    ):
        return False
    leadings = [a.drop_to(b) for a, b in pairwise(text[-3:])]
    leadings += [row.drop_to(row.below)] if row.below else []
    if leadings and last.drop_to(row) > _PARAGRAPH_GAP * min(leadings):
        return False
    if text[0].line.marker and row.left < text[0].left - _SAME_INDENT * size:
        return False
    if last.width < _SHORTEST_WRAPPED * size:
        return len(text) < 3 and last.drop_to(row) < 2.2 * size and _is_label(last, row, figures)
    margin = max(other.right for other in (*text[-4:], row, row.below or row))
    return margin - last.right < max(_ROOM_FOR_A_WORD * size, 0.2 * last.width)


def _is_label(upper: Row, lower: Row, figures: Sequence[Figure]) -> bool:
    """Whether both lie in a drawing, where a short line wraps for want of room."""
    return any(
        kind == "drawing"
        and box.left < upper.left < upper.right < box.right
        and box.top < upper.level < lower.level < box.bottom
        for kind, _, box, _ in figures
    )


def _goes_on_listing(last: Row, row: Row) -> bool:
    return 0 < last.drop_to(row) < 8 * row.size and last.overlap(row) > -4 * row.size


def _list(items: Sequence[list[Row]]) -> tuple[LaidBlock, list[Row]]:
    block, rows = _block("list", [row for item in items for row in item])
    slack = _SAME_INDENT * usual_size(row.line for row in rows)
    indents: list[float] = []
    for item in items:
        first = item[0]
        while len(indents) > 1 and first.left < (indents[-1] + indents[-2]) / 2:
            indents.pop()
        if not indents or first.left > indents[-1] + slack:
            indents.append(first.left)
        indents[-1] = first.left  # a margin drifts
        block.items.append(LaidItem(_ids(item), len(indents) - 1, first.line.marker or "bullet"))
    return block, rows


def _with_figures(
    placed: Sequence[tuple[LaidBlock, list[Row]]], figures: Sequence[Figure]
) -> list[LaidBlock]:
    """Each figure follows the nearest block that begins above it or beside it."""
    after: dict[int, list[LaidBlock]] = {}
    starts = sorted(
        (
            rows[0].line.box.top,
            index,
            min(r.line.box.left for r in rows),
            max(r.line.box.right for r in rows),
        )
        for index, (_, rows) in enumerate(placed)
    )
    for kind, strokes, box, _ in sorted(figures, key=lambda f: (f.box.top, f.strokes[0].id)):
        end = bisect_right(starts, (box.centre_y if kind != "drawing" else box.top,))
        costs = [
            (max(left - box.right, box.left - right, 0) - top, index)
            for top, index, left, right in starts[max(end - 8, 0) : end]
        ]
        after.setdefault(min(costs, default=(0, -1))[1], []).append(
            LaidBlock(kind, marks=list(strokes))
        )
    blocks = after.get(-1, [])
    for index, (block, _) in enumerate(placed):
        blocks += [block, *after.get(index, ())]
    return blocks
