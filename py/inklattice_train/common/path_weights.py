"""Fits the weights of the path evaluation function, for any script, by minimum expected error.

A search is too slow to sit inside an optimiser. So each round searches the lattices once, adds the
best paths to a pool, and lets L-BFGS minimise the expected number of errors over the pool.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize
from tqdm import tqdm

from inklattice.engine.lattice import Arc
from inklattice.engine.pipeline import PathWeights
from inklattice.engine.search import Path, Search

_Values = NDArray[np.float64]

_ROUNDS = 2


class Prior(NamedTuple):
    """What holds one weight: a weight w costs `penalty` * (w - its start)² errors."""

    penalty: float
    lowest: float = -math.inf


class LabelledLattice(NamedTuple):
    text: str
    arcs: Sequence[Arc]
    true_arcs: Sequence[Arc] = ()  # the true segmentation, if known; its best path joins the pool


def fit_path_weights(
    lattices: Sequence[LabelledLattice],
    search: Search,
    start: PathWeights,
    priors: Mapping[Hashable, Prior],
    count_errors: Callable[[str, Sequence[str]], float],
    paths: int,
    sharpness: float = 1.0,
) -> PathWeights:
    """`priors` has the keys of `Search.features`; a weight without a prior keeps its start.

    A path's probability is a softmax of `sharpness` times its score, among the `paths` best.
    """
    first = _flat(start)
    fitted = list(priors)
    pools: list[dict[Hashable, list[float]]] = [{} for _ in lattices]
    weights = start
    for _ in tqdm(range(_ROUNDS), "path weights", disable=None, leave=False):
        search = search.reweighted(weights)
        for pool, (text, arcs, true_arcs) in zip(pools, lattices, strict=True):
            found = search.best_paths(arcs, paths)
            for path in found + (search.best_paths(true_arcs) if true_arcs else []):
                if (key := _identity(path)) not in pool:
                    features = search.features(path)
                    fixed = sum(
                        w * features[name] for name, w in first.items() if name not in priors
                    )
                    errors = count_errors(text, path.labels)
                    pool[key] = [errors, fixed, *(features[name] for name in fitted)]
        values = _fewest_errors(
            [list(pool.values()) for pool in pools if pool],
            np.array([first[name] for name in fitted]),
            list(priors.values()),
            sharpness,
        )
        flat = first | dict(zip(fitted, values.round(3).tolist(), strict=True))
        terms = {term: (flat[term, 0], flat[term, 1]) for term in start.terms}
        weights = PathWeights(terms, flat["split"], flat["join"], flat["unit"])
    return weights


def _flat(weights: PathWeights) -> dict[Hashable, float]:
    flat: dict[Hashable, float] = {
        (term, part): pair[part] for term, pair in weights.terms.items() for part in (0, 1)
    }
    flat["split"], flat["join"], flat["unit"] = weights.split, weights.join, weights.unit
    return flat


def _identity(path: Path) -> Hashable:
    return tuple((step.arc.end, step.option.label) for step in path.steps)


def _fewest_errors(
    pools: Sequence[Sequence[Sequence[float]]],
    start: _Values,
    priors: Sequence[Prior],
    sharpness: float,
) -> _Values:
    """A row of a pool is a path's errors, its score from the fixed weights, and its features."""
    table = np.concatenate(pools)
    errors, fixed, features = table[:, 0], sharpness * table[:, 1], sharpness * table[:, 2:]
    sizes = [len(pool) for pool in pools]
    firsts = np.cumsum([0, *sizes[:-1]])
    penalties = np.array([prior.penalty for prior in priors])

    def loss_and_gradient(weights: _Values) -> tuple[float, _Values]:
        scores = fixed + features @ weights
        odds = np.exp(scores - np.maximum.reduceat(scores, firsts).repeat(sizes))
        probabilities = odds / np.add.reduceat(odds, firsts).repeat(sizes)
        expected = np.add.reduceat(probabilities * errors, firsts)
        gradient = (probabilities * (errors - expected.repeat(sizes))) @ features
        pull = penalties * (weights - start)
        return expected.sum() + pull @ (weights - start), gradient + 2 * pull

    bounds = [(prior.lowest, math.inf) for prior in priors]
    best = minimize(loss_and_gradient, start, jac=True, method="L-BFGS-B", bounds=bounds)
    return np.asarray(best.x)
