"""The recovery model's training loop."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

import numpy as np
import torch

from inklattice_train.common.budget import Budget, warm_then_cosine
from inklattice_train.common.muon import Muon
from inklattice_train.picture.examples import Array, RecoveryExample, collate, make_example
from inklattice_train.picture.model import RecoveryModel

_PART = 16  # examples of about one length, few enough for their tensors to stay in the cache
_PARTS_PER_STEP = 2
_POOL = 30  # parts that are sorted by length together


def batches(
    write: Callable[[], Sequence[Array]], random: np.random.Generator
) -> Iterator[RecoveryExample]:
    while True:
        pool = [make_example(write(), random) for _ in range(_PART * _POOL)]
        pool.sort(key=lambda example: len(example.states))
        for part in random.permutation(_POOL):
            yield collate(pool[part * _PART : (part + 1) * _PART])


def fit(
    model: RecoveryModel,
    examples: Iterator[RecoveryExample],
    budget: Budget,
    peak_rate: float,
    checkpoint: Callable[[], None],
) -> None:
    torch.set_flush_denormal(True)
    optimiser = Muon(model, model.output_layer)
    recent: dict[str, float] = {}
    for step, progress in enumerate(budget, 1):
        for _ in range(_PARTS_PER_STEP):
            losses = model.losses(next(examples))
            torch.stack(list(losses.values())).sum().backward()  # type: ignore[no-untyped-call]
            for name, loss in losses.items():
                mean = recent.get(name, loss.item())
                recent[name] = mean + (loss.item() - mean) * max(0.005, 1 / step)
        torch.nn.utils.clip_grad_norm_(model.parameters(), 3.0)
        optimiser.step(peak_rate * min(1, step / 20) * warm_then_cosine(progress, 1e-3))
        budget.report(**recent, characters=step * _PART * _PARTS_PER_STEP)
        if budget.checkpoint_due():
            checkpoint()
    checkpoint()
