"""Fits the geometry model: how large, wide and high words are, given their letters."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from scipy.optimize import nnls

from inklattice.engine.pipeline import Line
from inklattice.scripts.latin.geometry import Placement, expected_shape, pair_errors, place, profile
from inklattice.scripts.latin.typography import ZONES, zone_of
from inklattice_train.latin.batches import tokens
from inklattice_train.latin.data import Ink, as_strokes

_LEAST_EXAMPLES = 12  # of a profile
_LONGEST_SHAPE = 4  # longer words share a spread


def fit_geometry(lines: Sequence[Ink]) -> dict[str, Any]:
    """The argument of `WordGeometry`, from aligned lines."""
    placed = [_placed_words(line) for line in lines]
    words = [word for line in placed for word in line]
    widths = _widths(words)
    shapes, profiles = defaultdict(list), defaultdict(list)
    for label, at in words:
        shapes[min(len(label), _LONGEST_SHAPE)].append(at.shape - expected_shape(label, widths))
        if at.size is not None and at.position is not None:
            for name in ("any", profile(label)):
                profiles[name].append((at.size, at.position))
    pairs = [
        pair_errors(left, zone_of(left_label), right, zone_of(right_label))
        for line in placed
        for (left_label, left), (right_label, right) in pairwise(line)
    ]
    return {
        "widths": widths,
        "profiles": {
            name: [_spread(column) for column in np.transpose(values)]
            for name, values in sorted(profiles.items())
            if len(values) >= _LEAST_EXAMPLES
        },
        "shapes": [_spread(shapes[length]) for length in sorted(shapes)],
        "pair": [_spread(column) for column in np.transpose(pairs)],
    }


def _placed_words(line: Ink) -> list[tuple[str, Placement]]:
    strokes = Line(as_strokes(line.strokes))
    return [(w.text, place(strokes, w.strokes[0], w.strokes[-1] + 1)) for w in tokens(line)]


def _widths(words: Sequence[tuple[str, Placement]]) -> dict[str, float]:
    """Each character's share of a word's width, in x-heights, by least relative squares."""
    characters = sorted(ZONES)
    rows = np.zeros((len(words), len(characters)))
    for row, (label, at) in zip(rows, words, strict=True):
        top, bottom = zone_of(label)
        # The floor keeps a sliver of mislabelled ink from outweighing everything else.
        width = max(math.exp(at.shape) * (top - bottom), 0.2 * len(label))
        for character in label.replace(" ", ""):
            row[characters.index(character)] += 1 / width
    ridge = 2 * np.eye(len(characters))  # draws rare characters towards one x-height
    normal = rows.T @ rows + ridge
    widths, _ = nnls(normal, rows.sum(0) + ridge.sum(0))
    return {c: round(max(float(w), 0.15), 2) for c, w in zip(characters, widths, strict=True)}


def _spread(values: Any) -> tuple[float, float]:
    """The centre and scale of a t distribution, from the quartiles."""
    lower, median, upper = np.quantile(values, [0.25, 0.5, 0.75])
    return round(float(median), 3), round(max(float(upper - lower) / 1.48, 0.08), 3)
