"""The papers' comparisons of designs, with our shipped parts around them."""

import tempfile
from pathlib import Path

import torch

from inklattice.models import ModelFolder
from inklattice.scripts import han
from inklattice_train.han.lines.training_lines import LineSource
from inklattice_train.studies import language_processing
from inklattice_train.studies import segmenters as segmenter_study
from report.corpora import Corpora
from report.page import table

_LANGUAGE = "ja"


def _source(corpora: Corpora) -> LineSource:
    torch.set_num_threads(1)
    torch.manual_seed(0)
    return LineSource.open(_LANGUAGE, corpora.data, corpora.data / "templates")


def segmenters(corpora: Corpora) -> str:
    pipeline, lines = han.load(ModelFolder(_LANGUAGE)), corpora.labelled_lines(_LANGUAGE)
    with tempfile.TemporaryDirectory() as folder:
        headings, _, *rows = segmenter_study.table(_source(corpora), pipeline, lines, Path(folder))
    return table(headings, rows)


def contexts(corpora: Corpora) -> str:
    lines = corpora.labelled_lines(_LANGUAGE)
    rows = language_processing.compare(
        ModelFolder(_LANGUAGE), corpora.data, _source(corpora), lines
    )
    size = f"{len(lines)} composed lines of {sum(len(line.text) for line in lines):,} characters"
    return table([f"Set-up, on {size}", *language_processing.HEADINGS[1:]], rows)
