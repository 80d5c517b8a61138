"""The two-step search of Zou et al. (equations 3 to 7), to set beside the engine's joint search."""

from __future__ import annotations

from collections.abc import Sequence
from operator import attrgetter

from inklattice.engine.lattice import Arc
from inklattice.engine.pipeline import Pipeline
from inklattice.engine.search import Path, Search


def two_step_path(arcs: Sequence[Arc], pipeline: Pipeline, search: Search) -> Path:
    """First the best segmentation, by pairs of neighbouring groups; then the best text on it."""
    best: dict[int, list[tuple[float, list[Arc]]]] = {0: [(0.0, [])]}
    for arc in arcs:
        own = search.ranked_options(arc)[0][0]
        score, chain = max(
            (
                (score + _link(chain[-1] if chain else None, arc, pipeline), chain)
                for score, chain in best[arc.start]
            ),
            key=lambda scored: scored[0],
        )
        best.setdefault(arc.end, []).append((score + own, [*chain, arc]))
    _, segmentation = max(best[max(best)], key=lambda scored: scored[0])
    return search.best_paths(segmentation)[0]


def _link(left: Arc | None, right: Arc, pipeline: Pipeline) -> float:
    """The bigram score of the pair of labels that is likeliest for the two groups."""
    by_recognition = attrgetter("recognition")
    few = pipeline.max_candidates
    pairs = []
    for first in sorted(left.options, key=by_recognition)[-few:] if left else [None]:
        states = {name: context.start() for name, context in pipeline.contexts.items()}
        if first:
            states = {n: pipeline.contexts[n].advance(s, first.label)[1] for n, s in states.items()}
        for second in sorted(right.options, key=by_recognition)[-few:]:
            bigram = sum(
                pipeline.weights.terms.get(name, (0.0, 0.0))[0]
                * pipeline.contexts[name].advance(state, second.label)[0]
                for name, state in states.items()
            )
            pairs.append(
                (bigram + second.recognition + (first.recognition if first else 0), bigram)
            )
    return max(pairs)[1]
