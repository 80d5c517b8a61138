"""Labelled off-strokes of composed lines: what the segmenters learn from."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np
import torch

from inklattice.scripts.han.segmenter import describe
from inklattice_train.han.lines.features import off_stroke_features
from inklattice_train.han.lines.lines import LabelledLine

MARGIN = 4  # empty rows between lines: the furthest that one layer of the network looks

_LINES_AT_ONCE = 100
_TIMED_SHARE = 0.25


class OffStrokes(NamedTuple):
    """Lines laid end to end, a row for each stroke."""

    features: torch.Tensor
    present: torch.Tensor  # false in the margins
    inner: torch.Tensor  # false at the head of a line too, where there is no off-stroke
    boundary: torch.Tensor  # 1 where a character begins


def off_strokes(lines: Iterable[LabelledLine], *, timed: bool = False) -> OffStrokes:
    """If `timed`, some lines are given pen-up times."""
    rng = np.random.default_rng(0) if timed else None
    pieces = [_piece(batch, rng) for batch in _batches(iter(lines))]
    return OffStrokes(*map(torch.cat, zip(*pieces, strict=True)))


def _batches(lines: Iterator[LabelledLine]) -> Iterator[list[LabelledLine]]:
    while batch := list(islice(lines, _LINES_AT_ONCE)):
        yield batch


def _piece(lines: Sequence[LabelledLine], rng: np.random.Generator | None) -> OffStrokes:
    inputs, boundaries = [], []
    for labelled in lines:
        described = describe(*labelled.line).values()
        table, *rest = (np.array(tensor.values).reshape(tensor.shape) for tensor in described)
        boundary = np.zeros(len(table), np.float32)
        boundary[[start for start, _ in labelled.spans]] = 1
        if rng is not None and rng.random() < _TIMED_SHARE:
            table[1:, -1] = _invented_pauses(boundary[1:], rng)
        inputs.append((table, *rest))
        boundaries.append(boundary)

    lengths = torch.tensor([len(boundary) for boundary in boundaries])
    last = (lengths.cumsum(0) - 1).repeat_interleave(lengths)
    first = last + 1 - lengths.repeat_interleave(lengths)
    places, outlines, vertical = (
        torch.from_numpy(np.concatenate(column)) for column in zip(*inputs, strict=True)
    )
    features = off_stroke_features(places, outlines, vertical, first, last)

    strokes = torch.arange(len(features))
    rows = strokes + MARGIN * torch.arange(len(lines)).repeat_interleave(lengths)

    def with_margins(values: torch.Tensor) -> torch.Tensor:
        spaced = values.new_zeros(len(values) + MARGIN * len(lines), *values.shape[1:])
        spaced[rows] = values
        return spaced

    labels = torch.from_numpy(np.concatenate(boundaries))
    return OffStrokes(*map(with_margins, (features, strokes >= 0, strokes != first, labels)))


def _invented_pauses(boundary: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Made-up pen-up times. No real timed ink is at hand, so they predict boundaries weakly."""
    lingering = max(0.0, rng.uniform(-0.4, 0.8))
    noise = rng.normal(0, rng.uniform(0.05, 0.7), len(boundary))
    return np.asarray(200 * np.exp(lingering * boundary + noise))
