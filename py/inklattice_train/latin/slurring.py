"""What haste does to a word: loops close or open, small letters flatten, and corners go round.

Writing is a swing in x and a swing in y, on a slow movement to the right (Hollerbach, 1981). These
changes alter the swings' size and phase and keep the movement, so late strokes stay in place.
Lengths are in standard deviations of the word's y, of which a small letter is about two high.
"""

from __future__ import annotations

import numpy as np
from numpy.random import normal, random, uniform
from numpy.typing import NDArray

from inklattice_train.common.jit import compiled

Coordinates = NDArray[np.float64]
Ends = NDArray[np.int64]

_STEP = 0.2
_MOST_POINTS = 1500  # of a stroke
_SWING = 1.8  # the smoothing that leaves only the slow movement
_SHORTEST_CURSIVE = 5.0  # a shorter stroke has no swing to speak of


@compiled
def slurred(path: Coordinates, ends: Ends, haste: float) -> tuple[Coordinates, Ends]:
    """`haste` runs from 0 to a little over 1."""
    rounding = haste * uniform(0.1, 0.55)
    loops = np.exp(normal(-0.05, 0.3) * haste)
    lag = normal(0, 0.2) * haste
    flattening, tiredness = haste * uniform(0, 0.5), haste * uniform(0, 0.45) * (random() < 0.5)
    pace, phase = uniform(0.15, 0.6, 3), uniform(0, 6.3, 3)
    left, width = path[:, 0].min(), np.ptp(path[:, 0]) + 4
    strokes = []
    for stroke, end in enumerate(ends):
        points = evenly_spaced(path[ends[stroke - 1] if stroke else 0 : end], _STEP)
        along = np.arange(len(points)) * _STEP
        xs, ys = points[:, 0].copy(), points[:, 1].copy()
        if along[-1] > _SHORTEST_CURSIVE:
            slow_xs, slow_ys = _smoothed(xs, _SWING), _smoothed(ys, _SWING)
            late = along + lag * (1 + np.sin(pace[0] * along + phase[0]))
            xs = slow_xs + loops * np.interp(late, along, xs - slow_xs)
            lost = flattening * (0.5 + 0.5 * np.sin(pace[1] * along + phase[1]))
            lost += tiredness * ((xs - left) / width) ** 2
            # Ascenders and descenders are the last to go.
            ys -= np.minimum(lost, 0.7) * (ys - slow_ys) / (1 + (ys / 1.8) ** 4)
        if along[-1] > 1:
            share = 0.6 + 0.4 * np.sin(pace[2] * along + phase[2] + stroke)
            points[:, 0] = xs + share * (_smoothed(xs, 1.4 * rounding) - xs)
            points[:, 1] = ys + share * (_smoothed(ys, 1.2 * rounding) - ys)
        strokes.append(points)
    return as_path(strokes)


@compiled
def as_path(strokes: list[Coordinates]) -> tuple[Coordinates, Ends]:
    ends = np.cumsum(np.array([len(points) for points in strokes]))
    path = np.empty((ends[-1], 2))
    for stroke, points in enumerate(strokes):
        path[ends[stroke] - len(points) : ends[stroke]] = points
    return path, ends


@compiled
def evenly_spaced(points: Coordinates, step: float) -> Coordinates:
    along = np.zeros(len(points))
    along[1:] = np.cumsum(np.hypot(points[1:, 0] - points[:-1, 0], points[1:, 1] - points[:-1, 1]))
    places = np.linspace(0, along[-1], min(2 + int(along[-1] / step), _MOST_POINTS))
    even = np.empty((len(places), 2))
    for axis in range(2):
        even[:, axis] = np.interp(places, along, points[:, axis].copy())
    return even


@compiled
def _smoothed(values: Coordinates, deviation: float) -> Coordinates:
    """By a Gaussian, which narrows towards the ends so that they stay where they are."""
    reach = int(2.2 * deviation / _STEP) + 1
    weights = np.exp(-0.5 * (np.arange(reach + 1) * _STEP / (deviation + 1e-6)) ** 2)
    smooth = np.empty(len(values))
    for at in range(len(values)):
        total, weight = values[at], 1.0
        for away in range(1, min(reach, at, len(values) - 1 - at) + 1):
            total += weights[away] * (values[at - away] + values[at + away])
            weight += 2 * weights[away]
        smooth[at] = total / weight
    return smooth
