"""Excalidraw's freehand strokes, also in the Markdown files of its Obsidian plugin."""

from __future__ import annotations

import cmath
import re
import string
from typing import Any

from inklattice.errors import InkError
from inklattice.formats.apps.parsing import drawn, expecting
from inklattice.formats.apps.paths import bounds
from inklattice.formats.colours import on_white
from inklattice.formats.css import css_colour
from inklattice.formats.drawing import PIXEL_MM
from inklattice.formats.jsonink import parse_json
from inklattice.formats.limits import Allowance
from inklattice.formats.page import Page

_DRAWING = re.compile(r"^#+ Drawing\s+```(compressed-)?json\s", re.MULTILINE)
_BASE64 = string.ascii_uppercase + string.ascii_lowercase + string.digits + "+/"
_BITS = {ord(letter): f"{value:06b}" for value, letter in enumerate(_BASE64)}
_DRAWN_WIDTH = 3  # about this many times the nominal one
_NARROWEST_HIGHLIGHTER = 6


def read_excalidraw(text: str, allowance: Allowance) -> list[Page]:
    allowance.page()
    marks = []
    with expecting("Excalidraw"):
        scene = parse_json(text if text.lstrip().startswith("{") else _embedded(text, allowance))
        for element in scene["elements"]:
            if element["type"] != "freedraw" or element.get("isDeleted") or not element["points"]:
                continue
            colour, opacity = css_colour(element.get("strokeColor"))
            opacity *= element.get("opacity", 100) / 100
            width = _DRAWN_WIDTH * float(element.get("strokeWidth", 1))
            marker = opacity < 0.7 and width >= _NARROWEST_HIGHLIGHTER
            if opacity > 0:
                marks.append(
                    drawn(
                        _points(element),
                        [width],
                        "highlighter" if marker else "pen",
                        colour,
                        allowance,
                    )
                )
        paper, _ = css_colour(scene.get("appState", {}).get("viewBackgroundColor", "white"))
    return [on_white(Page(marks, unit_mm=PIXEL_MM), paper)]


def _points(element: Any) -> list[complex]:
    """An element turns about the centre of its box."""
    points = [complex(*point[:2]) for point in element["points"]]
    box, turn = bounds(points), cmath.rect(1, element.get("angle", 0))
    centre, origin = complex(box.centre_x, box.centre_y), complex(element["x"], element["y"])
    return [origin + centre + (point - centre) * turn for point in points]


def _embedded(markdown: str, allowance: Allowance) -> str:
    heading = _DRAWING.search(markdown.replace("\r", "\n"))
    end = markdown.rfind("```")
    if not heading or end < heading.end():
        raise InkError("cut off: an Excalidraw note without a whole drawing")
    body = markdown[heading.end() : end]
    return _decompressed(body.partition("```")[0], allowance) if heading[1] else body


def _decompressed(packed: str, allowance: Allowance) -> str:
    """lz-string's base 64 form: LZW over UTF-16, in which new characters are spelt out."""
    allowance.blocks(len(packed) // 8)
    bits = "".join(packed.split()).rstrip("=").translate(_BITS)
    at = 0

    def number(width: int) -> int:
        nonlocal at
        at += width
        if at > len(bits):
            raise InkError("cut off: the compressed drawing ends early")
        return int(bits[at - width : at][::-1], 2)

    phrases = ["", "", ""]  # codes 0 and 1 spell a character, and 2 is the end
    output: list[str] = []
    while (code := number(len(phrases).bit_length())) != 2:
        if code < 2:
            phrases.append(chr(number(16 if code else 8)))
            code = len(phrases) - 1
        phrase = output[-1] + output[-1][0] if code == len(phrases) else phrases[code]
        allowance.unpack(len(phrase))
        if output:
            phrases.append(output[-1] + phrase[0])
        output.append(phrase)
    return "".join(output)
