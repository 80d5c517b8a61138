"""Drives the recovery networks: from a picture to the pen's path, one point at a time."""

from __future__ import annotations

from array import array
from collections import Counter
from typing import NamedTuple

from inklattice.inference import Steps, Tensor, ask
from inklattice.models import ModelFolder
from inklattice.picture.bitmap import Path
from inklattice.picture.frame import DETAIL, SIDE, Frame

ENCODER = "picture-encoder.onnx"
STEP = "picture-step.onnx"

DRAW, JUMP, END = range(3)  # the pen states
MAX_STEPS = 140  # the most complex characters take about 100

_STUCK_AFTER = 3  # repeats of one move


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
    before = place = stroke_start = (0.0, 0.0)
    drew = -1.0
    made: Counter[tuple[int, ...]] = Counter()
    for _ in range(MAX_STEPS):
        move = array("f", [*before, *place, *stroke_start, drew, radius])
        answer = yield from ask(step, **memory, move=Tensor((1, 1, len(move)), move))
        memory["state"] = answer["next_state"]
        # A pen that has landed draws, and one that has not cannot.
        state = JUMP if not paths else DRAW if not drew else _largest(answer["pen"].values)
        if state == END:
            return Trajectory(paths, ended=True)
        count = answer["weights"].shape[1]
        first = state * count
        chosen = first + _largest(answer["weights"].values[first : first + count])
        x, y = answer["means"].values[2 * chosen : 2 * chosen + 2]
        before, place, drew = place, (x, y), float(state == DRAW)
        key = (state, *(round(value / 2) for value in (*before, *place)))
        made[key] += 1
        if made[key] == _STUCK_AFTER:
            break
        if state == JUMP:
            stroke_start = place
            paths.append([])
        paths[-1].append((x * DETAIL, y * DETAIL))
    return Trajectory(paths, ended=False)


def _largest(values: array[float]) -> int:
    return max(range(len(values)), key=values.__getitem__)
