"""A character's ink as the network takes it: the pen's whole path, in steps of equal length."""

from __future__ import annotations

from array import array
from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate
from operator import mul, sub

from inklattice.ink import Stroke, box_of

POINTS = 193  # 192 steps fill whole vector registers, so sums do not depend on a row's place
DOT = 0.03 + 0.03j  # the tick that stands for a stroke of no length, as a share of the character
SMALLEST_STROKE = 0.015

_NO_SIZE = 1e-300  # a share of anything smaller would round to 0
_MOST_POINTS = 2048  # of one character; more add time and no detail


def trajectory(strokes: Sequence[Stroke]) -> array[float]:
    """`POINTS` times x, y and the length of ink so far, with the character's longer side as unit.

    The path runs straight through the air from each stroke to the next.
    """
    box = box_of(strokes)
    side = box.longer_side if box.longer_side > _NO_SIZE else 1.0
    corner = complex(box.left, box.top)
    stride = 1 + sum(len(stroke.xs) for stroke in strokes) // _MOST_POINTS
    points: list[complex] = []
    inked: list[bool] = []  # whether the pen is down on the way to each point
    for stroke in strokes:
        xs, ys = stroke.xs, stroke.ys
        if stroke.box.longer_side < SMALLEST_STROKE * side:
            start = (complex(xs[0], ys[0]) - corner) / side
            path = [start, start + DOT]
        else:
            path = [(p - corner) / side for p in map(complex, xs[:-1:stride], ys[:-1:stride])]
            path.append((complex(xs[-1], ys[-1]) - corner) / side)
        points += path
        inked += [False] + [True] * (len(path) - 1)
    del inked[0]

    moves = list(map(sub, points[1:], points))
    lengths = list(map(abs, moves))
    travelled = [0.0, *accumulate(lengths)]
    ink = [0.0, *accumulate(map(mul, lengths, inked))]
    step = travelled[-1] / (POINTS - 1)
    values: list[float] = []
    for number in range(POINTS - 1):
        distance = number * step
        move = bisect_right(travelled, distance, hi=len(moves)) - 1
        distance -= travelled[move]
        point = points[move] + moves[move] * (distance / (lengths[move] or 1.0))
        values += (point.real, point.imag, ink[move] + distance * inked[move])
    values += (points[-1].real, points[-1].imag, ink[-1])
    return array("f", values)
