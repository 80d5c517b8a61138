"""Overlapped reading on composed ink: against rows, joint against two-step, and the fading."""

from __future__ import annotations

import argparse
from collections.abc import Iterable, Sequence
from pathlib import Path
from statistics import fmean

import numpy as np
from tqdm import tqdm

from inklattice import overlapped, runtime
from inklattice.engine.lattice import build_lattice
from inklattice.engine.pipeline import Pipeline
from inklattice.engine.search import Search
from inklattice.engine.settings import MODES
from inklattice.languages import language_codes
from inklattice.models import ModelFolder
from inklattice.overlapped.segmenter import QuickSegmenter
from inklattice.pipelines import load_pipeline
from inklattice.replay import read_strokes
from inklattice.scripts.han.kinds import kind_of
from inklattice_train.corpus import Sample, read_corpus
from inklattice_train.evaluation.accuracy import Edits
from inklattice_train.han.lines.hands import recorded_hands
from inklattice_train.han.lines.lines import LabelledLine, read_lines
from inklattice_train.latin.languages import INK_LANGUAGE
from inklattice_train.overlapped.compose import piled, piled_words
from inklattice_train.studies.pad_fading import measure_grouping
from inklattice_train.studies.two_step import two_step_path

Shares = dict[str, float]

_SMALL_MARKS = ("comma", "ring", "point")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "corpus",
        type=Path,
        help="composed lines; for a language of words, any corpus, for its text alone",
    )
    parser.add_argument("--language", choices=language_codes(), required=True)
    parser.add_argument("--limit", type=int, default=150, metavar="N", help="sentences or words")


def run(arguments: argparse.Namespace) -> None:
    folder = ModelFolder.open(arguments.language, arguments.models)
    if folder.description.unit == "word":
        shares = on_words(folder, read_corpus(arguments.corpus), arguments.data, arguments.limit)
    else:
        shares = on_characters(folder, read_lines(arguments.corpus), arguments.limit)
    for name, share in shares.items():
        print(f"| {name.capitalize()} | {share:.1%} |")


def on_words(folder: ModelFolder, texts: Iterable[Sample], data: Path, limit: int) -> Shares:
    hands = recorded_hands(read_corpus(data / f"ink/{INK_LANGUAGE}-characters-dev.jsonl.xz"))
    sentences, rng = [sample.text for sample in texts], np.random.default_rng(0)
    return _overlapped(folder, piled_words(sentences, list(hands.values()), limit, rng))


def on_characters(folder: ModelFolder, lines: Iterable[LabelledLine], limit: int) -> Shares:
    rows, rng = [row for row in lines if not row.line.vertical][:limit], np.random.default_rng(0)
    in_a_row = _accuracy(rows, [text for text, _ in _read(rows, load_pipeline(folder))])
    return {"in a row": in_a_row} | _overlapped(folder, [piled(row, rng) for row in rows])


def _overlapped(folder: ModelFolder, lines: Sequence[LabelledLine]) -> Shares:
    pipeline, model = load_pipeline(folder, "overlapped"), folder.read_json(overlapped.MODEL)
    texts, units = zip(*_read(lines, pipeline), strict=True)
    grouping = measure_grouping(
        lines, QuickSegmenter(model["layers"]), model["display_above"], pipeline.join_below
    )
    return {
        "overlapped": _accuracy(lines, texts),
        "whole samples": fmean(it.text == text for it, text in zip(lines, texts, strict=True)),
        **_searches(lines, pipeline),
        **_small_marks(lines, units),
        **{name.replace("_", " "): share for name, share in grouping._asdict().items()},
    }


def _read(
    lines: Sequence[LabelledLine], pipeline: Pipeline
) -> list[tuple[str, dict[tuple[int, ...], str]]]:
    readings = [
        runtime.run(read_strokes(line.strokes, pipeline, MODES["augmented"]))
        for line, _, _ in tqdm(lines, "reading", disable=None, leave=False)
    ]
    return [
        (r.text.replace("\n", ""), {u.strokes: u.text for line in r.lines for u in line.units})
        for r in readings
    ]


def _accuracy(lines: Sequence[LabelledLine], texts: Iterable[str]) -> float:
    edits = Edits()
    for line, text in zip(lines, texts, strict=True):
        edits.add(line.text, text)
    return edits.accuracy or 0.0


def _searches(lines: Sequence[LabelledLine], pipeline: Pipeline) -> Shares:
    """Both searches on the same lattices."""
    lattices = [runtime.run(build_lattice(line, pipeline)) for line, _, _ in lines]
    search = Search(pipeline)
    joint = (search.best_paths(arcs)[0] for arcs in lattices)
    two_step = (two_step_path(arcs, pipeline, search) for arcs in lattices)
    return {
        name: _accuracy(lines, ("".join(path.labels) for path in paths))
        for name, paths in (("joint search", joint), ("two-step search", two_step))
    }


def _small_marks(
    lines: Sequence[LabelledLine], units: Sequence[dict[tuple[int, ...], str]]
) -> Shares:
    right = [
        found.get(tuple(stroke.id for stroke in line.strokes[start:end])) == label
        for (line, text, spans), found in zip(lines, units, strict=True)
        for label, (start, end) in zip(text, spans, strict=True)
        if kind_of(label) in _SMALL_MARKS
    ]
    return {"commas and full stops": fmean(right)} if right else {}
