"""Turns ink into training examples: a rough picture, and the pen's path through its corners."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import torch
from numba import njit
from numpy.typing import NDArray

from inklattice.picture.frame import INK_SIDE, SIDE, THICKEST_PEN, THINNEST_PEN
from inklattice.picture.polyline import corner_indices
from inklattice.picture.recovery import DRAW, END, JUMP, MAX_STEPS, SAME_PLACE, drawn_radius
from inklattice_train.picture.encoder import CELL, GRID

Array: TypeAlias = NDArray[Any]

IGNORED = -1
NEVER = 30_000

_TOLERANCE = 0.9  # pixels
_PEN_ERROR = 0.4  # pixels; at run time the decoder is fed its own, imprecise points
_OUT_OF_TURN = 0.2  # the share of examples that teach going back for what was left out

_corner_indices: Callable[..., list[int]] = njit(cache=True)(corner_indices)


class RecoveryExample(NamedTuple):
    """One character, or a batch of them with the steps padded."""

    picture: Any  # (SIDE, SIDE), ink 1
    corners: Any  # (3, GRID, GRID): nearness of a corner, and its offset from the cell's centre
    drawn_at: Any  # (SIDE, SIDE): the first step at which a pixel has been drawn over
    moves: Any  # (steps, 7), as `decoder.Pen` unpacks them
    targets: Any  # (steps, 2): where the pen goes next
    states: Any  # (steps,): how it gets there: DRAW, JUMP, END or IGNORED


def make_example(strokes: Sequence[Array], random: np.random.Generator) -> RecoveryExample:
    """`strokes` are (points, 2) arrays in any unit."""
    order = list(range(len(strokes)))
    hasty = -1
    if len(strokes) > 2 and random.random() < _OUT_OF_TURN:
        hasty = int(random.integers(len(strokes) - 1))
        order.insert(hasty, order.pop(int(random.integers(hasty + 1, len(strokes)))))
    points = np.concatenate([strokes[index] for index in order]).astype(np.float64)
    ends = np.cumsum([len(strokes[index]) for index in order])

    low, high = points.min(0), points.max(0)
    points = (points - (low + high) / 2) / max((high - low).max(), 1e-9)
    ink = np.delete(np.hypot(*np.diff(points, axis=0).T), ends[:-1] - 1).sum()
    thickest = min(THICKEST_PEN, 2.4 + 16 / (ink + 1))  # nobody writes a dense kanji with a marker
    pen = THINNEST_PEN - 0.2 + (thickest - THINNEST_PEN + 0.2) * random.beta(1.3, 1.8)
    side = INK_SIDE + random.uniform(-2, 1)
    if len(strokes) < 4 and random.random() < 0.06:
        side, pen = random.uniform(20, INK_SIDE), THICKEST_PEN
    points = points * (side - pen) + SIDE / 2 + random.uniform(-0.6, 0.6, 2)

    seed = int(random.integers(2**31))
    picture = _render(points, ends, pen, seed)
    radius = drawn_radius(pen * random.uniform(0.85, 1.2))
    return RecoveryExample(picture, *_teach(points, ends, radius, hasty))


def collate(examples: Sequence[RecoveryExample]) -> RecoveryExample:
    steps = max(len(example.states) for example in examples)

    def stacked(arrays: Sequence[Array], padded: bool) -> torch.Tensor:
        if not padded:
            return torch.from_numpy(np.stack(arrays))
        batch = np.full((len(arrays), steps, *arrays[0].shape[1:]), IGNORED, arrays[0].dtype)
        for row, array in zip(batch, arrays, strict=True):
            row[: len(array)] = array
        return torch.from_numpy(batch)

    fields = zip(RecoveryExample._fields, zip(*examples, strict=True), strict=True)
    return RecoveryExample(
        *(stacked(a, name in ("moves", "targets", "states")) for name, a in fields)
    )


@njit(cache=True, fastmath=True)
def _sweep(canvas: Array, start: Array, end: Array, radius: float, edge: float, top: float) -> None:
    """Raise `canvas` to `top` within `radius` of a segment, fading over `edge` pixels."""
    dx, dy = end[0] - start[0], end[1] - start[1]
    reach = radius + edge / 2
    left, right = min(start[0], end[0]) - reach, max(start[0], end[0]) + reach
    upper, lower = min(start[1], end[1]) - reach, max(start[1], end[1]) + reach
    for row in range(max(0, int(upper)), min(SIDE, int(lower) + 1)):
        for column in range(max(0, int(left)), min(SIDE, int(right) + 1)):
            x, y = column + 0.5 - start[0], row + 0.5 - start[1]
            along = min(1.0, max(0.0, (x * dx + y * dy) / (dx * dx + dy * dy + 1e-6)))
            away = math.sqrt((x - along * dx) ** 2 + (y - along * dy) ** 2)
            canvas[row, column] = max(canvas[row, column], top * min(1.0, (reach - away) / edge))


@njit(cache=True, fastmath=True)
def _render(points: Array, ends: Array, pen: float, seed: int) -> Array:
    """Draw with a pen whose width and pressure vary, then blur, roughen and speckle."""
    np.random.seed(seed)
    uniform = np.random.uniform
    picture = np.zeros((SIDE, SIDE), np.float32)
    rough = uniform(0, 1) ** 2
    blur = uniform(0.9, 1.4) + rough * uniform(0, 1.2)
    first = 0
    for end in ends:
        width, taper = pen * (1 + rough * uniform(-0.3, 0.3)), rough * uniform(-0.5, 0.5)
        pressure = 1 - rough * uniform(0, 0.4)
        for index in range(first, max(first + 1, end - 1)):
            radius = width / 2 * (1 + taper * ((index - first) / (end - first) - 0.5))
            _sweep(picture, points[index], points[min(index + 1, end - 1)], radius, blur, pressure)
        first = end
    if uniform(0, 1) < rough / 2:
        speck = np.array([uniform(0, SIDE), uniform(0, SIDE)])
        _sweep(picture, speck, speck, uniform(0.2, 0.7), 1.2, uniform(0.2, 0.6))
    grain, gain = rough * uniform(0, 0.35), uniform(1, 1.25)
    for row in range(SIDE):
        for column in range(SIDE):
            if picture[row, column] > 0:
                grainy = gain * picture[row, column] * (1 + uniform(-grain, grain))
                picture[row, column] = min(1.0, grainy)
    return picture


@njit(cache=True)
def _teach(
    points: Array, ends: Array, radius: float, hasty: int
) -> tuple[Array, Array, Array, Array, Array]:
    moves = np.zeros((MAX_STEPS, 7), np.float32)
    targets = np.zeros((MAX_STEPS, 2), np.float32)
    states = np.full(MAX_STEPS, END, np.int64)
    corners = np.zeros((3, GRID, GRID), np.float32)
    time_left = np.zeros((SIDE, SIDE), np.float32)
    moves[0, 6] = -1
    step = first = 0
    for number, end in enumerate(ends):
        stroke = points[first:end]
        first = end
        for rank, index in enumerate(_visible_corners(stroke)):
            if step + 1 == MAX_STEPS:
                break
            targets[step] = stroke[index]
            states[step] = DRAW if rank else IGNORED if number == hasty else JUMP
            _mark_corner(corners, stroke[index, 0], stroke[index, 1])
            step += 1
            move, last = moves[step], moves[step - 1]
            move[0:2] = last[2:4]
            move[2:4] = stroke[index] + np.random.normal(0, _PEN_ERROR, 2)
            move[4:6] = last[4:6] if rank else move[2:4]
            if rank:
                move[6] = 1
                _sweep(time_left, move[0:2], move[2:4], radius, 1e-6, NEVER - step)
    drawn_at = NEVER - time_left
    return corners, drawn_at, moves[: step + 1], targets[: step + 1], states[: step + 1]


@njit(cache=True)
def _visible_corners(stroke: Array) -> list[int]:
    """Without moves too short to show in the picture, which would teach the pen to dither."""
    corners = _corner_indices(stroke[:, 0], stroke[:, 1], _TOLERANCE)
    kept: list[int] = corners[:1]
    for index in corners[1:]:
        dx, dy = stroke[index] - stroke[kept[-1]]
        if math.hypot(dx, dy) >= SAME_PLACE or (index == corners[-1] and len(kept) == 1):
            kept.append(index)
    return kept


@njit(cache=True)
def _mark_corner(corners: Array, x: float, y: float) -> None:
    for row in range(max(0, int(y / CELL) - 1), min(GRID, int(y / CELL) + 2)):
        for column in range(max(0, int(x / CELL) - 1), min(GRID, int(x / CELL) + 2)):
            dx, dy = x - (column + 0.5) * CELL, y - (row + 0.5) * CELL
            nearness = math.exp(-(dx * dx + dy * dy) / 3.5)
            if nearness > corners[0, row, column]:
                corners[0, row, column] = nearness
                corners[1, row, column], corners[2, row, column] = dx, dy
