"""`inklattice evaluate --study language-processing`: what each kind of context is worth.

The networks run once. Every set-up searches the same lattices, under path weights that are fitted
for it on lines of synthetic hands.
"""

from __future__ import annotations

import argparse
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import chain
from pathlib import Path
from typing import Any

from inklattice.engine.lattice import Arc
from inklattice.engine.pipeline import Context, Ending, Pipeline
from inklattice.engine.search import Search
from inklattice.models import ModelFolder
from inklattice.scripts import han
from inklattice.scripts.han import contexts as han_contexts
from inklattice_train.evaluation.accuracy import edit_distance
from inklattice_train.han.lines.lines import LabelledLine, read_lines
from inklattice_train.han.lines.recipe import hard_lines
from inklattice_train.han.lines.training_lines import LineSource
from inklattice_train.han.lines.weights_fit import Fitting
from inklattice_train.lm.text import split
from inklattice_train.studies.context_setups import setups

HEADINGS = ("Set-up", "Text accuracy", "Character accuracy", "Edits")

_FITTING_LINES = 80


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--lines", type=Path, required=True, help="what `--study composed-lines` wrote for Japanese"
    )
    parser.add_argument(
        "--templates", type=Path, help="the stroke-order dictionaries (default: DATA/templates)"
    )
    parser.add_argument("--fitting-lines", type=int, default=_FITTING_LINES)
    parser.add_argument("--limit", type=int, help="measure only the first lines")


class _BuiltLattices(Fitting):
    """Fitting on lattices that exist already, since contexts play no part in making them."""

    def __init__(
        self, lines: Sequence[LabelledLine], pipeline: Pipeline, built: list[list[Arc]]
    ) -> None:
        super().__init__(lines, pipeline)
        self._built = built

    def lattices(self, pipeline: Pipeline) -> list[list[Arc]]:
        return self._built


class _Remembered:
    """Each round of fitting asks much the same, and far more than the search's own cache holds."""

    def __init__(self, model: Context) -> None:
        self._model = model
        self._advance = cache(model.advance)

    def start(self) -> Hashable:
        return self._model.start()

    def advance(self, state: Any, label: str) -> tuple[float, Hashable]:
        return self._advance(state, label)

    def end(self, state: Any) -> float:
        return self._model.end(state) if isinstance(self._model, Ending) else 0.0


def _row(
    title: str, pipeline: Pipeline, lines: Sequence[LabelledLine], built: list[list[Arc]]
) -> list[str]:
    search = Search(pipeline)
    edits = [
        edit_distance(line.text, search.best_paths(arcs)[0].labels)
        for line, arcs in zip(lines, built, strict=True)
    ]
    accuracy = 1 - sum(edits) / sum(len(line.text) for line in lines)
    return [title, f"{edits.count(0) / len(edits):.1%}", f"{accuracy:.1%}", str(sum(edits))]


def compare(
    folder: ModelFolder,
    data: Path,
    source: LineSource,
    lines: list[LabelledLine],
    fitting_lines: int = _FITTING_LINES,
) -> Iterator[list[str]]:
    shipped = han.load(folder)
    fitted_on = hard_lines(source, shipped.recogniser, fitting_lines)
    to_fit, to_measure = (Fitting(each, shipped).lattices(shipped) for each in (fitted_on, lines))
    rules = {
        name: c
        for name, c in shipped.contexts.items()
        if name not in han_contexts.load_contexts(folder)
    }
    for title, contexts in setups(folder, split(data, "ja")["train"]).items():
        remembered = {name: _Remembered(model) for name, model in contexts.items()}
        pipeline = replace(shipped, contexts={**remembered, **rules})
        pipeline = _BuiltLattices(fitted_on, pipeline, to_fit).with_best_weights(pipeline)
        yield _row(title, pipeline, lines, to_measure)


def run(arguments: argparse.Namespace) -> None:
    folder = ModelFolder.open("ja", arguments.models)
    lines = read_lines(arguments.lines)[: arguments.limit]
    templates = arguments.templates or arguments.data / "templates"
    source = LineSource.open("ja", arguments.data, templates)
    rows = compare(folder, arguments.data, source, lines, arguments.fitting_lines)
    for row in chain([HEADINGS, ["---"] * len(HEADINGS)], rows):
        print(f"| {' | '.join(row)} |", flush=True)
