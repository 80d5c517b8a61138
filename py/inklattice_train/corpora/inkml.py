"""InkML whose ink or trace groups carry a `truth` or `transcription` annotation."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from inklattice.formats.page import Page, TextLine
from inklattice.formats.reading import read_file
from inklattice_train.corpora.sample import Sample, sample_of


def read_labelled(path: Path) -> Iterator[Sample]:
    """A sample for each labelled line. Ink that no label covers, such as a drawing, is left out."""
    for page in read_file(path):
        for line in page.lines:
            sample = sample_of(_alone(line, page))
            if sample.strokes:
                yield sample


def _alone(line: TextLine, page: Page) -> Page:
    numbers = {old: new for new, old in enumerate(line.strokes)}
    units = [unit._replace(strokes=[numbers[old] for old in unit.strokes]) for unit in line.units]
    marks = [page.marks[old] for old in numbers]
    return Page(marks, [TextLine(line.text, range(len(marks)), units)], page.writer)
