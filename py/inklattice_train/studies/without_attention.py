"""The recovery model without attention, kept for comparison and never shipped.

Its decoder sees one summary of the whole picture, and places its Gaussians freely.
"""

from __future__ import annotations

import torch
from torch import Tensor, nn

from inklattice.picture.frame import SIDE
from inklattice.picture.recovery import DRAW, END, JUMP
from inklattice_train.picture.decoder import GAUSSIAN, Pen, log_density
from inklattice_train.picture.encoder import COARSE_CHANNELS, Trunk
from inklattice_train.picture.examples import RecoveryExample
from inklattice_train.picture.model import RecoveryModel

_SUMMARY = 160
_MEMORY = 192
_GAUSSIANS = 10  # for drawing, and as many for jumping


class WithoutAttention(RecoveryModel):
    memory = ("summary",)

    def __init__(self) -> None:
        super().__init__()
        self.encoding: _Encoding = _Encoding()
        self.step: _Step = _Step()
        self.output_layer = self.step.output

    def losses(self, batch: RecoveryExample) -> dict[str, Tensor]:
        summary, _ = self.encoding(batch.picture)
        pen, weights, gaussians, _ = self.step.predict(summary, batch.moves, None)
        density = (weights + log_density(gaussians, batch.targets[:, :, None, None])).logsumexp(-1)
        surprise = [
            -(pen[..., state] + (density[..., state] if state != END else 0))[batch.states == state]
            for state in (DRAW, JUMP, END)
        ]
        return {"path": torch.cat(surprise).mean()}


class _Encoding(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.trunk = Trunk()
        self.summarise = nn.Sequential(
            nn.Conv2d(COARSE_CHANNELS, 16, 1),
            nn.Flatten(),
            nn.Linear(16 * (SIDE // 8) ** 2, _SUMMARY),
            nn.LayerNorm(_SUMMARY),
        )

    def forward(self, picture: Tensor) -> tuple[Tensor, Tensor]:
        return self.summarise(self.trunk(picture)[1]), torch.zeros(2, 1, _MEMORY)


class _Step(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.lstm = nn.LSTM(_SUMMARY + 6, _MEMORY, batch_first=True)
        self.output = nn.Linear(_MEMORY, 3 + 2 * _GAUSSIANS * (1 + GAUSSIAN))

    def predict(
        self, summary: Tensor, moves: Tensor, state: tuple[Tensor, Tensor] | None
    ) -> tuple[Tensor, Tensor, Tensor, tuple[Tensor, Tensor]]:
        pen = Pen.unpack(moves)
        motion = [pen.place / 4 - 8, (pen.place - pen.before) / 4, 3 * pen.drew, pen.drew.abs()]
        seen = torch.cat([summary[:, None].expand(-1, moves.shape[1], -1), *motion], -1)
        hidden, next_state = self.lstm(seen, state)
        output = self.output(hidden)
        mixture = output[..., 3:].reshape(*moves.shape[:2], 2, _GAUSSIANS, 1 + GAUSSIAN)
        means = pen.place[:, :, None, None] + 24 * mixture[..., 1:3]
        gaussians = torch.cat([means, mixture[..., 3:5] + 1.5, mixture[..., 5:]], -1)
        return (
            output[..., :3].log_softmax(-1),
            mixture[..., 0].log_softmax(-1),
            gaussians,
            next_state,
        )

    def forward(
        self, summary: Tensor, state: Tensor, move: Tensor
    ) -> tuple[Tensor, Tensor, Tensor, Tensor]:
        pen, weights, gaussians, next_state = self.predict(summary, move, (state[:1], state[1:]))
        return pen[0, 0].exp(), weights[0, 0].exp(), gaussians[0, 0, ..., :2], torch.cat(next_state)
