"""Labelled ink that pages are composed of.

Points are complex numbers. The unit is the x-height, and a line stands on y = 0.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from inklattice.ink import Box
from inklattice.page.analysis import features
from inklattice.page.analysis.roles import Role
from inklattice_train.common.jit import compiled

Paths = NDArray[np.complex128]  # a row of `features.POINTS` points for each stroke

ROLE, GROUP, VERTICAL, DELAY = range(4)  # the columns of `Piece.labels`
LAST = 10_000  # a delay that puts a stroke after all the rest

_resampled = compiled(features.resampled)
_groups = itertools.count()


def path_of(points: NDArray[np.complex128] | Sequence[complex]) -> Paths:
    """One stroke, as the network sees it."""
    line = np.asarray(points, np.complex128)
    flat = _resampled(line.real.copy(), line.imag.copy())  # type: ignore[arg-type]
    return np.array(flat).view(np.complex128)[None]


def paths_of(strokes: Iterable[Sequence[float]]) -> Paths:
    return np.concatenate(
        [path_of(np.array(s, float).ravel().view(np.complex128)) for s in strokes]
    )


def box_around(paths: Paths) -> Box:
    xs, ys = paths.real, paths.imag
    return Box(float(xs.min()), float(ys.min()), float(xs.max()), float(ys.max()))


def fitted(paths: Paths, box: Box) -> Paths:
    """Stretched to fill a box."""
    own = box_around(paths)
    xs = (paths.real - own.centre_x) * box.width / max(own.width, 0.05 * own.height, 1e-9)
    ys = (paths.imag - own.centre_y) * box.height / max(own.height, 0.05 * own.width, 1e-9)
    return np.asarray(xs + box.centre_x + 1j * (ys + box.centre_y))


@dataclass(frozen=True)
class Piece:
    """Strokes in writing order, but for their delays. Those of one group belong together."""

    paths: Paths
    labels: NDArray[np.int64]

    @classmethod
    def of(cls, paths: Paths, role: Role, group: int | None = None) -> Piece:
        labels = np.empty((len(paths), 4), np.int64)
        labels[:] = role, next(_groups) if group is None else group, 0, 0
        return cls(paths, labels)

    @cached_property
    def box(self) -> Box:
        return box_around(self.paths)

    @property
    def group(self) -> int:
        return int(self.labels[0, GROUP])

    def __len__(self) -> int:
        return len(self.paths)

    def __add__(self, other: Piece) -> Piece:
        return joined([self, other])

    def moved(self, offset: complex) -> Piece:
        return replace(self, paths=self.paths + offset)

    def scaled(self, factor: complex) -> Piece:
        """A complex factor turns it too."""
        return replace(self, paths=self.paths * factor)

    def at(self, left: float, top: float | None = None) -> Piece:
        return self.moved(complex(left - self.box.left, 0 if top is None else top - self.box.top))

    def centred(self, centre: complex) -> Piece:
        return self.moved(centre - complex(self.box.centre_x, self.box.centre_y))

    def labelled(self, column: int, value: int) -> Piece:
        labels = self.labels.copy()
        labels[:, column] = value
        return replace(self, labels=labels)

    def in_writing_order(self) -> Piece:
        order = np.argsort(np.arange(len(self)) + self.labels[:, DELAY], kind="stable")
        return Piece(self.paths[order], self.labels[order]).labelled(DELAY, 0)


def joined(pieces: Sequence[Piece]) -> Piece:
    return Piece(
        np.concatenate([piece.paths for piece in pieces]),
        np.concatenate([piece.labels for piece in pieces]),
    )
