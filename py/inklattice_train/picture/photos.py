"""Renders ink as a picture that a user might bring, for measuring and for tests.

It shares no code with the renderer that the model is trained on.
"""

from __future__ import annotations

import io
from collections.abc import Sequence
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
from PIL import Image, ImageDraw, ImageFilter

from inklattice.picture.bitmap import Bitmap, Path

# "clean": black on white. "scan": grey paper, a thick or a faint pen, grain and JPEG.
# "photo": a scan with a shadow and ruled lines, and sometimes light on dark.
Look: TypeAlias = Literal["clean", "scan", "photo"]

_OVERSAMPLING = 3


class Photo(NamedTuple):
    image: Image.Image
    paths: list[Path]  # the true strokes, in its pixels

    def bitmap(self) -> Bitmap:
        return Bitmap(self.image.width, self.image.height, self.image.tobytes())


def photograph(
    strokes: Sequence[Sequence[float]],
    look: Look,
    random: np.random.Generator,
    character_size: float | None = None,
) -> Photo:
    """`character_size` is in the ink's unit; without it, the ink is one character."""
    lines = [np.reshape(stroke, (-1, 2)).astype(float) for stroke in strokes]
    low, high = np.concatenate(lines).min(0), np.concatenate(lines).max(0)
    size = random.uniform(80, 130)
    scale = size / max(character_size or (high - low).max(), 1e-9)
    margin = size * random.uniform(0.15, 0.3)
    extent = np.maximum((high - low) * scale, size) + 2 * margin
    lines = [(line - (low + high) / 2) * scale + extent / 2 for line in lines]
    paths = [[(x, y) for x, y in line.tolist()] for line in lines]

    pen, contrast = size * random.uniform(0.025, 0.05), 1.0
    if look != "clean":
        thick = random.random() < 0.5
        pen = size * (random.uniform(0.055, 0.085) if thick else random.uniform(0.015, 0.03))
        contrast = random.uniform(0.7, 0.9) if thick else random.uniform(0.25, 0.45)
    ink = _draw(paths, int(extent[0]), int(extent[1]), pen)
    if look == "clean":
        return Photo(Image.fromarray((255 - 255 * ink).astype(np.uint8)), paths)

    y, x = np.indices(ink.shape) / size
    shade = 1 - contrast * ink
    light = random.uniform(165, 225) * (1 + 0.04 * np.sin(x + y + random.uniform(0, 6)))
    if look == "photo":
        slanted = y + random.uniform(-0.04, 0.04) * x + random.random()
        pitch = random.uniform(0.6, 1.3)
        rules = np.clip(1.2 - np.abs(slanted % pitch - pitch / 2) * size, 0, 1)
        shade = np.minimum(shade, 1 - rules * contrast * random.uniform(0.3, 0.7))
        if random.random() < 0.2:
            shade = 1.2 - shade
        turn = random.uniform(0, 2 * np.pi)
        edge = (x - x.mean()) * np.cos(turn) + (y - y.mean()) * np.sin(turn)
        light *= 1 - random.uniform(0.1, 0.22) * (1 + np.tanh(edge * random.uniform(2, 15)))
    page = Image.fromarray(np.clip(light * shade, 0, 255).astype(np.uint8))
    blurred = np.asarray(page.filter(ImageFilter.GaussianBlur(random.uniform(0.3, 0.9))))
    grainy = blurred + random.normal(0, random.uniform(1, 5), ink.shape)
    compressed = io.BytesIO()
    quality = int(random.integers(40, 85))
    Image.fromarray(np.clip(grainy, 0, 255).astype(np.uint8)).save(
        compressed, "JPEG", quality=quality
    )
    return Photo(Image.open(compressed), paths)


def _draw(paths: list[Path], width: int, height: int, pen: float) -> np.typing.NDArray[np.float64]:
    canvas = Image.new("L", (width * _OVERSAMPLING, height * _OVERSAMPLING))
    draw = ImageDraw.Draw(canvas)
    radius = pen * _OVERSAMPLING / 2
    for path in paths:
        points = [(x * _OVERSAMPLING, y * _OVERSAMPLING) for x, y in path]
        draw.line(points, 255, round(2 * radius))
        for point in points:
            draw.circle(point, radius - 0.5, 255)
    return np.asarray(canvas.reduce(_OVERSAMPLING), np.float64) / 255.0
