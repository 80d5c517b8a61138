"""Mixing character trigram models with weights that depend on the history.

Our own text is small but has punctuation, digits and today's words; the outside models are large
and have none of them. A softmax regression over how often each source holds the history decides
whom to trust.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize
from scipy.special import softmax

from inklattice.scripts.han.character_ngram import BOUNDARY, UNKNOWN
from inklattice_train.lm import kneser_ney
from inklattice_train.lm.backoff import BackoffModel, Floats, Keys, Level, Mask, distinct
from inklattice_train.lm.expectation import Component, Masses

_RAREST = 1e-8  # a relative frequency below this says no more than "never seen"


def counted_characters(stream: Keys, size: int) -> Component:
    (_, singles), (pairs, counts) = kneser_ney.count(stream, size, 2, BOUNDARY)
    model = kneser_ney.estimate(stream, size, 3, BOUNDARY)
    return Component(model, singles / len(stream), Masses(pairs, counts / len(stream)))


class GateTrial(NamedTuple):
    """For each character of some unseen text: its history's features, each model's probability."""

    features: Floats
    probabilities: Floats


@dataclass(frozen=True)
class Mixture:
    text: Component
    outside: Sequence[Component]
    ideographs: Mask  # by token

    def _probabilities(self, keys: Keys, order: int) -> Floats:
        """An outside model's boundary stands for any sign it cannot spell; ours says which."""
        last = keys % len(self.ideographs)
        signs = np.flatnonzero(~self.ideographs[last])
        shares = self.text.singles[last[signs]] / self.text.singles[~self.ideographs].sum()
        columns = [np.exp(self.text.model.logprobs(keys, order))]
        for model, _, _ in self.outside:
            column = np.exp(model.logprobs(keys, order)) * (last != BOUNDARY)
            column[signs] += shares * np.exp(model.logprobs((keys - last)[signs] + BOUNDARY, order))
            columns.append(column)
        return np.column_stack(columns)

    def _features(self, histories: Keys) -> Floats:
        former, latter = np.divmod(histories, len(self.ideographs))
        columns = [np.ones(len(histories)), ~self.ideographs[latter]]
        columns.append(~self.ideographs[former] & (former != UNKNOWN))
        for _, singles, pairs in (self.text, *self.outside):
            columns += [
                np.log1p(np.maximum(s, 0) / _RAREST) / 10
                for s in (singles[latter], pairs.at(histories))
            ]
        return np.column_stack(columns)

    def trial(self, stream: Keys) -> GateTrial:
        size = len(self.ideographs)
        keys = (stream[:-2] * size + stream[1:-1]) * size + stream[2:]
        keys = np.sort(keys[(stream[:-2] != BOUNDARY) & (stream[1:-1] != BOUNDARY)])
        return GateTrial(self._features(keys // size), self._probabilities(keys, 3))

    def merged(self, gate: Floats) -> BackoffModel:
        """One back-off model. A bigram is mixed as if an unknown character came before it."""
        size = len(self.ideographs)
        models = [component.model for component in (self.text, *self.outside)]
        unigrams = self._probabilities(np.arange(size), 1).mean(axis=1)
        levels = [Level(np.arange(size), np.log(unigrams), np.zeros(size))]
        for order in (2, 3):
            keys = distinct(*(model.levels[order - 1].keys for model in models))
            # No label is a boundary, so nothing after one is ever asked for.
            keys = keys[(keys // size % size != BOUNDARY) & (keys // size**2 != BOUNDARY)]
            histories, places = np.unique(keys // size, return_inverse=True)
            weights = softmax(self._features(histories) @ gate, axis=1)[places]
            mixed = (weights * self._probabilities(keys, order)).sum(axis=1)
            levels.append(Level(keys, np.log(mixed), np.zeros(len(keys))))
        return BackoffModel(tuple(levels)).normalised()


def fit_gate(trials: Sequence[GateTrial]) -> Floats:
    """The regression's coefficients, a column for each model, that best predict the trials."""
    features = np.concatenate([trial.features for trial in trials])
    probabilities = np.concatenate([trial.probabilities for trial in trials])
    shape = features.shape[1], probabilities.shape[1]

    def loss(flat: Floats) -> tuple[float, Floats]:
        weights = softmax(features @ flat.reshape(shape), axis=1)
        shares = weights * probabilities
        mixed = shares.sum(axis=1, keepdims=True)
        gradient = features.T @ (weights - shares / mixed) / len(features)
        return -np.log(mixed).mean(), gradient.ravel()

    start = np.zeros(shape).ravel()
    result = minimize(loss, start, jac=True, method="L-BFGS-B", options={"maxiter": 100})
    return np.reshape(result.x, shape)
