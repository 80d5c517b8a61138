"""Size and place within the pad, which tell 、 from a stroke of the character under it."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from inklattice.engine.pipeline import Line
from inklattice.ink import Box, Stroke, box_of
from inklattice.scripts.han.kinds import kind_of

_NEIGHBOURS = 24  # strokes on each side that show where, and how large, the writer writes
_TRIMMED_SHARE = 0.08  # of those strokes may stick out
_THINNEST = 0.08  # of the writing area; it stands in for the size of a dot
_SURPRISE = 0.02  # the chance that a measure says nothing of its label
# Ink that spans less of a known pad is taken for a mark, not for the writer's whole area.
_LEAST_SHARE_OF_PAD = 0.3


class Placement(NamedTuple):
    log_size: float
    log_aspect: float
    x: float
    y: float


def place(strokes: Sequence[Stroke], start: int, end: int, pad: Box | None = None) -> Placement:
    near = [stroke.box for stroke in strokes[max(start - _NEIGHBOURS, 0) : end + _NEIGHBOURS]]
    lefts, tops, rights, bottoms = map(sorted, zip(*near, strict=True))
    out = int(_TRIMMED_SHARE * len(near))
    area = Box(lefts[out], tops[out], rights[-1 - out], bottoms[-1 - out])
    if pad and area.longer_side < _LEAST_SHARE_OF_PAD * min(pad.width, pad.height):
        area = pad
    box, side = box_of(strokes[start:end]), area.longer_side
    if pad and area is pad:
        side = 0.7 * min(pad.width, pad.height)
    if side <= 0:
        return Placement(math.log(_THINNEST), 0.0, 0.0, 0.0)
    width, height = box.width / side + _THINNEST, box.height / side + _THINNEST
    return Placement(
        math.log(max(width, height)),
        math.log(width / height),
        (box.centre_x - area.centre_x) / side,
        (box.centre_y - area.centre_y) / side,
    )


class PadGeometry:
    """`table` gives a label, a kind of label, or "any": a mean and a deviation for each measure."""

    def __init__(self, table: Mapping[str, Sequence[Sequence[float]]], pad: Box | None = None):
        self._table = table
        self._pad = pad

    def within(self, pad: Box) -> PadGeometry:
        return PadGeometry(self._table, pad)

    def place(self, line: Line, start: int, end: int) -> Placement:
        return place(line.strokes, start, end, self._pad)

    def unary(self, placement: Placement, label: str) -> tuple[float, float, float]:
        usual = self._table["any"]
        own = self._table.get(label) or self._table.get(kind_of(label), usual)
        size, shape, x, y = (
            math.log(_density(value, *of_label) * of_any[1] + _SURPRISE)
            for value, of_label, of_any in zip(placement, own, usual, strict=True)
        )
        return size, shape, x + y

    def pair(self, left: Placement, left_label: str, right: Placement, right_label: str) -> float:
        return 0.0


def _density(value: float, mean: float, deviation: float) -> float:
    return math.exp(-0.5 * ((value - mean) / deviation) ** 2) / deviation
