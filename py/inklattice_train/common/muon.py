"""Muon for weight matrices and AdamW for the rest: it learns more from few steps than AdamW alone.

torch's own Muon takes no convolutions and always works in bfloat16, which many processors lack.
"""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

import torch
from torch import Tensor, nn

from inklattice_train.common.precision import product_type


class MuonSettings(NamedTuple):
    momentum: float = 0.93
    matrix_decay: float = 0.06
    # Times the rate, on an orthogonal update. By default each matrix moves as far as under AdamW.
    matrix_step: float | None = None
    adam_betas: tuple[float, float] = (0.9, 0.98)
    adam_decay: float = 0.0


_USUAL = MuonSettings()


class Muon:
    def __init__(
        self,
        network: nn.Module,
        output_layer: nn.Module | None,
        settings: MuonSettings = _USUAL,
        adam_only: Collection[Tensor] = (),
    ) -> None:
        """AdamW takes the vectors, the output layer, and the tables named in `adam_only`."""
        self._settings = settings
        self._matrices: list[tuple[Tensor, Tensor, int]] = []
        excluded = {*adam_only, *(output_layer.parameters() if output_layer else ())}
        others = []
        for name, weights in network.named_parameters():
            if not weights.requires_grad:
                continue
            if weights.ndim < 2 or weights in excluded:
                others.append(weights)
            else:
                gates = 4 if "weight_ih" in name or "weight_hh" in name else 1
                self._matrices.append((weights, torch.zeros_like(weights), gates))
        self._adam = torch.optim.AdamW(
            others, betas=settings.adam_betas, weight_decay=settings.adam_decay, fused=True
        )

    def step(self, rate: float) -> None:
        """Apply the gradients, and clear them."""
        self._adam.param_groups[0]["lr"] = rate
        self._adam.step()
        self._adam.zero_grad()
        settings = self._settings
        with torch.no_grad():
            for weights, momentum, gates in self._matrices:
                if weights.grad is None:  # frozen during training
                    continue
                momentum.lerp_(weights.grad, 1 - settings.momentum)
                ahead = weights.grad.lerp_(momentum, settings.momentum)
                update = _orthogonalised(ahead.reshape(gates, len(weights) // gates, -1))
                size = settings.matrix_step or 0.2 * max(update.shape[1:]) ** 0.5
                weights.mul_(1 - rate * settings.matrix_decay)
                weights.sub_(update.reshape_as(weights), alpha=rate * size)
                weights.grad = None


def _orthogonalised(matrices: Tensor) -> Tensor:
    """Newton-Schulz steps, which bring every singular value near 1."""
    if matrices.shape[1] > matrices.shape[2]:
        return _orthogonalised(matrices.mT).mT
    matrices = (matrices / (matrices.norm(dim=(1, 2), keepdim=True) + 1e-9)).to(product_type())
    for _ in range(4):
        gram = matrices @ matrices.mT
        factor = torch.baddbmm(gram, gram, gram, beta=-4.775, alpha=2.0315)
        matrices = torch.baddbmm(matrices, factor, matrices, beta=3.4445)
    return matrices.float()
