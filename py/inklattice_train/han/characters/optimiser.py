"""Muon for the network's matrices: it learns far more from each example than Adam does."""

from __future__ import annotations

from collections.abc import Iterable

import torch
from torch import Tensor


class Muon:
    """Momentum whose update is made orthogonal, so that rare directions move as fast as others.

    torch's own takes no convolutions and works in bfloat16, which many processors lack.
    """

    def __init__(
        self, weights: Iterable[Tensor], momentum: float = 0.9, decay: float = 0.03
    ) -> None:
        self._velocities = {weight: torch.zeros_like(weight) for weight in weights}
        self._momentum = momentum
        self._decay = decay

    @torch.no_grad()
    def step(self, rate: float) -> None:
        for weight, velocity in self._velocities.items():
            if weight.grad is None:
                continue
            velocity.lerp_(weight.grad, 1 - self._momentum)
            update = weight.grad.lerp(velocity, self._momentum).flatten(1)
            weight.mul_(1 - rate * self._decay)
            weight.sub_(_orthogonal(update).view(weight.shape), alpha=rate)
            weight.grad = None


def _orthogonal(matrix: Tensor) -> Tensor:
    if matrix.shape[0] > matrix.shape[1]:
        return _orthogonal(matrix.T).T.contiguous()
    matrix = matrix / (matrix.norm() + 1e-12)
    strengths, axes = torch.linalg.eigh(matrix @ matrix.T)
    whitening: Tensor = (axes * (strengths.clamp(min=0) + 1e-5).rsqrt()) @ axes.T
    return whitening @ matrix
