"""Random changes of hand, device and stroke order that leave a word's reading alone."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.random import normal, random, uniform

from inklattice.scripts.latin import trajectory
from inklattice_train.common import chance, touch_device
from inklattice_train.common.jit import compiled
from inklattice_train.common.touch_device import Device
from inklattice_train.latin.data import Ink, Points
from inklattice_train.latin.redrawing import redrawn
from inklattice_train.latin.slurring import Coordinates, Ends, slurred

_trace = compiled(trajectory.trace)
_reported = compiled(touch_device.reported)


def traced(
    strokes: Sequence[Points], shrink: float = 1.0, distort: bool = False, haste: float = 1.0
) -> Points:
    """The recogniser's input for some ink. `haste` scales the slurring that `distort` brings."""
    ends = np.cumsum([len(stroke) for stroke in strokes])
    path = np.concatenate(strokes).astype(np.float64)
    points: Points = _traced(path, ends, shrink, distort, haste)
    return points.reshape(-1, trajectory.CHANNELS)


def slurred_line(line: Ink) -> Ink:
    """The same strokes, written in more haste."""
    path = np.concatenate(line.strokes).astype(np.float64)
    ends = np.cumsum([len(stroke) for stroke in line.strokes])
    path = (path - path.mean(0)) / (path[:, 1].std() or 1.0)
    path, ends = slurred(path, ends, uniform(0.3, 1.1))
    return replace(line, strokes=np.split(path.astype(np.float32), ends[:-1]))


@compiled
def _traced(path: Coordinates, ends: Ends, shrink: float, distort: bool, haste: float) -> Points:
    if distort:
        size = max(path[:, 1].std(), path[:, 0].std() / 20, 1e-6)
        path[:, 0] = (path[:, 0] - path[:, 0].mean()) / size
        path[:, 1] = (path[:, 1] - path[:, 1].mean()) / size
        if random() < 0.6:
            path, ends = slurred(path, ends, haste * uniform(0.2, 1.35))
        if random() < 0.22:
            path, ends = redrawn(path, ends)
        _change_hand(path, ends)
        path, ends = _change_device(path, ends, _change_order(path, ends))
    points = _trace(path[:, 0], path[:, 1], ends, shrink)  # type: ignore[arg-type]
    return np.array(points, np.float32)


@compiled
def _change_hand(path: Coordinates, ends: Ends) -> None:
    """Slant, slope, aspect, drifting size and baseline, and strokes a little out of place."""
    slant, slope, aspect = normal(0, 0.2), normal(0, 0.06), np.exp(normal(0.05, 0.21))
    if random() < 0.08:
        slope = uniform(-0.4, 0.4)
    ascenders, descenders = np.exp(normal(0, 0.22)), np.exp(normal(0, 0.22))
    strength, scatter = uniform(0.3, 1.4), uniform(0, 0.13)
    phase, pace = uniform(0, 6.3, 5), uniform(0.25, 0.9, 5)
    start = 0
    for end in ends:
        shift_x, shift_y = normal(0, scatter), normal(0, scatter)
        for index in range(start, end):
            x, y = path[index, 0], path[index, 1]
            if abs(y) > 1:
                y = np.sign(y) * (1 + (abs(y) - 1) * (ascenders if y < 0 else descenders))
            wave = strength * np.sin(pace[0] * x + phase[0])
            new_y = y * (1 + 0.12 * wave) + 0.16 * strength * np.sin(pace[1] * x + phase[1])
            new_x = x + 0.2 * strength * np.sin(1.5 * pace[2] * x + phase[2])
            new_x += 0.12 * strength * np.sin(2 * pace[3] * y + pace[4] * x + phase[3])
            x, y = (new_x + shift_x) * aspect - slant * new_y, new_y + shift_y
            path[index, 0], path[index, 1] = x - slope * y, y + slope * x
        start = end


