"""The character network: an online and an offline view of the ink, read by one trunk."""

from __future__ import annotations

import torch
from torch import Tensor, nn

from inklattice_train.common.precision import fast_products
from inklattice_train.han.characters.maps import (
    MAP_SIDE,
    MAPS,
    direction_values,
    draw,
    draw_coarse,
    draw_sparse,
    normalise,
)

EMBEDDING = 256
CANDIDATES = 24

_SEQUENCE_STRIDE = 6  # steps of the trajectory to one position of the sequence branch


def _layer(inputs: int, outputs: int, kernel: tuple[int, int], stride: int = 1) -> nn.Sequential:
    padding = ((kernel[0] - 1) // 2, (kernel[1] - 1) // 2)
    convolution = nn.Conv2d(inputs, outputs, kernel, stride, padding, bias=False)
    return nn.Sequential(convolution, nn.BatchNorm2d(outputs), nn.ReLU(inplace=True))


class CharacterEncoder(nn.Module):
    """From trajectories to embeddings.

    The sequence branch reads turns and their order along the path, and what it finds is drawn
    into the maps at the place where it found it. So a stroke out of order disturbs little.
    """

    def __init__(self) -> None:
        super().__init__()
        self.picture = nn.Sequential(_layer(MAPS, 56, (4, 4), 2), _layer(56, 96, (3, 3), 2))
        self.sequence = nn.Sequential(
            _layer(6 * _SEQUENCE_STRIDE, 48, (1, 3)), _layer(48, 32, (1, 5))
        )
        self.mix = _layer(128, 96, (3, 3))
        self.widen = _layer(96, 160, (1, 1))
        self.reduce = _layer(160, 224, (3, 3), 2)
        self.embed = nn.Linear(224 * (MAP_SIDE // 8) ** 2, EMBEDDING, bias=False)
        self.proportions = nn.Linear(3, EMBEDDING, bias=False)
        self.settle = nn.BatchNorm1d(EMBEDDING)

    def forward(self, trajectories: Tensor, online: Tensor) -> Tensor:
        online = online[:, None, None]
        with torch.no_grad():
            path = normalise(trajectories)
            painter = draw if torch.onnx.is_in_onnx_export() else draw_sparse
            maps = painter(path.places, direction_values(path, online), MAP_SIDE)
            steps = [path.headings, path.places * 3 - 1.5, path.inked - 0.5, path.lengths * 12]
            runs = torch.unflatten(torch.cat(steps, 1), 2, (-1, _SEQUENCE_STRIDE))
            means = runs.mean(3)
            places, lengths = (means[:, 2:4] + 1.5) / 3, means[:, 5:]
            runs = runs.transpose(2, 3).flatten(1, 2)[:, :, None]
        proportions = torch.cat([path.aspect, path.aspect.abs(), online[:, 0]], 1)
        with fast_products(self.training):
            turns = self.sequence(runs)[:, :, 0] * (lengths * online)
            seen = self.picture(maps)
            drawn = draw_coarse(places, turns, MAP_SIDE // 4)
            features = self.reduce(self.widen(seen + self.mix(torch.cat([seen, drawn], 1))))
            unsettled = self.embed(features.flatten(1)) + self.proportions(proportions)
        embedding: Tensor = self.settle(unsettled.float())
        return embedding


class CharacterNetwork(nn.Module):
    """What is exported for one language: the best classes, with their log posteriors."""

    def __init__(self, encoder: CharacterEncoder, classes: int) -> None:
        super().__init__()
        self.encoder = encoder
        self.head = nn.Linear(EMBEDDING, classes)

    def forward(self, trajectories: Tensor, online: Tensor) -> tuple[Tensor, Tensor, Tensor]:
        embeddings = self.encoder(trajectories, online)
        # The reject class, which comes first, takes its share and is never an answer.
        scores, classes = self.head(embeddings).log_softmax(1)[:, 1:].topk(CANDIDATES)
        return scores, classes.int(), embeddings
