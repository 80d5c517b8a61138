"""The stroke graph: each stroke's neighbours in time and space, and how they lie to it.

It has no weights. It is exported with the network, so that the engine need not compute it.
"""

from __future__ import annotations

from typing import NamedTuple

import torch
from torch import Tensor

from inklattice.page.analysis.features import POINTS

_IN_TIME = (-9, -4, -2, -1, 1, 2, 4, 9)
_NEAREST = 6
# Places around a stroke, in text heights, whose nearest strokes are neighbours too. Without them
# a stroke of a kanji would know only its own character.
_PROBES = ((-1.3, 0), (1.3, 0), (-3.5, 0), (3.5, 0), (0, -1.7), (0, 1.7))
_SCALE_WINDOW, _SCALE_RANK = 6, 5
_FAR = 1e9

NEIGHBOURS = len(_IN_TIME) + _NEAREST + len(_PROBES)
POINT_CHANNELS = 4
NODE_FEATURES = 8
EDGE_FEATURES = 50


class Graph(NamedTuple):
    points: Tensor  # (strokes, POINTS, POINT_CHANNELS)
    nodes: Tensor  # (strokes, NODE_FEATURES)
    edges: Tensor  # (strokes, NEIGHBOURS, EDGE_FEATURES)
    neighbours: Tensor  # (strokes, NEIGHBOURS); a stroke stands in for the neighbours that it lacks
    real: Tensor  # 0 where it does so


def stroke_graph(shapes: Tensor, places: Tensor, square: Tensor) -> Graph:
    """From what `inklattice.page.analysis.features` gives, in writing order."""
    centres, sides = places[:, :2], places[:, 2:]
    ink = shapes * sides[:, None]  # from each stroke's centre
    halves = (ink.amax(1) - ink.amin(1)) / 2
    own = torch.arange(sides.shape[0])[:, None]
    scale = _text_height(halves, own)
    neighbours = _neighbours(centres, halves, scale, own)
    real = (neighbours != own).float()

    moves = torch.cat([shapes[:, 1:], shapes[:, -1:]], 1) - shapes
    steps = moves.square().sum(2, keepdim=True).sqrt()
    length = steps.sum(1)
    # A dot's shape is noise.
    seen = (sides / scale * 8).clamp(max=1)[:, None]
    points = torch.cat([2 * shapes, moves / (steps + 1e-3)], 2) * seen
    chord = (shapes[:, -1] - shapes[:, 0]).square().sum(1, keepdim=True).sqrt()
    nodes = torch.cat(
        [
            (2 * halves / scale + 0.05).log(),
            (length * sides / scale + 0.05).log(),
            (length + 0.5).log(),
            chord / (length + 1e-3),
            real.mean(1, keepdim=True),
            torch.ones_like(scale) * square,
            (halves[:, :1] - halves[:, 1:]) / (sides + 1e-6),
        ],
        1,
    )
    edges = _edges(ink, centres, halves, scale, neighbours, own)
    return Graph(points, nodes, torch.cat([edges, real[..., None]], 2), neighbours, real)


def _text_height(halves: Tensor, own: Tensor) -> Tensor:
    """A robust size of the strokes written just before and after each."""
    sizes = 2 * torch.maximum(halves[:, 1], halves[:, 0] / 4)
    near = own + torch.arange(-_SCALE_WINDOW, _SCALE_WINDOW + 1)
    ranked = sizes[torch.minimum(near.abs(), own[-1])].topk(_SCALE_RANK, 1).values
    return torch.maximum(ranked[:, -1:], ranked[:, :1] / 30) + 1e-3


def _neighbours(centres: Tensor, halves: Tensor, scale: Tensor, own: Tensor) -> Tensor:
    in_time = own + torch.tensor(_IN_TIME)
    in_time = torch.where((in_time < 0) | (in_time > own[-1]), own, in_time)
    dx, dy = (centres[:, axis] - centres[:, axis, None] for axis in (0, 1))
    half_width, half_height = halves[:, 0], halves[:, 1]
    gap_x = (dx.abs() - half_width - half_width[:, None]).relu()
    gap_y = (dy.abs() - half_height - half_height[:, None]).relu()
    # The strokes written just before and after are neighbours already.
    known = ((own - own[:, 0]).abs() <= 2).float() * _FAR
    distance = gap_x + gap_y + 0.12 * (dx.abs() + dy.abs()) + known
    lacking = torch.ones_like(scale).expand(-1, _NEAREST) * _FAR
    closest, nearest = torch.cat([distance, lacking], 1).topk(_NEAREST, 1, largest=False)
    found = [in_time, torch.where(closest < _FAR / 2, nearest, own)]
    for along, across in _PROBES:
        x = along * scale + _sign(along) * halves[:, :1]
        y = across * scale + _sign(across) * halves[:, 1:]
        beyond = (dx * along + dy * across <= 0).float() * _FAR
        off_x = ((dx - x).abs() - 0.7 * half_width).relu()
        off_y = ((dy - y).abs() - 0.3 * half_height).relu()
        miss, probed = ((off_x + 3 * off_y if along else 2 * off_x + off_y) + beyond).min(1, True)
        found.append(torch.where(miss < 8 * scale, probed, own))
    return torch.cat(found, 1)


def _sign(value: float) -> float:
    return float((value > 0) - (value < 0))


def _edges(
    ink: Tensor, centres: Tensor, halves: Tensor, scale: Tensor, neighbours: Tensor, own: Tensor
) -> Tensor:
    offset = centres[neighbours] - centres[:, None]
    mine, theirs = halves[:, None], halves[neighbours]
    sparse = torch.cat([ink[:, :: POINTS // 12], ink[:, -1:]], 1)
    my_points, their_points = sparse[:, None], sparse[neighbours] + offset[:, :, None]
    lengths = (
        torch.cat(
            [
                offset,
                offset - theirs + mine,
                offset + theirs - mine,
                offset - theirs - mine,
                offset + theirs + mine,
                their_points[:, :, 0] - my_points[:, :, -1],
                their_points[:, :, -1] - my_points[:, :, 0],
                _closest(their_points),
                _closest(my_points - offset[:, :, None]),
                2 * theirs,
                2 * mine.expand_as(theirs),
            ],
            2,
        )
        / scale[:, None]
    )
    later = (neighbours - own).float()[..., None]
    return torch.cat(
        [
            (1.5 * lengths).tanh(),
            (lengths / 4).tanh() * 2,
            (lengths[..., :2] / 20).tanh() * 2,
            (scale[neighbours] / scale[:, None]).log(),
            (later / 2).tanh(),
            (later / 16).tanh(),
        ],
        2,
    )


def _closest(points: Tensor) -> Tensor:
    """Of each row of points, the one nearest the origin."""
    xs, ys = points[..., 0], points[..., 1]
    index = (xs * xs + ys * ys).argmin(2, keepdim=True)
    return torch.cat([xs.gather(2, index), ys.gather(2, index)], 2)
