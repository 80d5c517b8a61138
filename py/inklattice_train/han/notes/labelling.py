"""Labels the characters of a real page on which the two recognisers and the context agree."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby

from inklattice.engine.pipeline import Pipeline
from inklattice.engine.search import Hypothesis
from inklattice.engine.settings import MODES
from inklattice.ink import Stroke
from inklattice.page.reader import PageReader
from inklattice.runtime import run
from inklattice_train.common.margins import margins
from inklattice_train.corpus import LabelledUnit, Sample

_RIVALS = 200  # paths
_MARGIN = 5.0  # by which the best path must beat each that reads a unit otherwise
_LEAST_RECOGNITION = -7.0
_LEAST_OPINION = -3.0
_LEAST_CONTEXT = -6.5  # ln P of a character, in the mean; formulas read as text fall below it
_SHORTEST_RUN = 3


def sure_runs(strokes: Sequence[Stroke], pipeline: Pipeline, writer: str) -> Iterator[Sample]:
    page = PageReader(pipeline, MODES["batch"])
    page.edit(add=strokes)
    run(page.finish())
    for id, reader in page.readers.items():
        if id in page.blank:
            continue
        units = zip(reader.best, margins(reader, _RIVALS, _MARGIN), strict=True)
        for is_sure, pairs in groupby(units, lambda unit: _is_sure(*unit)):
            if is_sure and _is_text(steps := [step for step, _ in pairs], pipeline):
                yield _sample(reader.line.strokes, steps, writer)


def _is_sure(step: Hypothesis, lead: float) -> bool:
    option = step.option
    # Either may be at a loss where the other is certain: those are the examples that teach.
    is_seen = option.revision > _LEAST_OPINION or option.recognition > -0.3
    is_plausible = len(option.label) == 1 and option.recognition > _LEAST_RECOGNITION
    return is_plausible and is_seen and lead > _MARGIN


def _is_text(steps: Sequence[Hypothesis], pipeline: Pipeline) -> bool:
    context = pipeline.contexts["characters"]
    state, total = context.start(), 0.0
    for step in steps:
        score, state = context.advance(state, step.option.label)
        total += score
    native = sum(step.option.label >= "ぁ" and step.option.label.isalnum() for step in steps)
    return native >= _SHORTEST_RUN and total > _LEAST_CONTEXT * len(steps) - 3


def _sample(strokes: Sequence[Stroke], steps: Sequence[Hypothesis], writer: str) -> Sample:
    first, end = steps[0].arc.start, steps[-1].arc.end
    ink = [
        [round(value, 2) for point in zip(stroke.xs, stroke.ys, strict=True) for value in point]
        for stroke in strokes[first:end]
    ]
    units = [
        LabelledUnit(step.option.label, list(range(step.arc.start - first, step.arc.end - first)))
        for step in steps
    ]
    return Sample("".join(unit.text for unit in units), ink, writer, units)
