"""What a pen tablet or a touch screen reports of a stroke: fewer points, hooks, jitter and pixels.

It needs only the standard library, for `inklattice evaluate --finger`. Training compiles it with
numba, which is why `reported` calls no helper and takes its random draws as arguments.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple


class Device(NamedTuple):
    """Lengths are in the unit of the ink."""

    spacing: float  # between two events, when the pen is at full speed
    jitter: float  # the standard deviation of a coordinate
    hooked_share: float  # of stroke ends, where the pen slips as it lands or lifts
    longest_hook: float
    pixel: float = 0.0  # coordinates are rounded to this, if it is not 0
    longest_step: float = math.inf  # longer moves get events along the way


def reported(
    points: list[complex],
    device: Device,
    between: Callable[[float, float], float],
    normal: Callable[[float], float],
) -> list[complex]:
    """Points are x + iy. `between` draws uniformly, and `normal` with a standard deviation."""
    spacing = device.spacing * between(0.6, 1.2)
    events, travelled = points[:1], 0.0
    for at in range(1, len(points)):
        travelled += abs(points[at] - points[at - 1])
        # The pen starts from rest, so its first events lie closer together.
        if travelled >= spacing * min(len(events) / 3, 1.0) or at == len(points) - 1:
            start, move = events[-1], points[at] - events[-1]
            steps = 1 + int(abs(move) / device.longest_step)
            for step in range(1, steps):
                events.append(start + move * step / steps)
            events.append(points[at])
            travelled = 0.0
    for landing in (True, False):
        if len(events) > 2 and between(0.0, 1.0) < device.hooked_share:
            angle = between(0.0, 2 * math.pi)
            hook = complex(math.cos(angle), math.sin(angle)) * between(0.4, 1.0)
            if landing:
                events.insert(0, events[0] + hook * device.longest_hook)
            else:
                events.append(events[-1] + hook * device.longest_hook)
    for at in range(len(events)):
        x, y = events[at].real + normal(device.jitter), events[at].imag + normal(device.jitter)
        if device.pixel:
            x, y = round(x / device.pixel) * device.pixel, round(y / device.pixel) * device.pixel
        events[at] = complex(x, y)
    return events
