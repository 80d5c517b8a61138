"""Hand-drawn shapes to put around text, and the reading of what results."""

import math
import random
from itertools import pairwise

import inklattice
from inklattice.api import as_strokes
from inklattice.ink import box_of


def bounds(strokes):
    return box_of(as_strokes(strokes))


def drawn(corners, seed=0, wobble=0.004):
    """One stroke through the corners, by a slightly unsteady hand."""
    rng = random.Random(seed)
    reach = wobble * sum(math.dist(a, b) for a, b in pairwise(corners)) / 2
    phases = rng.uniform(0, 6), rng.uniform(0, 6)
    points = [
        [a[axis] + (b[axis] - a[axis]) * step / 12 for axis in (0, 1)]
        for a, b in pairwise(corners)
        for step in range(13)
    ]
    return [
        value + reach * math.sin(9 * n / len(points) + phase)
        for n, point in enumerate(points)
        for value, phase in zip(point, phases, strict=True)
    ]


def frame(box, room, seed=0):
    left, top, right, bottom = box.left - room, box.top - room, box.right + room, box.bottom + room
    return [drawn([(left, top), (left, bottom), (right, bottom), (right, top), (left, top)], seed)]


def brace(box, room, seed=0):
    x, top, bottom, middle = (
        box.right + room,
        box.top - room / 2,
        box.bottom + room / 2,
        box.centre_y,
    )
    turn = (bottom - top) / 10
    corners = [(0, top), (1, top + turn), (1, middle - turn), (2, middle)]
    corners += [(1, middle + turn), (1, bottom - turn), (0, bottom)]
    return [drawn([(x + 0.7 * room * out, y) for out, y in corners], seed)]


def underline(box, room, seed=0):
    y = box.bottom + room / 3
    return [drawn([(box.left, y), (box.right, y)], seed)]


def arrow(start, end, head):
    angle = math.atan2(end[1] - start[1], end[0] - start[0])
    one, other = (
        (end[0] - head * math.cos(angle + turn), end[1] - head * math.sin(angle + turn))
        for turn in (0.6, -0.6)
    )
    return [drawn([start, end]), drawn([one, end, other])]


def hatching(left, top, size, count):
    return [
        drawn([(x := left + size * n / count, top + size), (x + size / 2, top)], n)
        for n in range(count)
    ]


def read(strokes, language="en", mode="batch"):
    """Also checks what holds for every reading."""
    reading = inklattice.recognize(strokes, language, mode=mode)
    assert sorted(n for block in reading.blocks for n in block.strokes) == list(range(len(strokes)))
    assert [n for block in reading.blocks for n in block.lines] == list(range(len(reading.lines)))
    assert "\n".join(block.text for block in reading.blocks if block.lines) == reading.text
    for block in reading.blocks:
        assert bool(block.text) == (block.kind not in ("formula", "drawing", "crossed-out"))
    return reading


def kinds(reading):
    return [block.kind for block in reading.blocks]
