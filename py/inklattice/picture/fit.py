"""How well strokes fit a picture, and moving them to fit it better."""

from __future__ import annotations

import math
from functools import reduce
from operator import or_
from typing import NamedTuple

from inklattice.picture.bitmap import Mask, Path, Point, Run
from inklattice.picture.frame import DETAIL, INK_LEVEL, Ink
from inklattice.picture.polyline import filled_in, simplified

_TOLERANCE = DETAIL  # one pixel of the 64 x 64 frame
_SPACING = 3.0
_FARTHEST_PULL = 3.0


class Fit(NamedTuple):
    coverage: float  # the share of the ink that the strokes pass over
    precision: float  # the share of the strokes that lies on ink

    @property
    def score(self) -> float:
        return self.coverage * self.precision


def measure(paths: list[Path], ink: Ink) -> Fit:
    """`ink` is a frame's detail, and the paths are drawn with its pen."""
    mask = ink.mask()
    drawn = drawn_on(mask, paths)
    covered = mask & drawn.grown(round(ink.pen_width / 2) + _TOLERANCE)
    on_ink = drawn & mask.grown(_TOLERANCE)
    return Fit(covered.area / max(1, mask.area), on_ink.area / max(1, drawn.area))


def without_idle_strokes(paths: list[Path], ink: Ink) -> list[Path]:
    """Drops, shortest first, the strokes that draw nothing that the others do not."""
    mask = ink.mask()
    lines = [drawn_on(mask, [path]) for path in paths]
    swept = {at: line.grown(round(ink.pen_width / 2) + 1).bits for at, line in enumerate(lines)}
    for index in sorted(swept, key=lambda at: lines[at].area):
        others = reduce(or_, (bits for at, bits in swept.items() if at != index), 0)
        if (lines[index].bits & ~others).bit_count() < min(2, lines[index].area):
            del swept[index]
    return [paths[index] for index in swept]


def drawn_on(like: Mask, paths: list[Path]) -> Mask:
    """The paths as lines one pixel wide."""
    pixels = (
        (min(max(int(x), 0), like.width - 1), min(max(int(y), 0), like.height - 1))
        for path in paths
        for x, y in filled_in(path, 0.9)
    )
    return Mask.from_runs(like.width, like.height, (Run(y, x, x + 1) for x, y in pixels))


def centred(path: Path, ink: Ink) -> Path:
    """Pulls a path of straight pieces onto the middle of the ink, which restores its curves."""
    points = filled_in(path, _SPACING)
    if len(points) < 3:
        return path
    neighbours = zip([points[0], *points], [*points[1:], points[-1]], strict=False)
    pulls = [_pull(point, *pair, ink) for point, pair in zip(points, neighbours, strict=True)]
    moved = []
    for index, (x, y) in enumerate(points):
        total, dx, dy = 0.3, 0.0, 0.0
        for other in range(max(0, index - 2), min(len(points), index + 3)):
            if pull := pulls[other]:
                weight = (3 - abs(other - index)) ** 2
                total, dx, dy = total + weight, dx + weight * pull[0], dy + weight * pull[1]
        moved.append((x + dx / total, y + dy / total))
    return simplified(moved, 0.35)


def _pull(point: Point, before: Point, after: Point, ink: Ink) -> Point | None:
    """The way to the middle of the stroke, or None where strokes meet and it has none."""
    size = math.dist(before, after)
    if size < _SPACING / 4:
        return None
    across_x, across_y = (before[1] - after[1]) / size, (after[0] - before[0]) / size
    width, height, pixels = ink.darkness
    reach = math.ceil(ink.pen_width / 2 + _FARTHEST_PULL + 1)
    levels = []
    for step in range(-reach, reach + 1):
        x, y = int(point[0] + step * across_x), int(point[1] + step * across_y)
        levels.append(pixels[y * width + x] if 0 <= x < width and 0 <= y < height else 0)
    inked = [index for index, level in enumerate(levels) if level >= INK_LEVEL]
    if not inked:
        return None
    first = last = min(inked, key=lambda index: abs(index - reach))
    while first - 1 in inked:
        first -= 1
    while last + 1 in inked:
        last += 1
    if first == 0 or last == 2 * reach or last - first > 1.4 * ink.pen_width:
        return None
    span = range(first - 1, last + 2)
    middle = sum(index * levels[index] for index in span) / sum(levels[index] for index in span)
    return (middle - reach) * across_x, (middle - reach) * across_y
