"""Strokes and their boxes. Ink has y pointing down and may come in any unit."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from inklattice.errors import InkError

# Areas and squared distances of larger coordinates would overflow.
_LARGEST_COORDINATE = 1e100


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def longer_side(self) -> float:
        return max(self.right - self.left, self.bottom - self.top)

    @property
    def centre_x(self) -> float:
        return (self.left + self.right) / 2

    @property
    def centre_y(self) -> float:
        return (self.top + self.bottom) / 2

    def transposed(self) -> Box:
        """The box with x and y swapped, which turns a column into a row."""
        return Box(self.top, self.left, self.bottom, self.right)


def enclosing(boxes: Iterable[Box]) -> Box:
    """The smallest box around one or more boxes."""
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return Box(min(lefts), min(tops), max(rights), max(bottoms))


def distance(a: Box, b: Box) -> float:
    """The wider of the gaps across and down; zero for boxes that overlap."""
    return max(a.left - b.right, b.left - a.right, a.top - b.bottom, b.top - a.bottom, 0.0)


class Stroke:
    """One pen-down trace. Never changed once made, and compared by identity.

    `id` gives the writing order. `times` is in milliseconds, where the device gave any.
    Caches may key on the object itself; moved ink is a new `Stroke`, perhaps with the old id.
    """

    __slots__ = ("box", "id", "times", "xs", "ys")

    def __init__(
        self,
        id: int,
        xs: Sequence[float],
        ys: Sequence[float],
        times: Sequence[float] | None = None,
    ) -> None:
        self.id = id
        self.xs = xs
        self.ys = ys
        self.times = times
        self.box = Box(min(xs), min(ys), max(xs), max(ys))

    @classmethod
    def from_flat(
        cls, id: int, flat: Sequence[float], times: Sequence[float] | None = None
    ) -> Stroke:
        """Check and wrap `[x0, y0, x1, y1, ...]`."""
        values = _finite_numbers(id, flat)
        if not values:
            raise InkError(f"stroke {id} has no points")
        if len(values) % 2:
            raise InkError(f"stroke {id} has {len(values)} numbers, but x and y come in pairs")
        if times is not None:
            times = _finite_numbers(id, times)
            if 2 * len(times) != len(values):
                raise InkError(f"stroke {id} has {len(values) // 2} points but {len(times)} times")
        return cls(id, values[0::2], values[1::2], times)

    def flat(self) -> list[float]:
        return [value for point in zip(self.xs, self.ys, strict=True) for value in point]

    def __repr__(self) -> str:
        return f"Stroke({self.id}, {len(self.xs)} points, {self.box})"


def _finite_numbers(stroke_id: int, values: Sequence[float]) -> list[float]:
    try:
        if isinstance(values, str | bytes | dict):
            raise TypeError
        # Multiplying first refuses "1", which float() alone would accept.
        numbers = [float(value * 1.0) for value in values]
    except OverflowError:
        numbers = [_LARGEST_COORDINATE]
    except (TypeError, ValueError):
        raise InkError(f"stroke {stroke_id} is not a list of numbers") from None
    if not sum(map(abs, numbers)) < _LARGEST_COORDINATE:
        bad = next((n for n in numbers if not math.isfinite(n)), None)
        cause = "numbers too large to be ink" if bad is None else f"a non-finite number ({bad})"
        raise InkError(f"stroke {stroke_id} holds {cause}")
    return numbers


def writing_order(stroke: Stroke) -> int:
    """A key to sort by."""
    return stroke.id


def box_of(strokes: Iterable[Stroke]) -> Box:
    return enclosing([stroke.box for stroke in strokes])
