"""Fits the path weights on lines of characters, and chooses the segmenter's two thresholds."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from tqdm import tqdm

from inklattice.engine.lattice import Arc, Kind, Recognitions, build_lattice, classify
from inklattice.engine.pipeline import PathWeights, Pipeline
from inklattice.engine.search import Path, Search
from inklattice.runtime import run
from inklattice_train.common.path_weights import LabelledLattice, Prior, fit_path_weights
from inklattice_train.evaluation.accuracy import edit_distance
from inklattice_train.han.lines.lines import LabelledLine

_FIRST_TERMS = {"recognition": 0.8, "size": 0.5, "shape": 0.3, "position": 0.5, "pair": 0.3}
_RULES = {"mark widths": (1.0, 0.0)}  # typographic rules, whose weight is not fitted
_PATHS = 40
# A term's weight for each further segment is held more firmly, as it is multiplied by their number.
_TERM_PRIORS = Prior(6.0, lowest=0.05), Prior(300.0, lowest=-0.1)
_OTHER_PRIORS: dict[Hashable, Prior] = {
    "split": Prior(6.0, lowest=0.1),
    "join": Prior(6.0, lowest=0.1),
    "unit": Prior(0.2),
}

_JOIN_THRESHOLDS = (0.001, 0.003, 0.01, 0.03, 0.1)  # the widest first
_SPLIT_THRESHOLDS = (0.999, 0.997, 0.99, 0.97, 0.9)
_NEGLIGIBLE_F = 0.0005  # a gain in F-measure that is not worth a larger lattice


class LineAccuracy(NamedTuple):
    accuracy: float
    f_measure: float  # of the boundaries on the best path
    patterns: float  # candidate patterns for each character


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

    def outcome(self, pipeline: Pipeline) -> LineAccuracy:
        search, lattices = self._search.reweighted(pipeline.weights), self.lattices(pipeline)
        paths = [search.best_paths(arcs)[0] for arcs in lattices]
        texts = [labelled.text for labelled in self._lines]
        edits = sum(map(edit_distance, texts, (path.labels for path in paths)))
        characters = sum(map(len, texts))
        f_measure = self._f_measure([_starts(path) for path in paths])
        return LineAccuracy(1 - edits / characters, f_measure, sum(map(len, lattices)) / characters)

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
        lattices = [
            LabelledLattice(labelled.text, arcs, _true_arcs(arcs, labelled))
            for labelled, arcs in zip(self._lines, self.lattices(pipeline), strict=True)
        ]
        start = first_weights(pipeline.contexts)
        priors: dict[Hashable, Prior] = {
            (term, part): prior
            for term in start.terms
            if term not in _RULES
            for part, prior in enumerate(_TERM_PRIORS)
        }
        weights = fit_path_weights(
            lattices, self._search, start, priors | _OTHER_PRIORS, edit_distance, _PATHS
        )
        return replace(pipeline, weights=weights)


def _starts(path: Path) -> set[int]:
    return {step.arc.start for step in path.steps[1:]}


def _allows(kinds: Sequence[Kind], starts: set[int]) -> bool:
    return all(kind != ("join" if n in starts else "split") for n, kind in enumerate(kinds, 1))


def _true_arcs(arcs: Sequence[Arc], labelled: LabelledLine) -> list[Arc]:
    """The arcs of the true characters, if all are there, with the true label where they have it."""
    labels = dict(zip(labelled.spans, labelled.text, strict=True))
    true_arcs = [
        arc._replace(options=[o for o in arc.options if o.label == label] or arc.options)
        for arc in arcs
        if (label := labels.get((arc.start, arc.end)))
    ]
    return true_arcs if len(true_arcs) == len(labels) else []
