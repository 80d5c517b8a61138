"""How ink looks, for every format that draws it: its size, its layers and its changing width."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from inklattice.formats.page import Mark, Page, box_around
from inklattice.ink import Box

PIXEL_MM = 25.4 / 96
HIGHLIGHTER_OPACITY = 0.38
_PEN_PIXELS = 2.0
_HIGHLIGHTER_PIXELS = 20.0
_WIDEST_PIXELS = 100.0
_WIDEST_ERASER_PIXELS = 400.0
_WRITING_PIXELS = 32.0  # the height given to tall letters when a file states no unit
_CREDIBLE_WRITING_PIXELS = (2.0, 2000.0)
_MARGIN_PIXELS = 24.0
_PRESSURE_STEPS = 12
_LONGEST_CHORD = 4.0  # pixels; a longer step between points is drawn as a curve
_CORNER_COSINE = 0.26  # a sharper turn is one that the writer meant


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
    widest = _WIDEST_ERASER_PIXELS if mark.tool == "eraser" else _WIDEST_PIXELS
    return mark._replace(width=usual if mark.width is None else min(mark.width, widest))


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


def runs_of(mark: Mark) -> Iterator[tuple[float, list[float]]]:
    """Stretches of even width, each of at least two points. Round caps join them."""
    points = list(map(complex, mark.points[0::2], mark.points[1::2]))
    pressures = mark.pressures if mark.pressures and mark.tool == "pen" else [0.5] * len(points)
    levels = [round(pressure * _PRESSURE_STEPS) for pressure in pressures[1:] or pressures]
    points = [points[0], *points, points[-1], points[-1]]  # every segment has two neighbours
    for level, segments in groupby(range(len(levels)), levels.__getitem__):
        numbers = list(segments)
        run = [points[numbers[0] + 1]]
        for number in numbers:
            run += _curve(*points[number : number + 4])
        width = (mark.width or 0.0) * (0.5 + level / _PRESSURE_STEPS)
        yield width, [value for point in run for value in (point.real, point.imag)]


def _curve(previous: complex, start: complex, end: complex, following: complex) -> list[complex]:
    """Points after `start` on the curve that the notebook draws, so that sparse ink is round."""
    steps = min(8, math.ceil(abs(end - start) / _LONGEST_CHORD))
    out, back = _handle(previous, start, end), _handle(following, end, start)
    if steps < 2 or (out == start and back == end):
        return [end]
    return [
        (1 - t) ** 3 * start + 3 * t * (1 - t) * ((1 - t) * out + t * back) + t**3 * end
        for t in (step / steps for step in range(1, steps + 1))
    ]


def _handle(previous: complex, here: complex, following: complex) -> complex:
    before, after = abs(here - previous), abs(following - here)
    if not before or not after:
        return here
    arriving, leaving = (here - previous) / before, (following - here) / after
    if (arriving * leaving.conjugate()).real < _CORNER_COSINE:
        return here
    return here + (arriving + leaving) * min(after, 2 * before) / 6


def short(number: float, decimals: int = 2) -> str:
    """A number without an exponent or needless zeros."""
    return f"{number:.{decimals}f}".rstrip("0").rstrip(".")


def rgb(colour: str) -> tuple[int, int, int]:
    red, green, blue = bytes.fromhex(colour[1:])
    return red, green, blue
