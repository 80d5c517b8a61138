"""PNG: the ink on white, with smooth edges, at twice its size on a screen."""

from __future__ import annotations

import math
import struct
import zlib
from collections.abc import Iterator, Sequence

from inklattice.formats.drawing import (
    HIGHLIGHTER_OPACITY,
    PIXEL_MM,
    in_layers,
    on_one_sheet,
    rgb,
    runs_of,
)
from inklattice.formats.page import Mark, Page
from inklattice.formats.text import write_text

_SCALE = 2.0
# Viewers refuse larger pictures, so a long note is drawn smaller.
_MOST_PIXELS = 40_000_000
_LONGEST_SIDE = 32_000
_THINNEST_RADIUS = 0.4

_Point = tuple[float, float]


def write_png(pages: Sequence[Page], title: str = "") -> bytes:
    marks, width, height = on_one_sheet(pages)
    scale = min(
        _SCALE, math.sqrt(_MOST_PIXELS / width / height), _LONGEST_SIDE / max(width, height)
    )
    canvas = _Canvas(math.ceil(width * scale), math.ceil(height * scale))
    for mark in in_layers(marks):
        canvas.paint(mark.placed(scale))
    per_metre = round(1000 * scale / PIXEL_MM)
    texts = {b"Title": title.encode("utf-8", "replace"), b"Description": write_text(pages).strip()}
    chunks = [
        (b"IHDR", struct.pack(">II5B", canvas.width, canvas.height, 8, 2, 0, 0, 0)),
        (b"pHYs", struct.pack(">IIB", per_metre, per_metre, 1)),
        *((b"iTXt", key + bytes(5) + text) for key, text in texts.items() if text),
        (b"IDAT", zlib.compress(b"".join(b"\0" + row for row in canvas.rows))),
        (b"IEND", b""),
    ]
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(body)) + kind + body + struct.pack(">I", zlib.crc32(kind + body))
        for kind, body in chunks
    )


class _Canvas:
    def __init__(self, width: int, height: int) -> None:
        self.width, self.height = width, height
        self.rows = [bytearray(b"\xff" * (3 * width)) for _ in range(height)]

    def paint(self, mark: Mark) -> None:
        # One coverage for the whole mark, so that a highlighter does not darken where it overlaps.
        coverage: dict[tuple[int, int], float] = {}
        for width, points in runs_of(mark):
            radius = max(_THINNEST_RADIUS, width / 2)
            for start, end in _segments(points, shortest=max(1.5, radius / 2), longest=8 + radius):
                self._cover(coverage, start, end, radius)
        opacity = HIGHLIGHTER_OPACITY if mark.tool == "highlighter" else 1.0
        red, green, blue = rgb(mark.colour)
        for (x, y), covered in coverage.items():
            row, at, share = self.rows[y], 3 * x, min(1.0, covered) * opacity
            row[at] += round((red - row[at]) * share)
            row[at + 1] += round((green - row[at + 1]) * share)
            row[at + 2] += round((blue - row[at + 2]) * share)

    def _cover(
        self, coverage: dict[tuple[int, int], float], start: _Point, end: _Point, radius: float
    ) -> None:
        """A pixel is covered by how far its centre lies inside the segment's round-capped band."""
        (x0, y0), (x1, y1) = start, end
        dx, dy, reach = x1 - x0, y1 - y0, radius + 0.5
        squared_length = dx * dx + dy * dy or 1.0
        columns = _pixels(x0, x1, reach, self.width)
        for y in _pixels(y0, y1, reach, self.height):
            down = y + 0.5 - y0
            for x in columns:
                right = x + 0.5 - x0
                along = (right * dx + down * dy) / squared_length
                along = 0.0 if along < 0 else 1.0 if along > 1 else along
                covered = reach - math.hypot(right - along * dx, down - along * dy)
                if covered > 0 and covered > coverage.get((x, y), 0):
                    coverage[x, y] = covered


def _pixels(a: float, b: float, reach: float, count: int) -> range:
    return range(max(0, int(min(a, b) - reach)), min(count, int(max(a, b) + reach) + 1))


def _segments(
    points: Sequence[float], shortest: float, longest: float
) -> Iterator[tuple[_Point, _Point]]:
    """The line in pieces of bounded length: crowded points are skipped and long spans are cut."""
    start, *rest = zip(points[0::2], points[1::2], strict=True)
    for number, (x, y) in enumerate(rest, 1):
        length = math.dist(start, (x, y))
        if length >= shortest or number == len(rest):
            for left in range(int(length / longest) + 1, 0, -1):
                end = (start[0] + (x - start[0]) / left, start[1] + (y - start[1]) / left)
                yield start, end
                start = end
