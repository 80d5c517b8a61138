"""Xournal++ (.xopp) and Xournal (.xoj). Typed text, images and backgrounds are not ink."""

from __future__ import annotations

import re
from array import array
from xml.etree.ElementTree import Element

from inklattice.errors import InkError
from inklattice.formats.limits import POINTS_PER_PAGE, Allowance
from inklattice.formats.page import BLACK, Mark, Page, Tool, check_finite, positive_number

_POINT_MM = 25.4 / 72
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
                if values:
                    marks.append(_mark(stroke, values))
            except InkError as error:
                raise InkError(f"page {page_number}: stroke {number} {error}") from None
        pages.append(Page(marks, unit_mm=_POINT_MM))
    if not pages:
        raise InkError("a Xournal file with no pages")
    return pages


def _mark(stroke: Element, values: list[str]) -> Mark:
    try:
        points = array("d", map(float, values))
    except ValueError:
        raise InkError("is not a list of numbers") from None
    if len(points) % 2:
        raise InkError(f"has {len(points)} numbers, but x and y come in pairs")
    check_finite(points)
    name = stroke.get("color", "").lower()
    colour = name[:7] if _COLOUR.match(name) else _NAMED_COLOURS.get(name, BLACK)
    # The pen's width comes first, then the drawn width of each segment.
    count = len(points) // 2
    first, *drawn = _numbers(stroke.get("width", ""), most=count + 1) or [""]
    width, pressures = positive_number(first), None
    if width and len(drawn) >= max(1, count - 1):
        widths = [positive_number(value) or 0.0 for value in (*drawn, drawn[-1])[:count]]
        pressures = array("d", [min(1.0, each / width) for each in widths])
    return Mark(points, _TOOLS.get(stroke.get("tool"), "pen"), colour, width, pressures)


def _numbers(text: str, most: int) -> list[str]:
    # Old versions wrote decimal commas in some locales.
    return text.replace(",", ".").split(maxsplit=most)
