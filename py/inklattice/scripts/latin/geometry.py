"""How well a label fits the size, shape and position of its ink.

This is what tells "so" from "SO" and a comma from an apostrophe, once the recogniser has scaled
them alike. Scores compare a label's own distribution with that of all words, so that a path gains
nothing by having more units or fewer.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from functools import lru_cache
from typing import Any, NamedTuple

from inklattice.engine.pipeline import Line
from inklattice.ink import box_of
from inklattice.scripts.latin.typography import zone_of

_NEIGHBOURS = 8  # strokes on each side
_THINNEST = 0.15  # of the line's height; a dot or a dash is counted as this thick


class Surroundings(NamedTuple):
    height: float  # of a typical stroke
    middle: float


class Placement(NamedTuple):
    """The first two are None for ink that is alone on its line."""

    size: float | None  # ln(height / the surrounding height)
    position: float | None  # of the middle, below the surrounding middle, in surrounding heights
    shape: float  # ln(width / height)
    height: float
    middle: float


class Spread(NamedTuple):
    mean: float
    deviation: float

    def score(self, value: float) -> float:
        """Student's t with four degrees of freedom, less a constant: hands are full of outliers."""
        distance = (value - self.mean) / self.deviation
        return -2.5 * math.log1p(distance * distance / 4) - math.log(self.deviation)


def surroundings(line: Line, start: int, end: int) -> Surroundings | None:
    strokes = line.strokes
    near = (*strokes[max(start - _NEIGHBOURS, 0) : start], *strokes[end : end + _NEIGHBOURS])
    total = squares = middles = 0.0
    for stroke in near:
        _, top, _, bottom = stroke.box
        height = bottom - top  # also the weight, so that dots and bars do not count
        total += height
        squares += height * height
        middles += height * (top + bottom) / 2
    return Surroundings(squares / total, middles / total) if squares > 0 else None


def profile(label: str) -> str:
    """The class of labels that stand alike on the line, such as "tall deep" for "fly"."""
    top, bottom = zone_of(label)
    upper = "low" if top < 0.5 else "short" if top < 1.4 else "dotted" if top < 1.7 else "tall"
    lower = "raised" if bottom > 0.3 else "level" if bottom > -0.3 else "deep"
    return f"{upper} {lower}" + (" capitals" if len(label) > 1 and label.isupper() else "")


def expected_shape(label: str, widths: Mapping[str, float]) -> float:
    top, bottom = zone_of(label)
    return math.log((sum(widths.get(c, 1.0) for c in label) or 1.0) / (top - bottom))


def pair_errors(
    left: Placement,
    left_zone: tuple[float, float],
    right: Placement,
    right_zone: tuple[float, float],
) -> tuple[float, float]:
    """How far two neighbours are from sharing one x-height, and one baseline."""
    (left_top, left_bottom), (right_top, right_bottom) = left_zone, right_zone
    left_extent, right_extent = left_top - left_bottom, right_top - right_bottom
    x_height = (left.height + right.height) / (left_extent + right_extent)
    drop = (left_top + left_bottom - right_top - right_bottom) / 2
    return (
        math.log(right.height / left.height * left_extent / right_extent),
        (right.middle - left.middle) / x_height - drop,
    )


def place(line: Line, start: int, end: int) -> Placement:
    box = box_of(line.strokes[start:end])
    around = surroundings(line, start, end)
    least = _THINNEST * (around.height if around else box.longer_side) or 1.0
    height = max(box.height, least)
    shape = math.log(max(box.width, least) / height)
    if around is None:
        return Placement(None, None, shape, height, box.centre_y)
    position = max(-1e6, min((box.centre_y - around.middle) / around.height, 1e6))
    return Placement(math.log(height / around.height), position, shape, height, box.centre_y)


class WordGeometry:
    def __init__(self, fitted: Mapping[str, Any]) -> None:
        self._widths: Mapping[str, float] = fitted["widths"]
        self._profiles = {
            name: (Spread(*size), Spread(*position))
            for name, (size, position) in fitted["profiles"].items()
        }
        self._shapes = [Spread(*spread) for spread in fitted["shapes"]]  # by length, from 1
        self._pair_size, self._pair_drop = (Spread(*spread) for spread in fitted["pair"])
        self._expected = lru_cache(2048)(self._expect)
        self._zone = lru_cache(2048)(zone_of)

    place = staticmethod(place)

    def unary(self, placement: Placement, label: str) -> tuple[float, float, float]:
        size, position, shape_error, shape = self._expected(label)
        shape_score = shape_error.score(placement.shape - shape) - shape_error.score(0.0)
        if placement.size is None or placement.position is None:
            return 0.0, shape_score, 0.0
        any_size, any_position = self._profiles["any"]
        return (
            size.score(placement.size) - any_size.score(placement.size),
            shape_score,
            position.score(placement.position) - any_position.score(placement.position),
        )

    def pair(self, left: Placement, left_label: str, right: Placement, right_label: str) -> float:
        size, drop = pair_errors(left, self._zone(left_label), right, self._zone(right_label))
        return self._pair_size.score(size) + self._pair_drop.score(max(-1e6, min(drop, 1e6)))

    def _expect(self, label: str) -> tuple[Spread, Spread, Spread, float]:
        size, position = self._profiles.get(profile(label), self._profiles["any"])
        shape_error = self._shapes[min(len(label), len(self._shapes)) - 1]
        return size, position, shape_error, expected_shape(label, self._widths)
