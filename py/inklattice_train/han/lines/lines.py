"""A composed line as the engine's parts see it, with its true characters."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from inklattice.engine.pipeline import Line
from inklattice.errors import InkError
from inklattice.ink import Stroke, box_of
from inklattice_train.common.measuring_writers import read_own_ink
from inklattice_train.corpus import Sample, read_corpus


class LabelledLine(NamedTuple):
    line: Line
    text: str
    spans: Sequence[tuple[int, int]]  # each character's first stroke, and the one after its last

    @classmethod
    def of(cls, sample: Sample, vertical: bool) -> LabelledLine:
        strokes = [Stroke(id, flat[0::2], flat[1::2]) for id, flat in enumerate(sample.strokes)]
        spans = [(unit.strokes[0], unit.strokes[-1] + 1) for unit in sample.words]
        return cls(Line(strokes, vertical), sample.text, spans)


def labelled_lines(samples: Iterable[Sample]) -> list[LabelledLine]:
    """The samples that are one line, with each character's strokes written in one run."""
    lines = []
    for sample in samples:
        in_order = [stroke for unit in sample.words for stroke in unit.strokes]
        labelled = [unit.text for unit in sample.words if unit.strokes] == list(sample.text)
        if labelled and in_order and in_order == list(range(len(sample.strokes))):
            row = LabelledLine.of(sample, vertical=False)
            box = box_of(row.line.strokes)
            vertical = len(row.text) > 1 and box.height > box.width
            lines.append(row._replace(line=Line(row.line.strokes, vertical)))
    return lines


def read_lines(corpus: Path, to_train: Path | None = None) -> list[LabelledLine]:
    """`to_train` is the folder of the models that will learn from them."""
    lines = labelled_lines(read_own_ink(corpus, to_train) if to_train else read_corpus(corpus))
    if not lines:
        raise InkError(f"{corpus}: no sample is one line with each character's strokes in `words`")
    return lines
