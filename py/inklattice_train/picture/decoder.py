"""The LSTM decoder, whose attention over the anchors is also its Gaussian mixture.

Each anchor carries one Gaussian for drawing to it and one for jumping to it, so the decoder only
has to choose among places on the ink. It is shown which ink is still undrawn, which keeps it
from sticking and tells it when to end. The LSTM's input depends on the pen's past alone, so
teacher forcing is one fused call.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

import torch
from torch import Tensor, nn
from torch.nn import functional

from inklattice.picture.frame import SIDE
from inklattice_train.picture.encoder import FEATURES, RELATIONS, Anchors, widened

MEMORY = 128
GAUSSIAN = 5  # mean x and y, log deviation x and y, correlation

_PAIR = 32
_KEY = 24
_SUMMARY = 24
_ALONG = 7  # samples of the ink between the pen and an anchor
_PROBES = [(0.0, 0.0)] + [
    (radius * math.cos(math.tau * turn / count), radius * math.sin(math.tau * turn / count))
    for radius, count in ((2.6, 8), (5.0, 12))
    for turn in range(count)
]

# Given pixel numbers (batch, steps or 1, ...), how much ink is undrawn there at each step.
Undrawn = Callable[[Tensor], Tensor]


class Pen(NamedTuple):
    """The move just made, as (batch, steps, ...) tensors; places are in pixels."""

    before: Tensor
    place: Tensor
    stroke_start: Tensor
    drew: Tensor  # 1 after drawing, 0 after a jump, -1 at the very start

    @classmethod
    def unpack(cls, moves: Tensor) -> Pen:
        return cls(moves[..., 0:2], moves[..., 2:4], moves[..., 4:6], moves[..., 6:7])


class Attention(NamedTuple):
    logits: Tensor  # (batch, steps, 2 * anchors + 1): draw to each, jump to each, end
    shapes: Tensor  # (batch, steps, anchors, 2 * GAUSSIAN), which `gaussians` reads
    state: tuple[Tensor, Tensor]


class Decoder(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.lstm = nn.LSTM(FEATURES + _SUMMARY + 10, MEMORY, batch_first=True)
        self.keys = nn.Linear(FEATURES, _PAIR + 2 * _KEY)
        self.queries = nn.Linear(MEMORY + FEATURES, _PAIR + 2 * _KEY + 1)
        self.around = nn.Linear(len(_PROBES), _PAIR, bias=False)
        self.geometry = nn.Linear(19, _PAIR, bias=False)
        self.waiting = nn.Linear(RELATIONS, _PAIR, bias=False)
        self.output = nn.Linear(_PAIR, 2 + 2 * GAUSSIAN)
        nn.init.zeros_(self.output.weight[2:])
        self.probes: Tensor
        self.register_buffer("probes", torch.tensor(_PROBES))

    def forward(
        self,
        anchors: Anchors,
        picture: Tensor,
        undrawn: Undrawn,
        pen: Pen,
        state: tuple[Tensor, Tensor] | None = None,
    ) -> Attention:
        batch, steps, count = pen.place.shape[0], pen.place.shape[1], anchors.places.shape[1]
        x, y = anchors.places[:, None, :, 0], anchors.places[:, None, :, 1]
        around = undrawn(
            _pixels(x[..., None] + self.probes[:, 0], y[..., None] + self.probes[:, 1])
        )
        pending = torch.tanh(around.sum(-1) / 2) * anchors.confidence.exp()[:, None]
        geometry, distance = _relate(x, y, pen, picture, undrawn)

        nearby = torch.softmax(anchors.confidence[:, None] - distance.square() / 5, -1)
        context = nearby @ anchors.features
        left = pending.sum(-1, keepdim=True)
        summary = pending @ anchors.features[..., :_SUMMARY] / (left + 1)
        move = pen.place - pen.before
        motion = [pen.place / 16 - 2, move / 16, torch.tanh(move / 3), pen.drew, pen.drew.abs()]
        output, state = self.lstm(
            torch.cat([context, summary, *motion, torch.log1p(left), torch.exp(-2 * left)], -1),
            state,
        )
        assert state is not None

        keys = self.keys(anchors.features)
        queries = self.queries(torch.cat([output, context], -1))
        waiting = torch.log1p(pending @ anchors.waits_for).reshape(batch, steps, count, RELATIONS)
        # Pairs are the bulk of the work, so they are summed in place.
        pairs = (keys[:, None, :, :_PAIR] + queries[:, :, None, :_PAIR]).reshape(-1, _PAIR)
        pairs = torch.addmm(pairs, around.flatten(0, 2), self.around.weight.T)
        pairs = pairs.addmm_(geometry.flatten(1).T, self.geometry.weight.T)
        pairs = pairs.addmm_(2 * waiting.flatten(0, 2), self.waiting.weight.T).relu_()
        scores, shapes = self.output(pairs).reshape(batch, steps, count, -1).split([2, 10], -1)
        scores = 3 * scores + anchors.confidence[:, None, :, None] / 2
        logits = [
            scores[..., kind] + queries[..., part] @ keys[..., part].transpose(1, 2) / _KEY**0.5
            for kind in range(2)
            for part in [slice(_PAIR + kind * _KEY, _PAIR + (kind + 1) * _KEY)]
        ]
        return Attention(torch.cat([*logits, 3 * queries[..., -1:]], -1), shapes, state)


def gaussians(shapes: Tensor, places: Tensor) -> Tensor:
    """(..., 2, GAUSSIAN) for drawing and for jumping to anchors, with the means in pixels."""
    shapes = shapes.reshape(*shapes.shape[:-1], 2, GAUSSIAN)
    return torch.cat([shapes[..., :2] + places[..., None, :], shapes[..., 2:]], -1)


def log_density(normals: Tensor, places: Tensor) -> Tensor:
    """Of bivariate normal distributions, which cannot become sharper than a third of a pixel."""
    deviation = normals[..., 2:4].clamp(max=4).exp() + 0.33
    correlation = 0.95 * torch.tanh(normals[..., 4])
    x, y = ((places - normals[..., :2]) / deviation).unbind(-1)
    free = 1 - correlation.square()
    exponent = (x * x + y * y - 2 * correlation * x * y) / (2 * free)
    return -exponent - deviation.log().sum(-1) - free.log() / 2 - math.log(math.tau)


def look_up(picture: Tensor, pixels: Tensor) -> Tensor:
    return picture.flatten(1).gather(1, pixels.flatten(1)).reshape(pixels.shape)


def _pixels(x: Tensor, y: Tensor) -> Tensor:
    return (y.clamp(0, SIDE - 1).floor() * SIDE + x.clamp(0, SIDE - 1)).long()


def _relate(
    x: Tensor, y: Tensor, pen: Pen, picture: Tensor, undrawn: Undrawn
) -> tuple[Tensor, Tensor]:
    """Features of the straight way from the pen to each anchor, and that way's length."""
    pen_x, pen_y = pen.place[..., :1], pen.place[..., 1:]
    dx, dy = x - pen_x, y - pen_y
    distance = (dx * dx + dy * dy + 0.01).sqrt()
    ux, uy = dx / distance, dy / distance
    heading = functional.normalize(pen.place - pen.before, dim=-1, eps=0.1) * pen.drew
    heading_x, heading_y = heading[..., :1], heading[..., 1:]

    # Samples lie along the third axis, so that reducing over them works on whole rows.
    shares = ((torch.arange(_ALONG) + 1) / (_ALONG + 1))[:, None]
    beyond = torch.tensor([[2.5], [5.0]])
    reach = torch.cat([shares * distance[:, :, None], beyond + distance[:, :, None]], 2)
    way = _pixels(
        pen_x[..., None] + reach * ux[:, :, None], pen_y[..., None] + reach * uy[:, :, None]
    )
    ink, fresh = look_up(picture + widened(picture), way), undrawn(way)
    features = [
        *(dx / 16, dy / 16, torch.tanh(dx / 4), torch.tanh(dy / 4), ux, uy),
        *(distance / 16, torch.exp(-distance / 3)),
        *(ux * heading_x + uy * heading_y, ux * heading_y - uy * heading_x),
        torch.tanh((x - pen.stroke_start[..., :1]) / 6),
        torch.tanh((y - pen.stroke_start[..., 1:]) / 6),
        *(ink[:, :, :_ALONG].mean(2), ink[:, :, :_ALONG].amin(2), ink[:, :, -2], ink[:, :, -1]),
        *(2 * fresh[:, :, :_ALONG].mean(2), fresh[:, :, -2], fresh[:, :, -1]),
    ]
    return torch.stack(features), distance
