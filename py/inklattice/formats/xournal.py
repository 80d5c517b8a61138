"""Xournal++ (.xopp) and Xournal (.xoj). Typed text, images and backgrounds are not ink."""

from __future__ import annotations

import re
from array import array
from itertools import groupby
from xml.etree.ElementTree import Element

from inklattice.errors import InkError
from inklattice.formats.colours import on_white
from inklattice.formats.limits import POINTS_PER_PAGE, Allowance
from inklattice.formats.page import (
    BLACK,
    POINT_MM,
    Mark,
    Page,
    Tool,
    check_finite,
    positive_number,
    with_widths,
)

_TOOLS: dict[str | None, Tool] = {"highlighter": "highlighter", "eraser": "eraser"}
_COLOUR = re.compile(r"#[0-9a-f]{6}")
_NAMED_COLOURS = {
    "blue": "#3333cc",
    "red": "#ff0000",
    "green": "#008000",
    "gray": "#808080",
    "lightblue": "#00c0ff",
    "lightgreen": "#00ff00",
    "magenta": "#ff00ff",
    "orange": "#ff8000",
    "yellow": "#ffff00",
    "white": "#ffffff",
}


def read_xournal(root: Element, allowance: Allowance) -> list[Page]:
    pages = []
    for page_number, page in enumerate(root.findall("page"), 1):
        allowance.page()
        strokes = list(page.iter("stroke"))
        allowance.ink(len(strokes), 0)
        marks = []
        for number, stroke in enumerate(strokes):
            values = _numbers(stroke.text or "", most=2 * POINTS_PER_PAGE + 2)
            allowance.ink(0, len(values) // 2)
            try:
                pieces = _marks(stroke, values)
            except InkError as error:
                raise InkError(f"page {page_number}: stroke {number} {error}") from None
            allowance.ink(len(pieces[1:]), 0)
            marks += pieces
        background = page.find("background[@type='solid']")
        # Backgrounds have names of their own, and all of those are light.
        paper = None if background is None else _COLOUR.match(background.get("color", "").lower())
        pages.append(on_white(Page(marks, unit_mm=POINT_MM), paper[0] if paper else None))
    if not pages:
        raise InkError("a Xournal file with no pages")
    return pages


def _marks(stroke: Element, values: list[str]) -> list[Mark]:
    """What Xournal++ draws of a stroke, which it mends as it loads the file."""
    try:
        points = array("d", map(float, values))
    except ValueError:
        raise InkError("is not a list of numbers") from None
    del points[len(points) // 2 * 2 :]
    check_finite(points)
    name = stroke.get("color", "").lower()
    colour = name[:7] if _COLOUR.match(name) else _NAMED_COLOURS.get(name, BLACK)
    # The pen's width comes first, then the drawn width of each segment.
    count = len(points) // 2
    first, *drawn = _numbers(stroke.get("width", ""), most=count + 1) or [""]
    mark = Mark(points, _TOOLS.get(stroke.get("tool"), "pen"), colour, positive_number(first))
    if count < 2 or not drawn:
        return [mark] if count > 1 else []
    widths = [positive_number(value) or 0.0 for value in drawn[: count - 1]]
    marks = []
    for visible, segments in groupby(range(len(widths)), lambda segment: widths[segment] > 0):
        if visible:
            run = list(segments)
            piece = mark._replace(points=points[2 * run[0] : 2 * run[-1] + 4])
            # A point has the width of the segment that ends at it.
            marks.append(with_widths(piece, [widths[segment] for segment in (run[0], *run)]))
    return marks


def _numbers(text: str, most: int) -> list[str]:
    # Old versions wrote decimal commas in some locales.
    return text.replace(",", ".").split(maxsplit=most)
