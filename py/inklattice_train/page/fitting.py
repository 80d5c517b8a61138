"""The page network's training loop."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from inklattice.page.analysis.roles import IN_A_LINE, Role
from inklattice_train.common.budget import Budget
from inklattice_train.common.muon import Muon
from inklattice_train.page.composer import ComposedPage
from inklattice_train.page.graph import Graph, stroke_graph
from inklattice_train.page.network import PageNetwork
from inklattice_train.page.piece import GROUP, ROLE, VERTICAL

_BATCH_STROKES = 800
_FEW_STROKES = 12  # a page with fewer weighs as much as one with so many
_ROLE_WEIGHTS = {Role.TEXT: 1.0, Role.FORMULA: 1.0, Role.CROSSED_OUT: 1.0, Role.DRAWING: 1.3}
_RARE_ROLE_WEIGHT = 2.0
_DRAWING_LINK_WEIGHT = 0.15  # which of two touching drawings a stroke is in matters little
_LINK_WEIGHT = 2.5


class Batch(NamedTuple):
    graph: Graph
    labels: Tensor
    weights: Tensor


def graph_of(page: ComposedPage) -> Graph:
    paths = page.ink.paths
    xs, ys = paths.real, paths.imag
    centres = (xs.min(1) + xs.max(1) + 1j * (ys.min(1) + ys.max(1))) / 2
    sides = np.maximum(np.ptp(xs, axis=1), np.ptp(ys, axis=1))
    shapes = (paths - centres[:, None]) / np.maximum(sides, 1e-9)[:, None]
    places = np.stack([centres.real, centres.imag, sides], 1) / (np.quantile(sides, 0.75) or 1)
    return stroke_graph(
        torch.view_as_real(torch.from_numpy(shapes)).float(),
        torch.from_numpy(places).float(),
        torch.tensor([float(page.square)]),
    )


def batches(pages: Iterator[ComposedPage]) -> Iterator[Batch]:
    while True:
        graphs, labels, weights, count = [], [], [], 0
        while count < _BATCH_STROKES:
            page = next(pages)
            graph, size = graph_of(page), len(page.ink)
            graphs.append(graph._replace(neighbours=graph.neighbours + count))
            labels.append(torch.from_numpy(page.ink.labels))
            weights.append(torch.full((size,), max(_FEW_STROKES / size, 1) ** 0.7))
            count += size
        graph = Graph(*map(torch.cat, zip(*graphs, strict=True)))
        yield Batch(graph, torch.cat(labels), torch.cat(weights))


def losses(network: PageNetwork, batch: Batch) -> tuple[Tensor, Tensor, Tensor]:
    """Of the roles, the directions and the links."""
    graph, labels, weights = batch
    roles, groups = labels[:, ROLE], labels[:, GROUP]
    role_logits, vertical, links = network.logits(graph)
    by_role = torch.tensor([_ROLE_WEIGHTS.get(role, _RARE_ROLE_WEIGHT) for role in Role])
    in_line = torch.tensor([role in IN_A_LINE for role in Role])[roles]
    binary = functional.binary_cross_entropy_with_logits
    role_losses = functional.cross_entropy(role_logits, roles, by_role, reduction="none")
    together = (groups[graph.neighbours] == groups[:, None]).float()
    either_in_line = in_line[graph.neighbours] | in_line[:, None]
    link_weights = graph.real * torch.where(either_in_line, 1, _DRAWING_LINK_WEIGHT)
    return (
        (role_losses * weights).mean(),
        binary(vertical, labels[:, VERTICAL].float(), in_line.float()),
        binary(links, together, link_weights * weights[:, None]),
    )


def fit(
    network: PageNetwork,
    source: Iterator[Batch],
    budget: Budget,
    peak_rate: float,
    checkpoint: Callable[[], None],
) -> None:
    optimiser = Muon(network, network.classes)
    recent = torch.zeros(3)
    for progress, batch in zip(budget, source, strict=False):
        role, vertical, link = losses(network, batch)
        (role + 0.5 * vertical + _LINK_WEIGHT * link).backward()  # type: ignore[no-untyped-call]
        torch.nn.utils.clip_grad_norm_(network.parameters(), 1.0)
        optimiser.step(peak_rate * min((progress + 0.001) / 0.02, 1, 1.6 * (1.005 - progress)))
        recent.lerp_(torch.stack([role, vertical, link]).detach(), 0.02)
        budget.report(**dict(zip(("role", "direction", "link"), recent.tolist(), strict=True)))
        if budget.checkpoint_due():
            checkpoint()
    checkpoint()
