"""SVG: the ink on white, with its text as the description that screen readers speak."""

from __future__ import annotations

from collections.abc import Sequence

from inklattice.formats.drawing import HIGHLIGHTER_OPACITY, in_layers, on_one_sheet, runs_of, short
from inklattice.formats.page import Mark, Page
from inklattice.formats.text import write_text, xml_text


def write_svg(pages: Sequence[Page], title: str = "") -> bytes:
    marks, *size = on_one_sheet(pages)
    width, height = map(short, size)
    parts = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        f'<svg xmlns="http://www.w3.org/2000/svg" role="img" width="{width}" height="{height}"'
        f' viewBox="0 0 {width} {height}">',
        f"<title>{xml_text(title)}</title>",
        f"<desc>{xml_text(write_text(pages).decode().strip())}</desc>",
        f'<rect width="{width}" height="{height}" fill="#ffffff"/>',
        '<g fill="none" stroke-linecap="round" stroke-linejoin="round">',
        *map(_group, in_layers(marks)),
        "</g>",
        "</svg>\n",
    ]
    return "\n".join(parts).encode()


def _group(mark: Mark) -> str:
    opacity = f' opacity="{HIGHLIGHTER_OPACITY}"' if mark.tool == "highlighter" else ""
    paths = "".join(
        f'<path stroke-width="{short(width)}" d="M{" ".join(map(short, points))}"/>'
        for width, points in runs_of(mark)
    )
    return f'<g stroke="{mark.colour}"{opacity}>{paths}</g>'
