"""An edge graph attention network (Ye, Zhang and Liu), which classes strokes and their pairs."""

from __future__ import annotations

from pathlib import Path

import torch
from torch import Tensor, nn

from inklattice.page.analysis.features import POINTS
from inklattice.page.analysis.roles import Role
from inklattice_train.common import onnx_io
from inklattice_train.page.graph import (
    EDGE_FEATURES,
    NEIGHBOURS,
    NODE_FEATURES,
    POINT_CHANNELS,
    Graph,
    stroke_graph,
)

_WIDTH, _EDGE_WIDTH, _HEADS, _LAYERS = 96, 40, 4, 5
_PATCH = 6  # points


class _Layer(nn.Module):
    """Updates each edge from its two strokes, then each stroke from the edges it attends to."""

    def __init__(self) -> None:
        super().__init__()
        self.norm = nn.LayerNorm(_WIDTH)
        self.own = nn.Linear(_WIDTH, _EDGE_WIDTH)
        self.other = nn.Linear(_WIDTH, _EDGE_WIDTH, bias=False)
        self.edge = nn.Linear(_EDGE_WIDTH, _EDGE_WIDTH, bias=False)
        self.attention = nn.Linear(_EDGE_WIDTH, _HEADS, bias=False)
        self.mix = nn.Linear(_WIDTH + _HEADS * _EDGE_WIDTH, 144)
        self.update = nn.Linear(144, _WIDTH)

    def forward(self, nodes: Tensor, edges: Tensor, neighbours: Tensor) -> tuple[Tensor, Tensor]:
        normed = self.norm(nodes)
        others = self.other(normed).index_select(0, neighbours).view(-1, NEIGHBOURS, _EDGE_WIDTH)
        messages = (self.edge(edges) + others + self.own(normed)[:, None]).relu()
        weights = self.attention(messages).transpose(1, 2).softmax(2)
        heard = (weights @ messages).flatten(1)
        return nodes + self.update(self.mix(torch.cat([normed, heard], 1)).relu()), edges + messages


class PageNetwork(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.patches = nn.Linear(_PATCH * POINT_CHANNELS, 32)
        self.shape = nn.Linear(POINTS // _PATCH * 32, 192)
        self.size = nn.Linear(NODE_FEATURES, 192)
        self.node = nn.Sequential(nn.Linear(192, 128), nn.ReLU(), nn.Linear(128, _WIDTH))
        self.geometry = nn.Linear(EDGE_FEATURES, 64)
        self.edge = nn.Linear(64, _EDGE_WIDTH)
        self.layers = nn.ModuleList(_Layer() for _ in range(_LAYERS))
        self.norm = nn.LayerNorm(_WIDTH)
        self.classes = nn.Linear(_WIDTH, len(Role) + 1)  # the last: whether it lies in a column
        self.ends = nn.Linear(_WIDTH, 2 * _EDGE_WIDTH)
        self.pair = nn.Linear(_EDGE_WIDTH, _EDGE_WIDTH, bias=False)
        self.link = nn.Linear(_EDGE_WIDTH, 1)

    def logits(self, graph: Graph) -> tuple[Tensor, Tensor, Tensor]:
        """For each stroke's role, for its lying in a column, and for its belonging with each
        neighbour."""
        patches = self.patches(graph.points.reshape(-1, POINTS // _PATCH, _PATCH * POINT_CHANNELS))
        nodes = self.node((self.shape(patches.relu().flatten(1)) + self.size(graph.nodes)).relu())
        edges = self.edge(self.geometry(graph.edges).relu())
        neighbours = graph.neighbours.flatten()
        for layer in self.layers:
            nodes, edges = layer(nodes, edges, neighbours)
        nodes = self.norm(nodes)
        classes, ends = self.classes(nodes), self.ends(nodes)
        others = ends[:, _EDGE_WIDTH:].index_select(0, neighbours).view(-1, NEIGHBOURS, _EDGE_WIDTH)
        links = self.link((self.pair(edges) + others + ends[:, None, :_EDGE_WIDTH]).relu())
        return classes[:, :-1], classes[:, -1], links[..., 0]

    def forward(
        self, shapes: Tensor, places: Tensor, square: Tensor
    ) -> tuple[Tensor, Tensor, Tensor, Tensor]:
        graph = stroke_graph(shapes, places, square)
        roles, vertical, links = self.logits(graph)
        return roles.softmax(1), vertical, graph.neighbours.int(), links * graph.real


def export(network: PageNetwork, path: Path) -> None:
    example = {
        "shapes": torch.rand(30, POINTS, 2),
        "places": torch.rand(30, 3),
        "square": torch.zeros(1),
    }
    outputs = ["roles", "vertical", "neighbours", "links"]
    axes = {name: {0: "strokes"} for name in ["shapes", "places", *outputs]}
    onnx_io.export(network, example, outputs, axes, path)
