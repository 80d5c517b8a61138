"""The quick segmenter: a small network that says whether a stroke begins a new character.

`web/src/pad/segmenter.ts` computes the same for the display, without waiting for the worker.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import lru_cache
from operator import mul
from typing import Any

from inklattice.engine.pipeline import Line
from inklattice.inference import Steps
from inklattice.ink import Box, Stroke, box_of, enclosing

LOOK_BACK = 16  # strokes "at hand", whose box the features are measured in
LOOK_AHEAD = 3
PAPER_FEATURES = 20
_ABSENT = [-1.0] * 4


def features(before: Sequence[Stroke], stroke: Stroke, after: Sequence[Stroke]) -> list[float]:
    """From -1 to 1. The first `PAPER_FEATURES` are those of Zou et al."""
    frame = box_of([*before, stroke, *after])
    centre_x, centre_y = frame.centre_x, frame.centre_y
    # A floor on each side keeps a lone 一 from being stretched to a square.
    half_width = max(frame.width, 0.3 * frame.height) / 2 or 1.0
    half_height = max(frame.height, 0.3 * frame.width) / 2 or 1.0

    def point(x: float, y: float) -> list[float]:
        return [(x - centre_x) / half_width, (y - centre_y) / half_height]

    def corners(box: Box) -> list[float]:
        return point(box.left, box.top) + point(box.right, box.bottom)

    def around(strokes: Sequence[Stroke]) -> list[float]:
        return corners(enclosing(s.box for s in strokes)) if strokes else _ABSENT

    def middle(stroke: Stroke) -> list[float]:
        return point(stroke.box.centre_x, stroke.box.centre_y)

    previous = before[-1]
    return [
        *corners(previous.box),
        *corners(stroke.box),
        *around(after[:1]),
        *point(stroke.xs[0], stroke.ys[0]),
        *middle(stroke),
        *point(previous.xs[-1], previous.ys[-1]),
        *middle(previous),
        # Beyond the paper: the strokes' other ends, and how full the pad is on either side.
        *point(stroke.xs[-1], stroke.ys[-1]),
        *point(previous.xs[0], previous.ys[0]),
        *around(before[-2:-1]),
        *around(before[-3:-2]),
        *around(before[-4:]),
        *around(before[-7:]),
        *around(after[1:2]),
        *around(after[2:3]),
        2 * len(before) / LOOK_BACK - 1,
        2 * len(after) / LOOK_AHEAD - 1,
        half_width / (half_width + half_height) * 2 - 1,
    ]


def window(
    strokes: Sequence[Stroke], index: int, ahead: int = LOOK_AHEAD
) -> tuple[tuple[Stroke, ...], Stroke, tuple[Stroke, ...]]:
    """The arguments of `features` for one stroke."""
    before = tuple(strokes[max(index - LOOK_BACK, 0) : index])
    return before, strokes[index], tuple(strokes[index + 1 : index + 1 + ahead])


class QuickSegmenter:
    def __init__(self, layers: Sequence[dict[str, Any]]) -> None:
        self._layers = [list(zip(la["weights"], la["biases"], strict=True)) for la in layers]
        self.probability = lru_cache(256)(self._probability)

    def _probability(
        self, before: Sequence[Stroke], stroke: Stroke, after: Sequence[Stroke]
    ) -> float:
        values = features(before, stroke, after)
        *hidden, ((weights, bias),) = self._layers
        for layer in hidden:
            values = [max(sum(map(mul, row, values), offset), 0.0) for row, offset in layer]
        return 0.5 + 0.5 * math.tanh(sum(map(mul, weights, values), bias) / 2)

    def boundaries(self, line: Line, start: int) -> Steps[list[float]]:
        yield from ()
        strokes = line.strokes
        return [self.probability(*window(strokes, i)) for i in range(start, len(strokes))]
