"""Reads chosen pages of a file of notes, and says how sure it is of each word."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from inklattice.api import as_strokes
from inklattice.engine.line_reader import LineReader
from inklattice.engine.pipeline import Pipeline
from inklattice.engine.settings import MODES
from inklattice.formats.apps import pdf
from inklattice.formats.limits import Allowance
from inklattice.formats.pictured import OUTLINES
from inklattice.formats.reading import is_pdf, read_pages
from inklattice.page.reader import PageReader
from inklattice.runtime import run
from inklattice_train.common.margins import margins
from inklattice_train.corpora.outlined_pdf import outlined_strokes
from inklattice_train.corpora.sample import sample_of

FlatStrokes = Sequence[Sequence[float]]

_RIVALS = 300  # paths
_WIDEST_MARGIN = 10.0


class ReadWord(NamedTuple):
    text: str
    strokes: Sequence[int]  # their numbers on the page, in reading order
    margin: float  # by which the best path beats each that reads this ink otherwise


def chosen_pages(data: bytes, numbers: Sequence[int]) -> list[FlatStrokes]:
    """The writing on each of these pages, which are counted from 1."""
    if not is_pdf(data):
        pages = read_pages(data)
        return [sample_of(pages[number - 1]).strokes for number in numbers]
    # Drawing all of a long PDF would take minutes.
    with pdf.opened(data) as (reader, _):
        return [_writing(reader.pages[n - 1], pdf.hidden_layers(reader)) for n in numbers]


def _writing(sheet: Any, hidden: list[Any]) -> FlatStrokes:
    content = b"\n".join(part.get_data() for part in pdf.content_streams(sheet))
    page = pdf.page_of(sheet, content, hidden, Allowance(), damaged=False)
    if page.remark == OUTLINES:
        return outlined_strokes(pdf.drawn(sheet, content, hidden, Allowance())[0])
    return sample_of(page).strokes


def read_lines(strokes: FlatStrokes, pipeline: Pipeline) -> Iterator[list[ReadWord]]:
    page = PageReader(pipeline, MODES["batch"])
    page.edit(add=as_strokes(strokes))
    run(page.finish())
    for id in page.layout.order():
        if id in page.readers and page.readers[id].best:
            yield _words(page.readers[id])


def _words(reader: LineReader) -> list[ReadWord]:
    leads = margins(reader, _RIVALS, _WIDEST_MARGIN)
    return [
        ReadWord(
            step.option.label,
            [stroke.id for stroke in reader.line.strokes[step.arc.start : step.arc.end]],
            min(lead, _WIDEST_MARGIN),
        )
        for step, lead in zip(reader.best, leads, strict=True)
    ]
