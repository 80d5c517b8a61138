"""Trains the quick segmenter."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
import torch
from torch import nn

from inklattice.overlapped.segmenter import LOOK_AHEAD, features, window
from inklattice_train.common.budget import Budget, warm_then_cosine
from inklattice_train.han.lines.lines import LabelledLine

HIDDEN = (56, 24)
PAPER_HIDDEN = (30,)

_BATCH = 512
_PEAK_RATE = 1e-2
_NOISE = 0.02  # on the features, since real hands are not the training hands


def examples(
    lines: Iterable[LabelledLine], rng: np.random.Generator
) -> tuple[torch.Tensor, torch.Tensor]:
    """Each stroke once, seeing none, some or all of the strokes ahead, as it will in use."""
    rows, begins = [], []
    for line, _, spans in lines:
        starts = {start for start, _ in spans}
        aheads = rng.choice([0, 0, 0, 1, 2, *[LOOK_AHEAD] * 4], len(line.strokes))
        for index in range(1, len(line.strokes)):
            rows.append(np.array(features(*window(line.strokes, index, aheads[index])), np.float32))
            begins.append(float(index in starts))
    return torch.from_numpy(np.stack(rows)), torch.tensor(begins)


def train_layers(
    rows: torch.Tensor,
    begins: torch.Tensor,
    minutes: float,
    hidden: Sequence[int] = HIDDEN,
    resumed: Sequence[dict[str, Any]] = (),
) -> list[dict[str, Any]]:
    """The layers as `pad.json` holds them. Narrower `rows` train on the first features only."""
    sizes = [rows.shape[1], *hidden, 1]
    layers = [nn.Linear(a, b) for a, b in pairwise(sizes)]
    for layer, stored in zip(layers, resumed, strict=False):
        weights, biases = torch.tensor(stored["weights"]), torch.tensor(stored["biases"])
        layer.load_state_dict({"weight": weights, "bias": biases})
    network = nn.Sequential(*[part for layer in layers for part in (nn.ReLU(), layer)][1:])
    optimiser = torch.optim.AdamW(network.parameters(), weight_decay=0.02)
    budget = Budget(minutes, "quick segmenter")
    for progress in budget:
        optimiser.param_groups[0]["lr"] = _PEAK_RATE * warm_then_cosine(progress)
        chosen = torch.randint(len(rows), (_BATCH,))
        noisy = rows[chosen] + _NOISE * torch.randn(_BATCH, sizes[0])
        loss = nn.functional.binary_cross_entropy_with_logits(network(noisy)[:, 0], begins[chosen])
        optimiser.zero_grad()
        loss.backward()  # type: ignore[no-untyped-call]
        optimiser.step()
        budget.report(loss=loss.item())
    return [{"weights": _rounded(la.weight), "biases": _rounded(la.bias)} for la in layers]


def _rounded(values: torch.Tensor) -> Any:
    return values.detach().double().numpy().round(3).tolist()
