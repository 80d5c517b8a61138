"""Cuts a long page of ink into sheets, between its lines."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from inklattice.formats.drawing import drawn_box
from inklattice.formats.page import Page
from inklattice.formats.pdf.text_layer import Row, rows_of
from inklattice.ink import Box, enclosing


class Block(NamedTuple):
    """What must stay together: a line with its ink, or a mark that belongs to no line."""

    box: Box
    strokes: list[int]
    rows: list[tuple[int, Row]]  # each with its place in the reading order


def blocks_of(page: Page) -> list[Block]:
    """From the top of the page down."""
    blocks = []
    free = set(range(len(page.marks)))
    rows = [row for line in page.lines for row in rows_of(line, page.marks)]
    for place, row in enumerate(rows):
        strokes = sorted(free.intersection(row.strokes))
        free.difference_update(strokes)
        boxes = [row.box(), *(drawn_box([page.marks[number]]) for number in strokes)]
        blocks.append(Block(enclosing(boxes), strokes, [(place, row)]))
    blocks += [Block(drawn_box([page.marks[number]]), [number], []) for number in sorted(free)]
    return sorted(blocks, key=lambda block: block.box.centre_y)


def sheets_of(blocks: list[Block], height: float) -> Iterator[list[Block]]:
    """At least one sheet. It is taller than `height` only for a block that is."""
    start = 0
    while True:
        end = _end_of_sheet(blocks, start, height)
        yield blocks[start:end]
        if end == len(blocks):
            return
        start = end


def _end_of_sheet(blocks: list[Block], start: int, height: float) -> int:
    bottoms: list[float] = []  # of the sheet, were it to end after each block that fits
    top, bottom = float("inf"), float("-inf")
    for index in range(start, len(blocks)):
        box = blocks[index].box
        top, bottom = min(top, box.top), max(bottom, box.bottom)
        if blocks[index].rows:
            height = max(height, box.height)  # a long column keeps its neighbours beside it
        if bottom - top > height:
            if not bottoms:
                return start + 1
            break
        bottoms.append(bottom)
    else:
        return len(blocks)
    # Go back to the widest gap near the foot, so that a highlight or an unread word stays whole.
    end = start + len(bottoms)
    next_top = min(block.box.top for block in blocks[end : end + len(bottoms)])
    gaps = {end: next_top - bottoms[-1]}
    for cut in range(end - 1, start, -1):
        next_top = min(next_top, blocks[cut].box.top)
        if gaps[cut + 1] > 0 or next_top < top + 0.7 * height:
            break
        gaps[cut] = next_top - bottoms[cut - start - 1]
    return max(gaps, key=gaps.__getitem__)
