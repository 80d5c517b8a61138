"""Interpolated, modified Kneser-Ney estimation, written out in back-off form."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from inklattice_train.lm.backoff import BackoffModel, Floats, Keys, Level, totals


def count(stream: ArrayLike, size: int, order: int, boundary: int) -> list[tuple[Keys, Floats]]:
    """The sorted keys and the counts of each order. No n-gram has a `boundary` inside it."""
    if size**order >= 2**63:
        raise ValueError(f"{size} tokens are too many for order {order}")
    tokens = np.asarray(stream, np.int64)
    counted = [(np.arange(size), np.bincount(tokens, minlength=size).astype(float))]
    keys, whole = tokens, np.ones(len(tokens), bool)
    for length in range(2, order + 1):
        keys = keys[:-1] * size + tokens[length - 1 :]
        whole = whole[:-1]
        if length > 2:
            whole = whole & (tokens[length - 2 : -1] != boundary)
        seen, counts = np.unique(keys[whole], return_counts=True)
        counted.append((seen, counts.astype(float)))
    return counted


def discounts_of(counts: Floats) -> Floats:
    """What to take from each count: Chen and Goodman's three discounts."""
    capped = np.minimum(counts, 5).astype(np.int64)
    seen = np.bincount(capped, minlength=6)[1:5]
    by_count = np.array([0.5, 1.0, 1.5])  # for a text too small to estimate them from
    if seen.all():
        times = np.arange(1, 4)
        estimate = times - (times + 1) * seen[0] / (seen[0] + 2 * seen[1]) * seen[1:] / seen[:-1]
        by_count = np.clip(estimate, 0.1, times - 0.05)
    return np.concatenate([[0.0], by_count])[np.minimum(capped, 3)]


def estimate(stream: ArrayLike, size: int, order: int, boundary: int) -> BackoffModel:
    """A model of tokens `0 .. size - 1`, seen or not, from sentences joined into one stream.

    The token `boundary` stands before the first sentence and after each, for both start and end.
    """
    counted = count(stream, size, order, boundary)
    suffixes = [
        np.searchsorted(counted[length - 1][0], counted[length][0] % size**length)
        for length in range(1, order)
    ]
    levels: list[Level] = []
    for length, (keys, counts) in enumerate(counted, 1):
        if length < order:
            # Nothing precedes the start of a sentence, so n-grams there keep their own counts.
            preceders = np.bincount(suffixes[length - 1], minlength=len(keys))
            counts = np.where(preceders > 0, preceders, counts)
        if levels:
            parents = np.searchsorted(levels[-1].keys, keys // size)
            lower = np.exp(levels[-1].logprobs)[suffixes[length - 2]]
        else:
            parents, lower = np.zeros(size, np.int64), np.full(size, 1 / size)
        histories = len(levels[-1].keys) if levels else 1
        discounts = discounts_of(counts)
        total = totals(parents, counts, histories)
        spare = np.ones(histories)
        np.divide(totals(parents, discounts, histories), total, out=spare, where=total > 0)
        if levels:
            levels[-1].backoffs[:] = np.log(spare)
        probabilities = (counts - discounts) / total[parents] + spare[parents] * lower
        levels.append(Level(keys, np.log(probabilities), np.zeros(len(keys))))
    return BackoffModel(tuple(levels))
