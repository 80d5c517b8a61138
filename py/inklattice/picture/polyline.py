"""Paths: thinning out and filling in their points, and turning them into strokes."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise

from inklattice.ink import Box, Stroke
from inklattice.picture.bitmap import Path


def corner_indices(xs: Sequence[float], ys: Sequence[float], tolerance: float) -> list[int]:
    """The points that Ramer-Douglas-Peucker keeps. Training compiles this with numba."""
    kept = [0]
    ends = [len(xs) - 1]
    while ends:
        first, last = kept[-1], ends[-1]
        dx, dy = xs[last] - xs[first], ys[last] - ys[first]
        farthest, distance = -1, tolerance
        for index in range(first + 1, last):
            x, y = xs[index] - xs[first], ys[index] - ys[first]
            along = min(1.0, max(0.0, (x * dx + y * dy) / (dx * dx + dy * dy + 1e-9)))
            away = math.hypot(x - along * dx, y - along * dy)
            if away > distance:
                farthest, distance = index, away
        if farthest < 0:
            kept.append(ends.pop())
        else:
            ends.append(farthest)
    return kept


def simplified(path: Path, tolerance: float) -> Path:
    xs, ys = zip(*path, strict=True)
    return [path[index] for index in corner_indices(xs, ys, tolerance)]


def filled_in(path: Path, spacing: float) -> Path:
    """The same path, with points at most `spacing` apart."""
    points = path[:1]
    for (x0, y0), (x1, y1) in pairwise(path):
        count = math.ceil(math.hypot(x1 - x0, y1 - y0) / spacing)
        points += [
            (x0 + (x1 - x0) * step / count, y0 + (y1 - y0) * step / count)
            for step in range(1, count + 1)
        ]
    return points


def length(path: Path) -> float:
    return sum(math.dist(*pair) for pair in pairwise(path))


def box_of_path(path: Path) -> Box:
    xs, ys = zip(*path, strict=True)
    return Box(min(xs), min(ys), max(xs), max(ys))


def as_strokes(paths: Iterable[Path], first_id: int = 0) -> tuple[Stroke, ...]:
    return tuple(
        Stroke(id, [x for x, _ in path], [y for _, y in path])
        for id, path in enumerate(paths, first_id)
    )


def path_of(stroke: Stroke) -> Path:
    return list(zip(stroke.xs, stroke.ys, strict=True))
