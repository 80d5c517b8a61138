"""Fits the path weights, and chooses the segmenter's two thresholds.

A search is too slow to sit inside an optimiser. So each round searches the cached lattices once,
adds the best paths to a pool, and lets L-BFGS minimise the expected number of errors over it.
"""

from __future__ import annotations

from collections.abc import Collection, Hashable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize
from tqdm import tqdm

from inklattice.engine.lattice import Arc, Kind, Recognitions, build_lattice, classify
from inklattice.engine.pipeline import PathWeights, Pipeline
from inklattice.engine.search import Path, Search
from inklattice.runtime import run
from inklattice_train.evaluation.accuracy import edit_distance
from inklattice_train.han.lines.lines import LabelledLine

_Values = NDArray[np.float64]

_FIRST_TERMS = {"recognition": 0.8, "size": 0.5, "shape": 0.3, "position": 0.5, "pair": 0.3}
_RULES = {"mark widths": (1.0, 0.0)}  # not evidence, so not fitted
_PATHS = 40
_ROUNDS = 2
# In errors, for a weight that moves by 1. What grows with the segments is held more firmly.
_STIFFNESS, _STIFFNESS_PER_SEGMENT, _STIFFNESS_OF_UNIT = 6.0, 300.0, 0.2

_JOIN_THRESHOLDS = (0.001, 0.003, 0.01, 0.03, 0.1)  # the widest first
_SPLIT_THRESHOLDS = (0.999, 0.997, 0.99, 0.97, 0.9)
_NEGLIGIBLE_F = 0.0005  # not worth more candidate patterns


class Outcome(NamedTuple):
    accuracy: float
    f_measure: float  # of the boundaries on the best path
    patterns: float  # a character


def first_weights(contexts: Collection[str]) -> PathWeights:
    models = [name for name in contexts if name not in _RULES]
    terms = {**_FIRST_TERMS, **dict.fromkeys(models, 1 / max(1, len(models)))}
    return PathWeights({**{name: (a, 0.0) for name, a in terms.items()}, **_RULES}, unit=2.0)


class Fitting:
    """Lines to fit on. What the recogniser and the contexts say of them is worked out once."""

    def __init__(self, lines: Sequence[LabelledLine], pipeline: Pipeline) -> None:
        self._lines = lines
        self._recognitions = Recognitions(pipeline)
        self._search = Search(pipeline)

    def lattices(self, pipeline: Pipeline) -> list[list[Arc]]:
        lines = tqdm(self._lines, "lattices", disable=None, leave=False)
        return [run(build_lattice(line, pipeline, self._recognitions)) for line, _, _ in lines]

    def outcome(self, pipeline: Pipeline) -> Outcome:
        search, lattices = self._search.reweighted(pipeline.weights), self.lattices(pipeline)
        paths = [search.best_paths(arcs)[0] for arcs in lattices]
        texts = [labelled.text for labelled in self._lines]
        edits = sum(map(edit_distance, texts, (path.labels for path in paths)))
        characters = sum(map(len, texts))
        f_measure = self._f_measure([_starts(path) for path in paths])
        return Outcome(1 - edits / characters, f_measure, sum(map(len, lattices)) / characters)

    def _f_measure(self, found: Sequence[set[int]]) -> float:
        true = [{start for start, _ in labelled.spans[1:]} for labelled in self._lines]
        right = sum(len(one & other) for one, other in zip(found, true, strict=True))
        return 2 * right / max(1, sum(map(len, [*found, *true])))

    def with_best_thresholds(self, pipeline: Pipeline) -> Pipeline:
        """Of the pairs with the best final F-measure, that which leaves the least undecided."""
        trials = [
            replace(pipeline, join_below=below, split_above=above)
            for below in _JOIN_THRESHOLDS
            for above in _SPLIT_THRESHOLDS
        ]
        search = self._search.reweighted(pipeline.weights)
        found: list[list[set[int]]] = [[] for _ in trials]
        undecided = np.zeros(len(trials))
        for line, _, _ in tqdm(self._lines, "thresholds", disable=None, leave=False):
            probabilities = run(pipeline.segmenter.boundaries(line, 1))
            cuts: list[set[int]] = []
            for number, trial in enumerate(trials):
                kinds = [classify(probability, trial) for probability in probabilities]
                # The best path under wider thresholds stays the best for as long as it is allowed.
                if (starts := next((cut for cut in cuts if _allows(kinds, cut)), None)) is None:
                    arcs = run(build_lattice(line, trial, self._recognitions))
                    cuts.append(starts := _starts(search.best_paths(arcs)[0]))
                found[number].append(starts)
                undecided[number] += kinds.count("undecided")
        scores = np.array([self._f_measure(starts) for starts in found])
        return trials[np.where(scores >= scores.max() - _NEGLIGIBLE_F, undecided, np.inf).argmin()]

    def with_best_weights(self, pipeline: Pipeline) -> Pipeline:
        lattices = self.lattices(pipeline)
        prior = first_weights(pipeline.contexts)
        terms = [name for name in prior.terms if name not in _RULES]
        keys = [*((name, part) for name in terms for part in (0, 1)), "split", "join", "unit"]
        pools: list[dict[Hashable, list[float]]] = [{} for _ in lattices]
        weights = prior
        for _ in tqdm(range(_ROUNDS), "path weights", disable=None, leave=False):
            search = self._search.reweighted(weights)
            for pool, arcs, labelled in zip(pools, lattices, self._lines, strict=True):
                for path in search.best_paths(arcs, _PATHS) + _true_path(search, arcs, labelled):
                    key = tuple((step.arc.end, step.option.label) for step in path.steps)
                    if key not in pool and not _breaks_rules(features := search.features(path)):
                        errors = edit_distance(labelled.text, path.labels)
                        pool[key] = [errors, *(features[name] for name in keys)]
            values = _fewest_errors([list(pool.values()) for pool in pools if pool], prior, terms)
            *pairs, split, join, unit = values.round(3).tolist()
            fitted = dict(zip(terms, zip(pairs[0::2], pairs[1::2], strict=True), strict=True))
            weights = PathWeights({**fitted, **_RULES}, split, join, unit)
        return replace(pipeline, weights=weights)


