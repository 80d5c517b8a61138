"""The word segmenter: a BLSTM over strokes, which scores the gap before each."""

from __future__ import annotations

import torch
from torch import Tensor, nn
from torch.nn import functional

_FEATURES = 44
_REACH = 10  # strokes on each side that give the size of the writing


class GapNetwork(nn.Module):
    """Takes `segmenter.outline`s in their places, in any unit."""

    def __init__(self) -> None:
        super().__init__()
        self.strokes = nn.Sequential(nn.Linear(_FEATURES, 64), nn.ReLU())
        self.both_ways = nn.LSTM(64, 40, num_layers=2, batch_first=True, bidirectional=True)
        self.mixed = nn.Sequential(nn.Linear(144, 48), nn.ReLU())
        self.verdict = nn.Linear(48, 1)

    def logits(self, outlines: Tensor) -> Tensor:
        """From (batch, strokes, measures) to (batch, strokes)."""
        own = self.strokes(_features(outlines.transpose(1, 2)).transpose(1, 2))
        logits: Tensor = self.verdict(self.mixed(torch.cat([own, self.both_ways(own)[0]], 2)))
        return logits[:, :, 0]

    def forward(self, outlines: Tensor) -> Tensor:
        return self.logits(outlines).sigmoid()


def _features(outlines: Tensor) -> Tensor:
    """Differences between near strokes (the last axis), in the local size of the writing."""
    lefts, rights, first_x, last_x, ys, length, spread = torch.split(
        outlines, [5, 5, 1, 1, 5, 1, 1], 1
    )
    mean_y, first_y, last_y = ys[:, 2:3], ys[:, 3:4], ys[:, 4:5]
    weight = length.sqrt() * spread.sqrt() + 1e-6
    size = _around(weight * spread, _REACH) / _around(weight, _REACH) + 1e-4
    middle = _around(weight * mean_y, 3) / _around(weight, 3)
    earlier_rights = _previous(rights)
    # The white space between the ink on both sides, whatever order it was written in.
    clear = -_greatest(-lefts, 0, 4) - _greatest(earlier_rights, 6, 0)
    distances = [
        clear,
        lefts - earlier_rights,
        _greatest(-lefts, 0, 4)[:, 1:2] + lefts[:, 1:2],
        rights - lefts,
        ys - middle,
        first_x - lefts[:, 1:2],
        rights[:, 1:2] - last_x,
        first_x - _previous(last_x),
        first_y - _previous(last_y),
        ys - _previous(ys),
        length / 3,
        spread * 2,
    ]
    scaled = torch.cat(distances, 1) / (2 * size)
    squashed = scaled / (1 + scaled * scaled).sqrt().sqrt()
    usual = _around(clear.relu(), _REACH) + 0.2 * size
    unusual = (clear / (3 * usual)).tanh()
    before = _previous(squashed[:, 11:16]), _previous(squashed[:, -2:])
    return torch.cat([squashed, 2 * unusual, *before], 1).clamp(-6, 6)


def _previous(values: Tensor) -> Tensor:
    return torch.cat([values[:, :, :1], values[:, :, :-1]], 2)


def _around(values: Tensor, reach: int) -> Tensor:
    """The mean over the strokes within reach."""
    return functional.avg_pool1d(values, 2 * reach + 1, 1, reach, count_include_pad=False)


def _greatest(values: Tensor, back: int, ahead: int) -> Tensor:
    padded = torch.cat([*[values[:, :, :1]] * back, values, *[values[:, :, -1:]] * ahead], 2)
    return functional.max_pool1d(padded, back + ahead + 1, 1)
