"""Lines, boxes, arrows and scribbles, as an unsteady hand or a shape tool draws them."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from itertools import pairwise
from random import Random

import numpy as np

from inklattice.ink import Box
from inklattice.page.analysis.features import POINTS
from inklattice_train.page.piece import Paths, path_of

_ALONG = np.linspace(0, 1, POINTS)


class Pen:
    """One person's way of drawing."""

    def __init__(self, random: Random) -> None:
        self._random = random
        self._wobble = 0.0 if random.random() < 0.12 else random.uniform(0.3, 1.8)
        self._hooks = random.random() ** 2

    def stroke(self, points: Sequence[complex] | Paths) -> Paths:
        random, path = self._random, path_of(points)[0]
        size = float(np.ptp(path.real) + np.ptp(path.imag))
        if self._wobble:
            reach = self._wobble * min(0.05 * size, 0.035 * size**0.6)
            for waves in (0.6, 1.7, 5):
                push = complex(random.gauss(0, 1), random.gauss(0, 1)) * reach / (0.5 + waves)
                path = path + push * np.sin(math.tau * (waves * _ALONG + random.random()))
            for end in (0, -1):
                if random.random() < self._hooks / 2:
                    hook = complex(random.gauss(0, 1), random.gauss(0, 1))
                    path[end] += hook * min(0.15, 0.1 * size)
        return np.asarray(path[None])

    def line(self, start: complex, end: complex, bend: float = 0.0) -> Paths:
        bend += self._random.gauss(0, 0.008) * self._wobble
        return self.stroke(start + (end - start) * (_ALONG + 4j * bend * _ALONG * (1 - _ALONG)))

    def wavy(self, start: complex, end: complex) -> Paths:
        waves = min(abs(end - start) / self._random.uniform(0.7, 3), 12)
        across = 1j * (end - start) / (abs(end - start) or 1) * self._random.uniform(0.08, 0.3)
        along = np.linspace(0, 1, 120)
        return self.stroke(
            start + (end - start) * along + across * np.sin(math.tau * waves * along)
        )

    def dashed(self, start: complex, end: complex) -> Paths:
        count = max(3, min(int(abs(end - start) / self._random.uniform(0.9, 2.5)), 16))
        step, inked = (end - start) / count, self._random.uniform(0.2, 0.7)
        return np.concatenate(
            [self.line(start + n * step, start + (n + inked) * step) for n in range(count)]
        )

    def polygon(self, corners: Sequence[complex], whole: float = 0.45) -> Paths:
        """In one stroke, with the chance `whole`, or else in several."""
        random = self._random
        slip = 0.15 * self._wobble * min(1, abs(corners[0] - corners[len(corners) // 2]) / 4)
        points = [c + complex(random.gauss(0, slip), random.gauss(0, slip)) for c in corners]
        lifts = 0.0 if random.random() < whole else random.uniform(0.3, 1)
        cuts = [0, *(n for n in range(1, len(points) - 1) if random.random() < lifts)]
        sides = [points[a : b + 1] for a, b in pairwise([*cuts, len(points) - 1])]
        return np.concatenate([self.stroke(s[:: random.choice([1, 1, -1])]) for s in sides])

    def frame(self, box: Box) -> Paths:
        left, top, right, bottom = box
        corners = [left + 1j * top, left + 1j * bottom, right + 1j * bottom, right + 1j * top]
        if self._random.random() < 0.12:
            return self.ring(box, squareness=self._random.uniform(4, 9))
        return self.polygon([*corners, corners[0]][:: self._random.choice([1, -1])])

    def ring(self, box: Box, squareness: float = 2.0) -> Paths:
        random = self._random
        turns = random.choice([-1, -1, 1]) * random.uniform(0.95, 1.3 if self._wobble else 1)
        angles = random.uniform(0, math.tau) + turns * np.linspace(0, math.tau, 90)
        cos, sin = np.cos(angles), np.sin(angles)
        radius = (np.abs(cos) ** squareness + np.abs(sin) ** squareness) ** (-1 / squareness)
        radius *= 1 + np.linspace(0, random.gauss(0, 0.06) * self._wobble, 90)
        centre = complex(box.centre_x, box.centre_y)
        return self.stroke(centre + radius * (cos * box.width + 1j * sin * box.height) / 2)

    def arrow(self, start: complex, end: complex, bend: float = 0.0, elbow: bool = False) -> Paths:
        random = self._random
        if elbow:
            corner = random.choice(
                [complex(start.real, end.imag)] * 3 + [complex(end.real, start.imag)]
            )
            shaft = self.stroke([start, corner, end])
        else:
            shaft = self.line(start, end, bend)
        size = min(random.uniform(0.45, 1.3), 0.55 * abs(end - start))
        heads = [self._head(shaft[0, -1], shaft[0, -7], size)]
        if random.random() < 0.06:
            heads.append(self._head(shaft[0, 0], shaft[0, 6], size))
        elif len(heads[0]) == 1 and random.random() < 0.3:
            return path_of(np.concatenate([shaft[0], heads[0][0]]))
        return np.concatenate([shaft, *heads])

    def _head(self, tip: complex, behind: complex, size: float) -> Paths:
        random = self._random
        back, spread = (behind - tip) / (abs(behind - tip) or 1) * size, random.uniform(0.4, 0.9)
        one, other = (
            tip + back * cmath.rect(random.uniform(0.7, 1.2), a) for a in (spread, -spread)
        )
        closed = [one] * (random.random() < 0.15)
        return self.polygon([one, tip, other, *closed][:: random.choice([1, -1])], whole=0.8)

    def brace(self, start: complex, end: complex, depth: float) -> Paths:
        """A brace or a bracket, which a positive `depth` points to the left of its direction."""
        random, span = self._random, end - start
        out, kind = -1j * span / (abs(span) or 1) * depth, random.random()
        if kind < 0.25:
            return self.polygon([start, start + out, end + out, end], whole=0.8)
        along = np.linspace(0, 1, 100)
        ends = np.minimum(np.minimum(along, 1 - along) / random.uniform(0.06, 0.3), 1)
        tip = np.exp(-np.abs(along - random.uniform(0.4, 0.6)) / random.uniform(0.02, 0.08))
        curl = random.uniform(0, 0.25) * np.abs(np.sin(math.tau * along))
        shape = np.sqrt(ends * (2 - ends)) * (1 - curl) + tip * (kind > 0.35)
        return self.stroke(start + span * along + out * shape / 1.6)

    def scribble(self, box: Box, turns: int) -> Paths:
        """Zigzags or loops that fill a box."""
        random, kind = self._random, self._random.random()
        if kind < 0.2:
            along = np.linspace(0, 1, 12 * turns)
            loops = np.exp(1j * math.pi * turns * along)
            xs = box.left + box.width * along + 0.3 * box.height * loops.real
            return self.stroke(xs + 1j * (box.centre_y + box.height / 2 * loops.imag))
        lean, points = random.uniform(-0.1, 0.9), []
        for turn in range(turns + 1):
            along_box, across = turn / turns, turn % 2 + random.gauss(0, 0.1)
            x, y = (along_box, across) if kind < 0.65 else (across, along_box)
            shift = (0.5 - y) * lean * min(box.height, box.width)
            points.append(complex(box.left + x * box.width + shift, box.top + y * box.height))
        return self.stroke(points)

    def hatching(self, box: Box, count: int) -> Paths:
        random = self._random
        lean = cmath.rect(box.height / 2, random.uniform(0.7, 2.4))
        if random.random() < 0.3:
            leans = [lean * random.uniform(0.2, 0.5) * random.choice([1, 1j]) for _ in range(count)]
            middles = [self.point_in(box) for _ in leans]
            return np.concatenate(
                [self.line(m - d, m + d) for m, d in zip(middles, leans, strict=True)]
            )
        if random.random() < 0.35:
            ends = [self.point_in(box) for _ in range(2 * count)]
            return np.concatenate(
                [self.line(a, b) for a, b in zip(ends[::2], ends[1::2], strict=True)]
            )
        xs = np.linspace(box.left, box.right, count) + 1j * box.centre_y
        return np.concatenate([self.line(x - lean, x + lean) for x in xs])

    def blob(self, centre: complex, size: float) -> Paths:
        along = np.linspace(0, 1, 80)
        turns = self._random.uniform(1, 5)
        return path_of(
            centre + size / 2 * (1 - 0.8 * along) * np.exp(-1j * math.tau * turns * along)
        )

    def tick(self, centre: complex, size: float) -> Paths:
        random = self._random
        if random.random() < 0.25:
            ends = (size * (0.4 + 0.4j), size * (-0.4 + 0.4j))
            return np.concatenate([self.line(centre - end, centre + end) for end in ends])
        tail = complex(random.uniform(0.4, 0.9), -random.uniform(0.4, 1))
        return self.stroke([centre + size * point for point in (-0.4, -0.1 + 0.4j, tail)])

    def point_in(self, box: Box) -> complex:
        uniform = self._random.uniform
        return complex(uniform(box.left, box.right), uniform(box.top, box.bottom))


def padded(box: Box, across: float, down: float) -> Box:
    return Box(box.left - across, box.top - down, box.right + across, box.bottom + down)
