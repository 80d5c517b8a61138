"""Finds the gaps between words with a BLSTM over the strokes on both sides."""

from __future__ import annotations

import math
from array import array
from collections.abc import Sequence
from functools import lru_cache

from inklattice.engine.pipeline import Line
from inklattice.inference import Steps, Tensor, ask
from inklattice.ink import Stroke
from inklattice.models import ModelFolder

NETWORK = "segmenter.onnx"

# An outline holds: five left edges and five right edges (at four slants, then at mid-height), the
# first and last x; the top, bottom, mean, first and last y; the length and the spread of y.
XS, YS, MEASURES = 12, 5, 19
_SLANTS = (-0.3, 0.0, 0.35, 0.8)

_CONTEXT = 16  # strokes before the first gap that is asked for
_MOST_POINTS = 300


def outline(xs: Sequence[float], ys: Sequence[float]) -> list[float]:
    """What the network knows of a stroke, measured from its first point.

    Training compiles this with numba.
    """
    us, vs = [x - xs[0] for x in xs], [y - ys[0] for y in ys]
    length = sum_y = sum_yy = 0.0
    for index in range(1, len(us)):
        dy = vs[index] - vs[index - 1]
        piece = math.hypot(us[index] - us[index - 1], dy)
        y = vs[index] - dy / 2
        length += piece
        sum_y += piece * y
        sum_yy += piece * (y * y + dy * dy / 12)
    mean = sum_y / length if length else 0.0
    spread = math.sqrt(max(sum_yy / length - mean * mean, 0.0)) if length else 0.0
    lefts, rights = [0.0] * 5, [0.0] * 5
    for index, slant in enumerate(_SLANTS):
        edge = [us[point] + slant * vs[point] for point in range(len(us))]
        lefts[index], rights[index] = min(edge), max(edge)
    # Loops above and below the line reach over a gap that is plain to see at mid-height.
    lefts[4] = min([us[point] + abs(vs[point] - mean) for point in range(len(us))])
    rights[4] = max([us[point] - abs(vs[point] - mean) for point in range(len(us))])
    rest = [0.0, us[-1], min(vs), max(vs), mean, 0.0, vs[-1], length, spread]
    return lefts + rights + rest


def offsets(x: float, y: float) -> list[float]:
    """What moves the outline of a stroke that starts at (x, y) to its place."""
    edges = [x + slant * y for slant in _SLANTS] + [x]
    return edges + edges + [x, x, y, y, y, y, y, 0.0, 0.0]


@lru_cache(512)
def _outline_of(stroke: Stroke) -> list[float]:
    stride = 1 + len(stroke.xs) // _MOST_POINTS
    return outline(stroke.xs[::stride], stroke.ys[::stride])


class WordSegmenter:
    def __init__(self, folder: ModelFolder) -> None:
        self.network = folder.network(NETWORK)

    def boundaries(self, line: Line, start: int) -> Steps[list[float]]:
        first = max(start - _CONTEXT, 0)
        strokes = line.strokes[first:]
        # The network finds the scale by itself. This only brings any ink within float32's reach.
        x, y = strokes[0].xs[0], strokes[0].ys[0]
        size = sum(stroke.box.longer_side for stroke in strokes) / len(strokes)
        size = max(size, *(abs(s.xs[0] - x) / 1e6 + abs(s.ys[0] - y) / 1e6 for s in strokes)) or 1.0
        values = array("f")
        for stroke in strokes:
            place = offsets(stroke.xs[0] - x, stroke.ys[0] - y)
            values.extend([(a + b) / size for a, b in zip(_outline_of(stroke), place, strict=True)])
        answer = yield from ask(self.network, outlines=Tensor((1, len(strokes), MEASURES), values))
        return answer["boundaries"].values[start - first :].tolist()
