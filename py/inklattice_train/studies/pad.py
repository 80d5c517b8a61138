"""Overlapped reading on composed ink: against rows, joint against two-step, and the fading."""

from __future__ import annotations

import argparse
import time
from collections.abc import Callable, Sequence
from pathlib import Path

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
from inklattice_train.corpus import read_corpus
from inklattice_train.evaluation.accuracy import Edits
from inklattice_train.han.lines.hands import recorded_hands
from inklattice_train.han.lines.lines import LabelledLine, read_lines
from inklattice_train.latin.languages import INK_LANGUAGE
from inklattice_train.overlapped.compose import piled, piled_words
from inklattice_train.studies.pad_fading import measure_grouping
from inklattice_train.studies.two_step import two_step_path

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
    pipeline, rng = load_pipeline(folder, "overlapped"), np.random.default_rng(0)
    figures: dict[str, str] = {}
    if folder.description.unit == "word":
        letters = arguments.data / f"ink/{INK_LANGUAGE}-characters-dev.jsonl.xz"
        hands = recorded_hands(read_corpus(letters))
        sentences = [sample.text for sample in read_corpus(arguments.corpus)]
        lines = piled_words(sentences, list(hands.values()), arguments.limit, rng)
    else:
        rows = [row for row in read_lines(arguments.corpus) if not row.line.vertical]
        rows = rows[: arguments.limit]
        lines = [piled(row, rng) for row in rows]
        figures["In a row"] = _accuracy(rows, [t for t, _ in _read(rows, load_pipeline(folder))])
    readings = _read(lines, pipeline)
    figures["Overlapped"] = _accuracy(lines, [text for text, _ in readings])
    figures |= _searches(lines, pipeline) | _small_marks(lines, [units for _, units in readings])
    model = folder.read_json(overlapped.MODEL)
    grouping = measure_grouping(
        lines, QuickSegmenter(model["layers"]), model["display_above"], pipeline.join_below
    )
    figures |= {
        name.replace("_", " ").capitalize(): f"{share:.1%}"
        for name, share in grouping._asdict().items()
    }
    print(f"{len(lines)} samples, {sum(len(line.text) for line in lines)} characters")
    for name, figure in figures.items():
        print(f"| {name} | {figure} |")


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


def _accuracy(lines: Sequence[LabelledLine], texts: Sequence[str]) -> str:
    edits = Edits()
    whole = sum(not edits.add(line.text, text) for line, text in zip(lines, texts, strict=True))
    return f"{edits.accuracy:.1%} of characters, {whole / len(lines):.1%} of samples"


def _searches(lines: Sequence[LabelledLine], pipeline: Pipeline) -> dict[str, str]:
    """Both searches on the same lattices."""
    lattices = [runtime.run(build_lattice(line, pipeline)) for line, _, _ in lines]

    def figure(labels: Callable[[Search, int], list[str]]) -> str:
        search, began = Search(pipeline), time.process_time()
        texts = ["".join(labels(search, number)) for number in range(len(lines))]
        each = 1000 * (time.process_time() - began) / sum(len(line.text) for line in lines)
        return f"{_accuracy(lines, texts)}; {each:.1f} ms a character"

    return {
        "Joint search": figure(lambda search, n: search.best_paths(lattices[n])[0].labels),
        "Two-step search": figure(
            lambda search, n: two_step_path(lattices[n], pipeline, search).labels
        ),
    }


def _small_marks(
    lines: Sequence[LabelledLine], units: Sequence[dict[tuple[int, ...], str]]
) -> dict[str, str]:
    right = [
        found.get(tuple(stroke.id for stroke in line.strokes[start:end])) == label
        for (line, text, spans), found in zip(lines, units, strict=True)
        for label, (start, end) in zip(text, spans, strict=True)
        if kind_of(label) in _SMALL_MARKS
    ]
    return {"Commas and full stops": f"{np.mean(right):.1%} of {len(right)}"} if right else {}
