"""Finds where characters begin. The off-stroke features are worked out inside the network."""

from __future__ import annotations

import math
from array import array
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from inklattice.engine.pipeline import Line
from inklattice.inference import Steps, Tensor, ask
from inklattice.ink import Stroke, box_of

REACH = 40  # strokes on either side of an off-stroke that can sway its probability
SKEW = 0.3  # the lean of the two oblique cuts that are tried beside the straight one
PLACE_COLUMNS = 4
OUTLINE_COLUMNS = 11


@dataclass(frozen=True)
class OffStrokeSegmenter:
    network: str

    def boundaries(self, line: Line, start: int) -> Steps[list[float]]:
        if start >= len(line.strokes):
            return []
        first = max(0, start - REACH)
        answer = yield from ask(self.network, **describe(line.strokes[first:], line.vertical))
        return answer["boundary"].values[start - first :].tolist()


def describe(strokes: Sequence[Stroke], vertical: bool) -> dict[str, Tensor]:
    """The network's inputs. A column has x and y swapped, so x always runs along the line.

    `places` holds each stroke's left, top, longer side, and the milliseconds for which the pen
    was up before it (0 if unknown). `outlines` holds what `_outline` gives.
    """
    # Any unit will do that keeps the numbers within float32.
    x0, y0, _, _ = whole = box_of(strokes)
    unit = max(whole.longer_side / 1e4, *(stroke.box.longer_side for stroke in strokes)) or 1.0
    places, outlines = array("f"), array("f")
    lifted = None
    for stroke in strokes:
        x, y = (stroke.box.left - x0) / unit, (stroke.box.top - y0) / unit
        side, outline = _outline(stroke, vertical)
        times = stroke.times
        pause = min(max(times[0] - lifted, 0.0), 1e4) if times and lifted is not None else 0.0
        lifted = times[-1] if times else None
        places.extend((y, x, side / unit, pause) if vertical else (x, y, side / unit, pause))
        outlines.extend(outline)
    return {
        "places": Tensor((len(strokes), PLACE_COLUMNS), places),
        "outlines": Tensor((len(strokes), OUTLINE_COLUMNS), outlines),
        "vertical": Tensor((len(strokes), 1), array("f", [vertical]) * len(strokes)),
    }


@lru_cache(maxsize=512)
def _outline(stroke: Stroke, vertical: bool) -> tuple[float, array[float]]:
    """The longer side and, in that unit and from the top left corner: the width and height, the
    first and last points, the least and the greatest x under each skew, and the length."""
    box = stroke.box.transposed() if vertical else stroke.box
    xs, ys = (stroke.ys, stroke.xs) if vertical else (stroke.xs, stroke.ys)
    left, top, side = box.left, box.top, box.longer_side
    points = [(x - left, y - top) for x, y in zip(xs, ys, strict=True)]
    forward = [x + SKEW * y for x, y in points]
    backward = [x - SKEW * y for x, y in points]
    measures = (
        *(box.width, box.height, *points[0], *points[-1]),
        *(min(forward), min(backward), max(forward), max(backward)),
        _length(points, side / 8),
    )
    return side, array("f", [measure / (side or 1.0) for measure in measures])


def _length(points: Sequence[tuple[float, float]], step: float) -> float:
    """Measured in steps, so that a digitiser's jitter adds nothing."""
    length, last = 0.0, points[0]
    for point in points:
        if (distance := math.dist(last, point)) > step:
            length, last = length + distance, point
    return length + math.dist(last, points[-1])
