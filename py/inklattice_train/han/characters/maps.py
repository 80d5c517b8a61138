"""Normalising a trajectory and drawing it into maps. Both are part of the exported graph."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
import torch
from numba import njit
from numpy.typing import NDArray
from torch import Tensor

MAP_SIDE = 24
DIRECTIONS = 8
MAPS = DIRECTIONS + DIRECTIONS // 2

_AIR_WEIGHT = 0.6  # pen-up moves count too, as cursive writing draws them as ligatures
_NIB_SHARPNESS = 1.1  # per cell squared
_BANDS = 12  # of the histogram that evens out stroke density


class NormalisedPath(NamedTuple):
    """The steps of a batch of trajectories, in a square from 0 to 1. Steps are the last axis."""

    places: Tensor  # (batch, 2, steps)
    headings: Tensor  # (batch, 2, steps), of unit length
    lengths: Tensor  # (batch, 1, steps)
    inked: Tensor  # (batch, 1, steps): the share of the step on which the pen was down
    aspect: Tensor  # (batch, 1): the logarithm of width over height


def _norm(vectors: Tensor) -> Tensor:
    return (vectors * vectors).sum(1, keepdim=True).add(1e-10).sqrt()


def normalise(trajectories: Tensor) -> NormalisedPath:
    """Centre and scale by moments, then give crowded bands more room than empty ones."""
    channels = trajectories.transpose(1, 2).contiguous()
    points = channels[:, :2]
    advance = channels[:, :, 1:] - channels[:, :, :-1]
    inked = (advance[:, 2:] / _norm(advance[:, :2])).clamp(0, 1)
    weights = inked + 0.02
    weights = weights / weights.sum(2, keepdim=True)

    points = points - (points[:, :, 1:] * weights).sum(2, keepdim=True)
    variance = (points[:, :, 1:] * points[:, :, 1:] * weights).sum(2, keepdim=True)
    overall = variance.mean(1, keepdim=True) + 1e-8
    variance = variance + 0.03 * overall
    # Proportions are only partly evened out, so that a thin character stays thin.
    points = points / (variance.pow(0.35) * overall.pow(0.15))

    moves = points[:, :, 1:] - points[:, :, :-1]
    headings = moves / _norm(moves)
    # Upright strokes crowd the x axis and level ones the y axis.
    crowding = weights * (1.15 - headings * headings)
    centres = torch.linspace(-2.2, 2.2, _BANDS)[:, None]
    beyond = torch.sigmoid(points[:, :, None] * 4.5 - centres * 4.5)
    within = (beyond * (1 - beyond))[:, :, :, 1:]
    density = (within * crowding[:, :, None]).sum(3)
    room = 0.55 * density / density.sum(2, keepdim=True) + 0.45 / _BANDS
    spread = (beyond * room[:, :, :, None]).sum(2) * 1.08 - 0.04

    return NormalisedPath(
        places=(spread[:, :, 1:] + spread[:, :, :-1]) / 2,
        headings=headings,
        lengths=_norm(spread[:, :, 1:] - spread[:, :, :-1]),
        inked=inked,
        aspect=(variance[:, 0] / variance[:, 1]).log() / 2,
    )


def _nib(places: Tensor, side: int) -> Tensor:
    """A separable Gaussian round each place: (batch, 2, side, steps)."""
    offsets = places[:, :, None] * side - (torch.arange(side, dtype=torch.float32)[:, None] + 0.5)
    # The floor keeps products out of the subnormal range, where processors are very slow.
    return torch.exp((offsets * offsets * -_NIB_SHARPNESS).clamp(min=-20))


def draw(places: Tensor, values: Tensor, side: int) -> Tensor:
    """Add `values` (batch, channels, steps) into maps; quickest for few channels and many cells."""
    nib = _nib(places, side)
    rows = (nib[:, 1, None] * values[:, :, None]).flatten(1, 2)
    return (rows @ nib[:, 0].transpose(1, 2)).reshape(-1, values.shape[1], side, side)


def draw_coarse(places: Tensor, values: Tensor, side: int) -> Tensor:
    """The same as `draw`, and quicker for many channels and few cells."""
    nib = _nib(places, side)
    cells = (nib[:, 1, :, None] * nib[:, 0, None]).flatten(1, 2)
    return torch.unflatten(cells @ values.transpose(1, 2), 1, (side, side)).permute(0, 3, 1, 2)


def draw_sparse(places: Tensor, values: Tensor, side: int) -> Tensor:
    """The same as `draw` in a tenth of the time, for training: it cannot be exported."""
    maps = np.zeros((len(values), side, side, values.shape[1]), np.float32)
    _stamp((places * side - 0.5).numpy(), values.contiguous().numpy(), maps)
    return torch.from_numpy(maps).permute(0, 3, 1, 2)


@njit(cache=True, fastmath=True)
def _stamp(
    places: NDArray[np.float32], values: NDArray[np.float32], maps: NDArray[np.float32]
) -> None:
    side = maps.shape[1]
    nib = np.empty((5, 5), np.float32)
    across = np.empty(5, np.float32)
    for sample in range(len(maps)):
        for step in range(places.shape[2]):
            x, y = places[sample, 0, step], places[sample, 1, step]
            left, top = min(max(round(x) - 2, 0), side - 5), min(max(round(y) - 2, 0), side - 5)
            for column in range(5):
                across[column] = math.exp(np.float32(-_NIB_SHARPNESS * (left + column - x) ** 2))
            for row in range(5):
                down = math.exp(np.float32(-_NIB_SHARPNESS * (top + row - y) ** 2))
                for column in range(5):
                    nib[row, column] = down * across[column]
            for channel in range(values.shape[1]):
                value = values[sample, channel, step]
                if value > 0:
                    window = maps[sample, top:, left:, channel]
                    for row in range(5):
                        for column in range(5):
                            window[row, column] += value * nib[row, column]


def direction_values(path: NormalisedPath, online: Tensor) -> Tensor:
    """What each step adds to eight maps of the pen's direction and four of the ink's orientation.

    `online` (batch, 1, 1) is 0 where the order and direction of the strokes are unknown.
    """
    angles = torch.arange(DIRECTIONS, dtype=torch.float32) * (2 * math.pi / DIRECTIONS)
    compass = torch.stack([angles.cos(), angles.sin()], 1)
    shares = (compass @ path.headings - 0.6).relu() * path.lengths * (MAP_SIDE * 1.5)
    pen = shares * (_AIR_WEIGHT + (1 - _AIR_WEIGHT) * path.inked) * online
    picture = (shares[:, : DIRECTIONS // 2] + shares[:, DIRECTIONS // 2 :]) * path.inked
    return torch.cat([pen, picture], 1)
