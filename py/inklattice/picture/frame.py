"""One character's ink, centred and scaled into the square that the networks see."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from inklattice.ink import Box
from inklattice.picture.bitmap import Bitmap, Mask, Path, box_of_runs

# In pixels of the frame.
SIDE = 64
INK_SIDE = 60
THINNEST_PEN = 1.5
THICKEST_PEN = 6.0

DETAIL = 2  # the skeleton and the fit use a frame this many times finer
INK_LEVEL = 128


class Ink(NamedTuple):
    """A cleaned picture: 0 is paper, and `INK_LEVEL` or more is ink."""

    darkness: Bitmap
    pen_width: float

    def mask(self) -> Mask:
        return self.darkness.at_least(INK_LEVEL)


@dataclass(frozen=True)
class Frame:
    picture: Bitmap  # SIDE x SIDE
    detail: Ink  # DETAIL times as wide and as high
    window: Box  # what the frame shows of the picture that it was cut from

    @classmethod
    def around(cls, ink: Ink) -> Frame:
        mask = ink.mask()
        box = box_of_runs(mask.runs())
        # A dot or a short dash stays small, or it would be one blot.
        pixel = max(box.longer_side / INK_SIDE, ink.pen_width / THICKEST_PEN)
        darkness, pen_width = ink
        if (missing := round((THINNEST_PEN * pixel - pen_width) / 2)) > 0:
            darkness, pen_width = mask.grown(missing).bitmap(), pen_width + 2 * missing
        x, y, reach = box.centre_x, box.centre_y, pixel * SIDE / 2
        window = Box(x - reach, y - reach, x + reach, y + reach)
        fine = SIDE * DETAIL
        detail = darkness.resampled(window, fine, fine)
        picture = detail.resampled(Box(0, 0, fine, fine), SIDE, SIDE)
        return cls(picture, Ink(detail, pen_width / pixel * DETAIL), window)

    @property
    def pen_width(self) -> float:
        return self.detail.pen_width / DETAIL

    def to_picture(self, detail_paths: list[Path]) -> list[Path]:
        left, top, scale = self.window.left, self.window.top, self.window.width / (SIDE * DETAIL)
        return [[(left + x * scale, top + y * scale) for x, y in path] for path in detail_paths]