def _starts(path: Path) -> set[int]:
    return {step.arc.start for step in path.steps[1:]}


def _allows(kinds: Sequence[Kind], starts: set[int]) -> bool:
    return all(kind != ("join" if n in starts else "split") for n, kind in enumerate(kinds, 1))


def _breaks_rules(features: dict[Hashable, int]) -> bool:
    return any(features[name, 0] < -1 for name in _RULES)


def _true_path(search: Search, arcs: Sequence[Arc], labelled: LabelledLine) -> list[Path]:
    """The path along the true characters, with the true label wherever the lattice has it."""
    labels = dict(zip(labelled.spans, labelled.text, strict=True))
    true_arcs = [
        arc._replace(options=[o for o in arc.options if o.label == label] or arc.options)
        for arc in arcs
        if (label := labels.get((arc.start, arc.end)))
    ]
    return search.best_paths(true_arcs) if len(true_arcs) == len(labels) else []


def _fewest_errors(
    pools: Sequence[Sequence[Sequence[float]]], prior: PathWeights, terms: Sequence[str]
) -> _Values:
    """Each row of a pool is a path's errors, then its features."""
    table = np.concatenate(pools)
    errors, features = table[:, 0], table[:, 1:]
    sizes = [len(pool) for pool in pools]
    starts = np.cumsum([0, *sizes[:-1]])
    pairs = [weight for name in terms for weight in prior.terms[name]]
    centre = np.array([*pairs, prior.split, prior.join, prior.unit])
    per_term = [_STIFFNESS, _STIFFNESS_PER_SEGMENT]
    stiffness = np.array([*per_term * len(terms), _STIFFNESS, _STIFFNESS, _STIFFNESS_OF_UNIT])

    def risk(weights: _Values) -> tuple[float, _Values]:
        scores = features @ weights
        odds = np.exp(scores - np.maximum.reduceat(scores, starts).repeat(sizes))
        chance = odds / np.add.reduceat(odds, starts).repeat(sizes)
        expected = np.add.reduceat(chance * errors, starts)
        slope = (chance * (errors - expected.repeat(sizes))) @ features
        pull = stiffness * (weights - centre)
        return expected.sum() + pull @ (weights - centre), slope + 2 * pull

    bounds = [*[(0.05, None), (-0.1, None)] * len(terms), (0.1, None), (0.1, None), (None, None)]
    return np.asarray(minimize(risk, centre, jac=True, method="L-BFGS-B", bounds=bounds).x)
