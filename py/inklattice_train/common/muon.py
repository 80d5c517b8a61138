"""Muon for weight matrices and AdamW for the rest: it learns more from few steps than AdamW alone.

torch's own Muon takes no convolutions and always works in bfloat16, which many processors lack.
"""

from __future__ import annotations

import torch
from torch import Tensor, nn

from inklattice_train.common.precision import product_type

_MOMENTUM = 0.93
_DECAY = 0.06


class Muon:
    def __init__(self, network: nn.Module, output_layer: nn.Module) -> None:
        self._matrices: list[tuple[Tensor, Tensor, int]] = []
        others = []
        for name, weights in network.named_parameters():
            if not weights.requires_grad:
                continue
            if weights.ndim < 2 or weights is output_layer.weight:
                others.append(weights)
            else:
                gates = 4 if "weight_ih" in name or "weight_hh" in name else 1
                self._matrices.append((weights, torch.zeros_like(weights), gates))
        self._adam = torch.optim.AdamW(others, betas=(0.9, 0.98), weight_decay=0.0, fused=True)

    def step(self, rate: float) -> None:
        """Apply the gradients, and clear them."""
        self._adam.param_groups[0]["lr"] = rate
        self._adam.step()
        self._adam.zero_grad()
        with torch.no_grad():
            for weights, momentum, gates in self._matrices:
                assert weights.grad is not None
                momentum.lerp_(weights.grad, 1 - _MOMENTUM)
                ahead = weights.grad.lerp_(momentum, _MOMENTUM)
                update = _orthogonalised(ahead.reshape(gates, len(weights) // gates, -1))
                size = 0.2 * max(update.shape[1:]) ** 0.5  # that of a typical AdamW update
                weights.mul_(1 - rate * _DECAY).sub_(update.reshape_as(weights), alpha=rate * size)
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
