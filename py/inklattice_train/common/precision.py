"""Half-width arithmetic for training, on the processors where it is the faster kind."""

from __future__ import annotations

import torch


def product_type() -> torch.dtype:
    """bfloat16 where the processor multiplies it natively; elsewhere it is emulated and slow."""
    return torch.bfloat16 if torch.cpu._is_avx512_bf16_supported() else torch.float32


def fast_products(wanted: bool = True) -> torch.autocast:
    """Inside it, convolutions and matrix products run in `product_type`."""
    return torch.autocast("cpu", enabled=wanted and product_type() is torch.bfloat16)
