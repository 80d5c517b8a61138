"""How sure a line's reading is of each of its units."""

from __future__ import annotations

from itertools import islice

from inklattice.engine.line_reader import LineReader
from inklattice.engine.search import Hypothesis, ranked_paths


def margins(reader: LineReader, rivals: int, widest: float) -> list[float]:
    """For each unit, by how much the best path beats the next that reads its ink otherwise.

    Infinite where none of so many `rivals`, within `widest` of the best, does.
    """
    found = dict.fromkeys(map(_place, reader.best), float("inf"))
    for path in islice(ranked_paths(reader.last_node), rivals):
        behind = reader.last_node[0].score - path.score
        if behind > widest:
            break
        for place in found.keys() - set(map(_place, path.steps)):
            found[place] = min(found[place], behind)
    return list(found.values())


def _place(step: Hypothesis) -> tuple[int, int, str]:
    return step.arc.start, step.arc.end, step.option.label
