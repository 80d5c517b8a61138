"""Makes tablet ink look like a finger on a phone: 60 Hz, whole pixels, hooks and jitter."""

from __future__ import annotations

import random
from collections.abc import Sequence
from dataclasses import replace

from inklattice_train.common.touch_device import Device, reported
from inklattice_train.corpus import Sample

_TALL_STROKE_PX = 48  # the size that the tallest tenth of the strokes is given
# In pixels, at 60 Hz.
_PHONE = Device(spacing=7.0, jitter=0.4, hooked_share=0.3, longest_hook=4.0, pixel=1.0)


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
    events = reported(points, _PHONE, rng.uniform, lambda deviation: rng.gauss(0, deviation))
    return [round(value) for event in events for value in (event.real, event.imag)]
