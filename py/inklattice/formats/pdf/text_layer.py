"""Lays invisible text over its ink, so that viewers select the right place and find phrases."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from inklattice.formats.drawing import short
from inklattice.formats.page import Mark, TextLine, box_around
from inklattice.formats.pdf.font import ADVANCE, ASCENT, BlankFont
from inklattice.ink import Box, enclosing

# Extractors join words across a narrower gap, and end the line at a wider one. In font sizes.
_NARROWEST_SPACE = 0.25
_WIDEST_SPACE = 0.6
# They drop a letter that lies almost on top of an equal one, taking it for fake bold.
_NARROWEST_LETTER = 0.17
_SMALLEST_SIZE = 8.0  # pixels


class Piece(NamedTuple):
    text: str
    box: Box
    spaced: bool = False  # whether a space follows


class Row(NamedTuple):
    """One line of text with the marks that it stands for."""

    pieces: list[Piece]
    strokes: Sequence[int]
    vertical: bool

    def box(self) -> Box:
        return enclosing(piece.box for piece in self.pieces)


def rows_of(line: TextLine, marks: Sequence[Mark]) -> list[Row]:
    if not line.strokes or not line.text.strip():
        return []
    return _rows_by_unit(line, marks) or _rows_spread_evenly(line, marks)


def _rows_by_unit(line: TextLine, marks: Sequence[Mark]) -> list[Row]:
    """None unless the units spell the text and follow each other on the page."""
    rows: list[tuple[list[Piece], list[int]]] = [([], [])]
    rest = line.text.strip()
    for unit in line.units:
        text = unit.text.strip()
        if not text:
            rows[-1][1].extend(unit.strokes)
            continue
        if not unit.strokes or not rest.startswith(text):
            return []
        after = rest.removeprefix(text)
        rest = after.lstrip()
        separator = after[: len(after) - len(rest)]
        box = box_around(marks[number] for number in unit.strokes)
        rows[-1][0].append(Piece(text, box, bool(separator) and "\n" not in separator))
        rows[-1][1].extend(unit.strokes)
        if "\n" in separator:
            rows.append(([], []))
    if rest:
        return []
    found = [Row(pieces, strokes, line.vertical or _runs_down(pieces)) for pieces, strokes in rows]
    return found if all(map(_in_order, found)) else []


def _runs_down(pieces: list[Piece]) -> bool:
    """Corpora do not mark their columns."""
    first, last = pieces[0].box, pieces[-1].box
    if any(piece.spaced for piece in pieces):
        return False
    return last.centre_y - first.centre_y > max(abs(last.centre_x - first.centre_x), first.height)


def _in_order(row: Row) -> bool:
    centres = [_along(piece.box, row.vertical).centre_x for piece in row.pieces]
    return all(a < b for a, b in pairwise(centres))


def _rows_spread_evenly(line: TextLine, marks: Sequence[Mark]) -> list[Row]:
    box = box_around(marks[number] for number in line.strokes)
    texts = [" ".join(text.split()) for text in line.text.splitlines() if text.strip()]
    if line.vertical:
        return [Row([Piece(" ".join(texts), box)], line.strokes, True)]
    height = max(box.height / len(texts), _SMALLEST_SIZE)
    tops = [box.top + number * height for number in range(len(texts))]
    return [
        Row([Piece(text, box._replace(top=top, bottom=top + height))], line.strokes, False)
        for text, top in zip(texts, tops, strict=True)
    ]


def _along(box: Box, vertical: bool) -> Box:
    return box.transposed() if vertical else box


def text_operators(row: Row, font: BlankFont) -> Iterator[str]:
    """Draws the row, on a page whose y points down. A column is a row turned clockwise."""
    box = _along(row.box(), row.vertical)
    letters = sum(len(piece.text) + piece.spaced for piece in row.pieces)
    length = max(box.width, _SMALLEST_SIZE)
    size = min(max(box.height, _SMALLEST_SIZE), length / letters / (2 * _NARROWEST_LETTER))
    spans = list(_spans(row, size))
    squeeze = min(1.0, length / (spans[-1][2] - box.left))  # text past the paper's edge is lost
    above = (ASCENT / 1000 - 0.5) * size
    yield f"BT 3 Tr /Blank {short(size, 4)} Tf"
    for text, *edges in spans:
        start, end = (box.left + (edge - box.left) * squeeze for edge in edges)
        if row.vertical:
            matrix = f"0 1 1 0 {short(box.centre_y - above)} {short(start)}"
        else:
            matrix = f"1 0 0 -1 {short(start)} {short(box.centre_y + above)}"
        stretch = 100 * (end - start) / (len(text) * size * ADVANCE / 1000)
        yield f"{matrix} Tm {short(stretch, 3)} Tz {font.string(text)} Tj"
    yield "ET"


def _spans(row: Row, size: float) -> Iterator[tuple[str, float, float]]:
    """Each piece and space with its stretch of the line. They touch, as gaps read as spaces."""
    boxes = [_along(piece.box, row.vertical) for piece in row.pieces]
    start = boxes[0].left
    for piece, box, following in zip(row.pieces, boxes, [*boxes[1:], None], strict=True):
        end, space = box.right, 0.0
        if following:
            gap = following.left - box.right
            if piece.spaced:
                space = min(max(gap, _NARROWEST_SPACE * size), _WIDEST_SPACE * size)
            end += (gap - space) / 2
        end = max(end, start + _NARROWEST_LETTER * size * len(piece.text))
        yield piece.text, start, end
        if space:
            yield " ", end, end + space
        start = end + space
