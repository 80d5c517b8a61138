"""Colours as files give them, and ink from dark paper as it can be read on white."""

from __future__ import annotations

import colorsys
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from inklattice.formats.page import Page

WHITE = "#ffffff"
_DARK_PAPER = 0.45
_PALE_INK = 0.85
_PALEST_LEGIBLE = 0.5
_TELLING_SHARE = 0.25  # nobody writes this much of a page in what cannot be seen


def from_shares(channels: Sequence[float]) -> str:
    """Red, green and blue, each from 0 to 1."""
    return "#" + "".join(f"{round(255 * min(1.0, max(0.0, each))):02x}" for each in channels)


def is_dark(paper: str) -> bool:
    return _brightness(paper) < _DARK_PAPER


def is_pale(colour: str) -> bool:
    return _brightness(colour) > _PALE_INK


def on_white(page: Page, paper: str | None = None) -> Page:
    """Darkens the light pens of a page whose paper is dark, by the file's word or by its ink."""
    pens = [mark.colour for mark in page.marks if mark.tool == "pen"]
    if not (paper and is_dark(paper)) and sum(map(is_pale, pens)) <= _TELLING_SHARE * len(pens):
        return page
    marks = [m._replace(colour=_darkened(m.colour)) if m.tool == "pen" else m for m in page.marks]
    return replace(page, marks=marks)


def _shares(colour: str) -> list[float]:
    return [channel / 255 for channel in bytes.fromhex(colour[1:])]


@lru_cache(256)
def _brightness(colour: str) -> float:
    red, green, blue = _shares(colour)
    return 0.299 * red + 0.587 * green + 0.114 * blue


@lru_cache(256)
def _darkened(colour: str) -> str:
    """White becomes black, and a colour keeps its hue."""
    if _brightness(colour) <= _PALEST_LEGIBLE:
        return colour
    hue, lightness, saturation = colorsys.rgb_to_hls(*_shares(colour))
    mirrored = from_shares(colorsys.hls_to_rgb(hue, min(lightness, 1 - lightness), saturation))
    dimming = _PALEST_LEGIBLE / max(_brightness(mirrored), _PALEST_LEGIBLE)
    return from_shares([share * dimming for share in _shares(mirrored)])
