"""Xournal++ (.xopp) and Xournal (.xoj). Typed text, images and backgrounds are not ink."""

from __future__ import annotations

import re
from array import array
from xml.etree.ElementTree import Element

from inklattice.errors import InkError
from inklattice.formats.limits import Allowance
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
        strokes = [(stroke, (stroke.text or "").strip()) for stroke in page.iter("stroke")]
        separators = sum(text.count(space) for _, text in strokes for space in " \t\n")
        allowance.ink(len(strokes), separators // 2)
        marks = []
        for number, (stroke, text) in enumerate(strokes):
            try:
                if text:
                    marks.append(_mark(stroke, text))
            except InkError as error:
                raise InkError(f"page {page_number}: stroke {number} {error}") from None
        pages.append(Page(marks, unit_mm=_POINT_MM))
    if not pages:
        raise InkError("a Xournal file with no pages")
    return pages


def _mark(stroke: Element, text: str) -> Mark:
    try:
        points = array("d", map(float, _numbers(text)))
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


def _numbers(text: str, most: int = -1) -> list[str]:
    # Old versions wrote decimal commas in some locales.
    return text.replace(",", ".").split(maxsplit=most)
