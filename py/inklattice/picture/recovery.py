"""Drives the recovery networks: from a picture to the pen's path, one point at a time."""

from __future__ import annotations

import heapq
from array import array
from collections.abc import Iterator
from itertools import pairwise
from math import dist
from typing import NamedTuple

from inklattice.inference import Answer, Steps, Tensor, ask
from inklattice.models import ModelFolder
from inklattice.picture.bitmap import Path, Point
from inklattice.picture.frame import DETAIL, SIDE, Frame

ENCODER = "picture-encoder.onnx"
STEP = "picture-step.onnx"

DRAW, JUMP, END = range(3)  # the pen states
MAX_STEPS = 140  # the most complex characters take about 100
SAME_PLACE = 2.5  # pixels

_MOST_LANDINGS = 3  # strokes that begin at one place
_DOT_DISCOUNT = 0.1
_GAUSSIANS = 12  # the heaviest for each pen state; the rest hold next to nothing
_STUCK_BELOW = 1e-3  # the probability of the best move that is not a repeat


class Trajectory(NamedTuple):
    paths: list[Path]  # in writing order, in the frame's detail pixels
    ended: bool  # False if the decoder had to be stopped


def drawn_radius(pen_width: float) -> float:
    """How near to a move ink must be for the decoder to count it as drawn."""
    return pen_width / 2 + 1.1


def recover(frame: Frame, folder: ModelFolder) -> Steps[Trajectory]:
    picture = Tensor((1, SIDE, SIDE), array("f", [level / 255 for level in frame.picture.pixels]))
    memory = yield from ask(folder.network(ENCODER), picture=picture)
    step, radius = folder.network(STEP), drawn_radius(frame.pen_width)
    paths: list[Path] = []
    before = place = (0.0, 0.0)
    state = None
    for _ in range(MAX_STEPS):
        drew = -1 if state is None else state == DRAW
        move = array("f", [*before, *place, *(paths[-1][0] if paths else place), drew, radius])
        answer = yield from ask(step, **memory, move=Tensor((1, 1, len(move)), move))
        memory["state"] = answer["next_state"]
        state, following = _next_move(answer, paths)
        if following is None:
            break
        before, place = place, following
        if state == JUMP:
            paths.append([])
        paths[-1].append(place)
    ended = state == END
    return Trajectory([[(x * DETAIL, y * DETAIL) for x, y in path] for path in paths], ended)


def _next_move(answer: Answer, paths: list[Path]) -> tuple[int | None, Point | None]:
    """The likeliest pen state and place, or no state if the decoder is stuck.

    Left to itself it dithers on the spot or redraws a stroke, so such moves are ruled out.
    """
    pen = answer["pen"].values
    if not paths:
        return JUMP, max(_modes(answer, JUMP))[1]
    has_landed = len(paths[-1]) == 1
    moves = {DRAW: [(w * _freshness(to, paths), to) for w, to in _modes(answer, DRAW)]}
    chances = {DRAW: (1 if has_landed else pen[DRAW]) * sum(w for w, _ in moves[DRAW])}
    if not has_landed:
        moves[JUMP] = [
            (weight, to)
            for weight, to in _modes(answer, JUMP)
            if sum(dist(path[0], to) < SAME_PLACE for path in paths) < _MOST_LANDINGS
        ]
        chances |= {JUMP: pen[JUMP] * sum(w for w, _ in moves[JUMP]), END: pen[END]}
    state = max(chances, key=chances.__getitem__)
    if chances[state] < _STUCK_BELOW:
        return None, None
    return state, None if state == END else max(moves[state])[1]


def _modes(answer: Answer, state: int) -> Iterator[tuple[float, Point]]:
    """The weight and mean of each group of Gaussians that lie at one place."""
    count, weights, means = (
        answer["weights"].shape[1],
        answer["weights"].values,
        answer["means"].values,
    )
    heaviest = heapq.nlargest(
        _GAUSSIANS, range(state * count, (state + 1) * count), weights.__getitem__
    )
    left = [(weights[at] + 1e-12, (means[2 * at], means[2 * at + 1])) for at in heaviest]
    while left:
        peak = left[0][1]
        group = [(weight, mean) for weight, mean in left if not dist(mean, peak) >= SAME_PLACE]
        left = [gaussian for gaussian in left if gaussian not in group]
        total = sum(weight for weight, _ in group)
        x, y = (sum(weight * mean[axis] for weight, mean in group) / total for axis in range(2))
        yield total, (x, y)


def _freshness(to: Point, paths: list[Path]) -> float:
    """0 if drawing to `to` would go nowhere, or the way that the pen has gone before."""
    place = paths[-1][-1]
    if dist(place, to) < SAME_PLACE:
        return _DOT_DISCOUNT if len(paths[-1]) == 1 else 0.0
    repeats = (
        dist(start, place) < SAME_PLACE and dist(end, to) < SAME_PLACE
        for path in paths
        for start, end in pairwise(path)
    )
    return float(not any(repeats))
