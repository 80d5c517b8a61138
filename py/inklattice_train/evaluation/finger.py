"""Makes tablet ink look like a finger on a phone: 60 Hz, whole pixels, hooks and jitter."""

from __future__ import annotations

import math
import random
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from inklattice_train.corpus import Sample

_TALL_STROKE_PX = 48  # the size that the tallest tenth of the strokes is given
_TOP_SPEED_PX = 7.0  # between two events at 60 Hz
_JITTER_PX = 0.4
_HOOK_PX = 4.0
_HOOKED_SHARE = 0.3


def as_finger_ink(sample: Sample, rng: random.Random) -> Sample:
    heights = sorted(max(s[1::2]) - min(s[1::2]) for s in sample.strokes if s)
    widths = [max(s[0::2]) - min(s[0::2]) for s in sample.strokes if s]
    if not heights:
        return sample
    size = max(heights[int(0.9 * len(heights))], 0.1 * max(widths))
    scale = _TALL_STROKE_PX / size if size else 1.0
    return replace(sample, strokes=[_stroke(s, scale, rng) if s else s for s in sample.strokes])


def _stroke(flat: Sequence[float], scale: float, rng: random.Random) -> list[float]:
    points = [complex(x, y) * scale for x, y in zip(flat[0::2], flat[1::2], strict=True)]
    events = _thinned(points, _TOP_SPEED_PX * rng.uniform(0.6, 1.2))
    if len(events) > 2:
        if rng.random() < _HOOKED_SHARE:
            events.insert(0, events[0] + _hook(rng))
        if rng.random() < _HOOKED_SHARE:
            events.append(events[-1] + _hook(rng))
    return [round(rng.gauss(value, _JITTER_PX)) for p in events for value in (p.real, p.imag)]


def _thinned(points: list[complex], spacing: float) -> list[complex]:
    """Drops points, as a slower digitiser does; it never adds any."""
    kept, travelled = points[:1], 0.0
    for before, point in pairwise(points):
        travelled += abs(point - before)
        # The finger starts from rest.
        if travelled >= spacing * min(len(kept) / 3, 1) or point is points[-1]:
            kept.append(point)
            travelled = 0.0
    return kept


def _hook(rng: random.Random) -> complex:
    angle = rng.uniform(0, math.tau)
    return complex(math.cos(angle), math.sin(angle)) * rng.uniform(0.4, 1) * _HOOK_PX
