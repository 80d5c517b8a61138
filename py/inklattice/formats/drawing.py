"""How ink looks, for every format that draws it: its size, its layers and its changing width."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from inklattice.formats.page import Mark, Page, box_around
from inklattice.ink import Box

PIXEL_MM = 25.4 / 96
HIGHLIGHTER_OPACITY = 0.4
_PEN_PIXELS = 2.0
_HIGHLIGHTER_PIXELS = 20.0
_WIDEST_PIXELS = 100.0
_WRITING_PIXELS = 32.0  # the height given to tall letters when a file states no unit
_CREDIBLE_WRITING_PIXELS = (2.0, 2000.0)
_MARGIN_PIXELS = 24.0
_PRESSURE_STEPS = 16


def writing_size(marks: Sequence[Mark]) -> float:
    """About the height of a tall letter or of a kanji; 0 if there are only dots."""
    boxes = [mark.box() for mark in marks if mark.tool == "pen"] or [mark.box() for mark in marks]
    if not boxes:
        return 0.0
    # A share of the width counts too, so that 一 or a lone dash has a size.
    sizes = sorted(max(box.height, box.width / 6) for box in boxes)
    return sizes[int(0.85 * len(sizes))] or box_around(marks).longer_side


def in_pixels(page: Page) -> Page:
    """The page in CSS pixels, at its true size if it has one, with a width on every mark."""
    size = writing_size(page.marks)
    scale = (page.unit_mm or 0.0) / PIXEL_MM
    smallest, largest = _CREDIBLE_WRITING_PIXELS
    if not smallest <= size * scale <= largest:
        scale = _WRITING_PIXELS / size if size > 1e-100 else scale or 1.0
    marks = [_with_width(mark.placed(scale)) for mark in page.marks]
    return replace(page, marks=marks, unit_mm=PIXEL_MM)


def _with_width(mark: Mark) -> Mark:
    usual = _HIGHLIGHTER_PIXELS if mark.tool == "highlighter" else _PEN_PIXELS
    return mark._replace(width=usual if mark.width is None else min(mark.width, _WIDEST_PIXELS))


def drawn_box(marks: Sequence[Mark], margin: float = 0.0) -> Box:
    box = box_around(marks)
    reach = margin + max((mark.width or 0.0 for mark in marks), default=0.0)
    return Box(box.left - reach, box.top - reach, box.right + reach, box.bottom + reach)


def on_one_sheet(pages: Sequence[Page]) -> tuple[list[Mark], float, float]:
    """The marks of all pages, one page below another, with the sheet's width and height."""
    marks: list[Mark] = []
    width = height = 0.0
    for page in [in_pixels(page) for page in pages if page.marks]:
        box = drawn_box(page.marks, _MARGIN_PIXELS)
        marks += [mark.placed(1.0, -box.left, height - box.top) for mark in page.marks]
        width, height = max(width, box.width), height + box.height
    return marks, max(width, 2 * _MARGIN_PIXELS), max(height, 2 * _MARGIN_PIXELS)


def in_layers(marks: Sequence[Mark]) -> list[Mark]:
    """The visible marks in the order to paint them: highlighter lies under the writing."""
    return sorted((mark for mark in marks if mark.width), key=lambda m: m.tool != "highlighter")


def runs_of(mark: Mark) -> Iterator[tuple[float, Sequence[float]]]:
    """Stretches of even width, each of at least two points. Round caps join them."""
    width, points = mark.width or 0.0, mark.points
    if len(points) == 2:
        points = [*points, *points]
    if mark.pressures is None or mark.tool != "pen":
        yield width, points
        return
    start = 0
    levels = [
        round(pressure * _PRESSURE_STEPS) for pressure in mark.pressures[1:] or mark.pressures
    ]
    for level, segments in groupby(levels):
        end = start + len(list(segments))
        yield width * (0.5 + level / _PRESSURE_STEPS), points[2 * start : 2 * end + 2]
        start = end


def short(number: float, decimals: int = 2) -> str:
    """A number without an exponent or needless zeros."""
    return f"{number:.{decimals}f}".rstrip("0").rstrip(".")


def rgb(colour: str) -> tuple[int, int, int]:
    red, green, blue = bytes.fromhex(colour[1:])
    return red, green, blue
