"""`inklattice evaluate --study segmenters`: the SVM against the neural networks.

Each classifier learns from the same composed lines, gets its own two thresholds, and then reads
the measuring corpus with the shipped recogniser, geometry, contexts and path weights.
`--keep DIR` leaves each in `DIR/<classifier>/`, a folder for `--models`.
"""

from __future__ import annotations

import argparse
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from inklattice import runtime
from inklattice.engine.pipeline import Pipeline
from inklattice.models import ModelFolder
from inklattice.scripts import han
from inklattice.scripts.han.segmenter import OffStrokeSegmenter
from inklattice_train.han.lines import recipe
from inklattice_train.han.lines.classifiers import CLASSIFIERS
from inklattice_train.han.lines.lines import LabelledLine, read_lines
from inklattice_train.han.lines.training_lines import LineSource
from inklattice_train.han.lines.weights_fit import Fitting

_LEARNING_LINES, _THRESHOLD_LINES, _MINUTES = 2500, 80, 0.2
_HEADINGS = (
    *("Classifier", "Size", "F, alone", "Thresholds", "Undecided"),
    *("Patterns a character", "F, final", "Character accuracy"),
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    recipe.add_source_arguments(parser)
    parser.add_argument("--lines", type=Path, required=True, help="the composed measuring corpus")
    parser.add_argument(
        "--keep", type=Path, metavar="DIR", help="write each classifier's folder of models here"
    )


def run(arguments: argparse.Namespace) -> None:
    measuring = read_lines(arguments.lines)
    pipeline = han.load(ModelFolder.open(arguments.language, arguments.models))
    source = recipe.open_source(arguments)
    with tempfile.TemporaryDirectory() as scratch:
        for row in table(source, pipeline, measuring, arguments.keep or Path(scratch)):
            print(f"| {' | '.join(row)} |", flush=True)


def table(
    source: LineSource, shipped: Pipeline, measuring: Sequence[LabelledLine], folder: Path
) -> Iterator[Sequence[str]]:
    examples, unseen = recipe.segmenter_examples(source, _LEARNING_LINES)
    choosing = Fitting(recipe.hard_lines(source, shipped.recogniser, _THRESHOLD_LINES), shipped)
    testing = Fitting(measuring, shipped)
    command = f"inklattice evaluate --study segmenters --language {source.language}"
    yield _HEADINGS
    yield ["---"] * len(_HEADINGS)
    for design, (title, make) in CLASSIFIERS.items():
        classifier, output = make(), recipe.Recipe(source, folder / design)
        classifier.standardise_on(examples)
        classifier.learn(examples, _MINUTES)
        classifier.calibrate(unseen)
        path = output.write_segmenter(classifier, command)
        pipeline = replace(shipped, segmenter=OffStrokeSegmenter(str(path)))
        pipeline = choosing.with_best_thresholds(pipeline)
        output.write_weights(pipeline, command)
        alone, undecided = _before_the_search(pipeline, measuring)
        outcome = testing.outcome(pipeline)
        yield (
            *(title[0].upper() + title[1:], f"{path.stat().st_size / 1000:.0f} kB", f"{alone:.3f}"),
            *(f"{pipeline.join_below}, {pipeline.split_above}", f"{undecided:.0%}"),
            *(f"{outcome.patterns:.1f}", f"{outcome.f_measure:.3f}", f"{outcome.accuracy:.1%}"),
        )


def _before_the_search(pipeline: Pipeline, lines: Sequence[LabelledLine]) -> tuple[float, float]:
    """The F-measure with one threshold at a half, and the share of undecided off-strokes."""
    probabilities: list[float] = []
    truth: list[bool] = []
    for line, _, spans in lines:
        probabilities += runtime.run(pipeline.segmenter.boundaries(line, 1))
        starts = {start for start, _ in spans}
        truth += [stroke in starts for stroke in range(1, len(line.strokes))]
    chances = np.array(probabilities)
    found = chances > 0.5
    undecided = (chances >= pipeline.join_below) & (chances <= pipeline.split_above)
    return 2 * (found & truth).sum() / (found.sum() + sum(truth)), undecided.mean()
