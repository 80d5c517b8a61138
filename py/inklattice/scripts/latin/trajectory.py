"""Turns a word's ink into the recogniser's input: level, of unit size, at equal steps of the pen.

Training compiles `trace` with numba, so it keeps to plain loops over numbers and calls no helper.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

CHANNELS = 4  # x, y, pen (1 down, -1 up, 0 padding), and how far x lies behind its maximum so far
STEP = 0.5  # between points; the unit is the standard deviation of the ink's y
POINTS_PER_FRAME = 6

_LONGEST_PATH = 450.0  # about fifty letters; a longer scribble is shrunk to this
_MOST_PEN_UP_POINTS = 4
_TREMOR = 0.2  # shorter moves are device noise, which would lengthen the path
_LEVELLING_RESTRAINT = 12.0  # the tilt of a short word says more of its letters than of its line


def trace(
    xs: Sequence[float], ys: Sequence[float], ends: Sequence[int], shrink: float
) -> list[float]:
    """`CHANNELS` numbers a point, padded to whole frames. Stroke k stops before `ends[k]`.

    `shrink` above 1 keeps a small mark small, where its own size would make a letter of it.
    """
    origin_x, origin_y = xs[0], ys[0]
    length = rise = sum_x = sum_y = sum_xx = sum_xy = sum_yy = 0.0
    start = 0
    for end in ends:
        x0, y0 = xs[start] - origin_x, ys[start] - origin_y
        for index in range(start + 1, end):
            x1, y1 = xs[index] - origin_x, ys[index] - origin_y
            dx, dy = x1 - x0, y1 - y0
            piece = math.hypot(dx, dy)
            x, y = x0 + dx / 2, y0 + dy / 2
            length += piece
            rise += abs(dy)
            sum_x += piece * x
            sum_y += piece * y
            sum_xx += piece * (x * x + dx * dx / 12)
            sum_xy += piece * (x * y + dx * dy / 12)
            sum_yy += piece * (y * y + dy * dy / 12)
            x0, y0 = x1, y1
        start = end

    extent = max(max(xs) - min(xs), max(ys) - min(ys))
    mean_x = mean_y = tilt = spread = 0.0
    if length > 0:
        mean_x, mean_y = sum_x / length, sum_y / length
        var_x = max(sum_xx / length - mean_x * mean_x, 0.0)
        var_y = max(sum_yy / length - mean_y * mean_y, 0.0)
        covariance = sum_xy / length - mean_x * mean_y
        if var_x > 0:
            across = max(var_y - covariance * covariance / var_x, 0.0)
            restraint = _LEVELLING_RESTRAINT * across + (var_y if len(ends) > 1 else 4 * var_y)
            tilt = math.atan(covariance / (var_x + restraint))
        sin, cos = math.sin(tilt), math.cos(tilt)
        variance = var_y * cos * cos - 2 * covariance * sin * cos + var_x * sin * sin
        spread = math.sqrt(max(variance, 0.0))
    # A dash has no height to speak of, and a colon no length.
    flat_size = (length - 4 * rise) / 6
    dotted_size = (extent - 2 * length) / 4
    size = shrink * max(spread, flat_size, dotted_size, length / _LONGEST_PATH)
    if size == 0:
        size = 1.0
    sin, cos = math.sin(tilt) / size, math.cos(tilt) / size
    origin_x += mean_x
    origin_y += mean_y

    points = [0.0] * (2 * CHANNELS)
    last_x = last_y = 0.0
    rightmost = -math.inf
    start = 0
    for end in ends:
        x, y = xs[start] - origin_x, ys[start] - origin_y
        x0, y0 = x * cos + y * sin, y * cos - x * sin
        if start:
            dx, dy = x0 - last_x, y0 - last_y
            count = min(_MOST_PEN_UP_POINTS, 1 + int(math.hypot(dx, dy) / (3.1 * STEP)))
            for index in range(1, count + 1):
                x = last_x + dx * index / (count + 1)
                y = last_y + dy * index / (count + 1)
                points.extend((x, y, -1.0, max(rightmost - x, 0.0)))

        path_x, path_y, along = [x0], [y0], [0.0]
        total = 0.0
        for index in range(start + 1, end):
            x, y = xs[index] - origin_x, ys[index] - origin_y
            x1, y1 = x * cos + y * sin, y * cos - x * sin
            piece = math.hypot(x1 - x0, y1 - y0)
            if piece > _TREMOR or (index == end - 1 and piece > 0):
                total += piece
                path_x.append(x1)
                path_y.append(y1)
                along.append(total)
                x0, y0 = x1, y1

        count = int(total / STEP + 0.7)
        corner = 1
        for index in range(count):
            distance = total * index / count
            while along[corner] < distance:
                corner += 1
            share = (along[corner] - distance) / (along[corner] - along[corner - 1])
            x = path_x[corner] + (path_x[corner - 1] - path_x[corner]) * share
            y = path_y[corner] + (path_y[corner - 1] - path_y[corner]) * share
            if x > rightmost:
                rightmost = x
            points.extend((x, y, 1.0, rightmost - x))
        rightmost = max(rightmost, x0)
        points.extend((x0, y0, 1.0, rightmost - x0))
        last_x, last_y = x0, y0
        start = end

    padding = 2 + -(len(points) // CHANNELS + 2) % POINTS_PER_FRAME
    points.extend([0.0] * (padding * CHANNELS))
    return points