@compiled
def _change_order(path: Coordinates, ends: Ends) -> list[int]:
    """Strokes as written; or late ones moved beside what they lie over; or dots and bars last."""
    boxes = np.empty((len(ends), 4))
    for stroke, end in enumerate(ends):
        points = path[ends[stroke - 1] if stroke else 0 : end]
        xs, ys = points[:, 0], points[:, 1]
        boxes[stroke] = xs.min(), ys.min(), xs.max(), ys.max()
    order, delayed = [0], [0][:0]
    choice, lateness = random(), uniform(1.0, 3.5)
    rightmost = boxes[0, 2]
    for stroke in range(1, len(ends)):
        left, top, right, bottom = boxes[stroke]
        is_mark = bottom - top < 0.9 and bottom < -0.4 and left < rightmost
        if choice < 0.45 and right < rightmost - lateness:
            place = len(order)
            while place > 1 and boxes[order[place - 1], 0] > (left + right) / 2:
                place -= 1
            order.insert(place, stroke)
        elif choice > 0.9 and is_mark:
            delayed.append(stroke)
        else:
            order.append(stroke)
        rightmost = max(rightmost, right)
    return order + delayed


@compiled
def _lifted_early(points: Coordinates) -> Coordinates:
    """Without its last stretch, which leaves loops open."""
    steps = np.hypot(points[1:, 0] - points[:-1, 0], points[1:, 1] - points[:-1, 1])
    lost, end = uniform(0, min(1.6, 0.22 * steps.sum()) + 1e-9), len(points)
    while end > 2 and lost > steps[end - 2]:
        lost -= steps[end - 2]
        end -= 1
    return points[:end]


@compiled
def _random_device(path: Coordinates, ends: Ends) -> Device:
    spacing = pixel = 0.0
    kind = random()
    if kind < 0.15:  # a finger on a phone, or an app that stores few points
        spacing, pixel = uniform(0.4, 0.95), uniform(0.02, 0.14)
    elif kind < 0.4:
        # A sampling rate up to 2.6 times slower, but ink that is already sparse keeps its points.
        moves = np.hypot(path[1:, 0] - path[:-1, 0], path[1:, 1] - path[:-1, 1])
        drawn = moves.sum() - moves[ends[:-1] - 1].sum()
        spacing = min(uniform(0.5, 2.1) * drawn / max(len(path) - len(ends), 1), 0.7)
        pixel = uniform(0.06, 0.25)
    jitter = uniform(0, 0.07) if random() < 0.3 else 0.0
    hooked_share = uniform(0.2, 0.8) if random() < 0.25 else 0.0
    return Device(spacing, jitter, hooked_share, 0.36, pixel, np.inf)


@compiled
def _change_device(path: Coordinates, ends: Ends, order: list[int]) -> tuple[Coordinates, Ends]:
    """Another device, and a pen that skips, drags between strokes or lifts early."""
    device = _random_device(path, ends)
    drags = 0.3 if random() < 0.12 else 0.0
    hurried = random() < 0.25
    skips = 0.015 if random() < 0.08 else 0.0
    changed = np.empty((len(path) + 2 * len(ends), 2))
    new_ends = [0][:0]
    count = 0
    for stroke in order:
        points = path[ends[stroke - 1] if stroke else 0 : ends[stroke]]
        if np.ptp(points[:, 0]) < 3 and np.ptp(points[:, 1]) < 1 and random() < 0.08:
            points = points[::-1]
        if hurried and random() < 0.6:
            points = _lifted_early(points)
        if count and random() < drags and np.abs(changed[count - 1] - points[0]).sum() < 2:
            new_ends.pop()
        drawn = list(points[:, 0] + 1j * points[:, 1])
        for at, event in enumerate(_reported(drawn, device, chance.between, chance.normal)):
            if at and skips and random() < skips:
                new_ends.append(count)
            changed[count] = event.real, event.imag
            count += 1
        new_ends.append(count)
    return changed[:count], np.array(new_ends)
