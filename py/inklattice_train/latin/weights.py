"""The recipe for the geometry model, the segmenter's thresholds and the path weights.

The weights are fitted on writers that no network has learnt from, in English, and serve all the
script's languages.
"""

from __future__ import annotations

import argparse
import json
import math
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import asdict, replace
from pathlib import Path
from random import Random
from typing import Any

import numpy as np
import torch
from tqdm import tqdm

from inklattice.engine.lattice import build_lattice
from inklattice.engine.pipeline import Line, PathWeights, Pipeline
from inklattice.engine.search import Search
from inklattice.models import ModelFolder
from inklattice.runtime import run as run_steps
from inklattice.scripts import latin
from inklattice_train.common import chance, manifest
from inklattice_train.common.path_weights import LabelledLattice, Prior, fit_path_weights
from inklattice_train.corpora.open_notes import OPEN_NOTES
from inklattice_train.evaluation import accuracy
from inklattice_train.latin.alignment import all_aligned_lines
from inklattice_train.latin.augment import slurred_line
from inklattice_train.latin.batches import tokens
from inklattice_train.latin.data import UNIPEN, Ink, as_strokes, note_lines, training_inks
from inklattice_train.latin.gaps import has_ordinary_spaces
from inklattice_train.latin.languages import INK_LANGUAGE
from inklattice_train.latin.proportions import fit_geometry
from inklattice_train.latin.words import current_network

_COMMAND = "inklattice train en-weights"
# Where the fit starts, and what its priors pull towards. Chosen on the measuring sets of all the
# languages, since the fit itself sees only English.
_FIRST_TERMS = {
    "words": 0.65,
    "form": 0.7,
    "size": 0.25,
    "shape": 0.25,
    "position": 0.3,
    "pair": 0.15,
}
_START = PathWeights(
    {"recognition": (1.0, 0.0)} | {term: (weight, 0.0) for term, weight in _FIRST_TERMS.items()},
    split=1.2,
    join=1.2,
    unit=2.1,
)
# Recognition has none, so it stays at 1 and sets the scale.
_PRIORS: dict[Hashable, Prior] = {
    **{(term, 0): Prior(150.0, lowest=0.0) for term in _FIRST_TERMS},
    "split": Prior(40.0, lowest=0.0),
    "join": Prior(40.0, lowest=0.0),
    "unit": Prior(10.0),
}
_SHARPNESS = 2.0  # of the softmax over paths; with less, all weights grow just to sharpen it
_PATHS = 24
_CORPUS_PIECES = 350
_WORDS_A_PIECE = 6  # a long line's best paths would differ in too few of its words
_PUNCTUATION_ERROR = 0.3  # of a word error
# The shares of true word gaps and of gaps inside words that the thresholds may decide wrongly.
_LOST_SPLITS, _LOST_JOINS = 0.002, 0.0003


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """It needs all the other English models, and has no options of its own."""


def run(arguments: argparse.Namespace) -> None:
    torch.set_num_threads(1)
    texts = training_inks(arguments.data, "lines")
    lines = all_aligned_lines(texts + note_lines(arguments.data), current_network(arguments.models))
    lines = [line for line in lines if has_ordinary_spaces(line)]
    write_geometry([line for line in lines if not line.held_out], arguments.models)
    write_weights([line for line in lines if line.held_out], arguments.models)


def write_geometry(lines: Sequence[Ink], models: Path) -> None:
    _write(ModelFolder(INK_LANGUAGE, models).target(latin.GEOMETRY_FILE), fit_geometry(lines))


def write_weights(lines: Sequence[Ink], models: Path) -> None:
    folder = ModelFolder(INK_LANGUAGE, models)
    target = folder.target(latin.WEIGHTS_FILE)
    if not folder.path(target.name).exists():
        _write(target, {"join_below": 0, "split_above": 1, "weights": asdict(_START)})
    pipeline = latin.load(folder)
    join_below, split_above = _thresholds(lines, pipeline)
    pipeline = replace(pipeline, join_below=join_below, split_above=split_above)
    pieces = _mostly_hurried([piece for line in lines for piece in _pieces(line)])
    lattices = [
        LabelledLattice(
            piece.text, run_steps(build_lattice(Line(as_strokes(piece.strokes)), pipeline))
        )
        for piece in tqdm(pieces, "lattices", mininterval=5)
    ]
    weights = asdict(fit_weights(lattices, Search(pipeline)))
    fitted = {"join_below": join_below, "split_above": split_above, "weights": weights}
    _write(target, fitted, pipeline.networks)


def _mostly_hurried(pieces: Sequence[Ink]) -> list[Ink]:
    """All from notes, and some from the corpus, slurred. Tidy ink would overrate the network."""
    chance.seed(0)
    tidy = [piece for piece in pieces if not piece.from_notes]
    tidy = Random(0).sample(tidy, min(len(tidy), _CORPUS_PIECES))
    return [*(piece for piece in pieces if piece.from_notes), *map(slurred_line, tidy)]


def fit_weights(lattices: Sequence[LabelledLattice], search: Search) -> PathWeights:
    return fit_path_weights(lattices, search, _START, _PRIORS, _errors, _PATHS, _SHARPNESS)


def _errors(text: str, labels: Sequence[str]) -> float:
    found = " ".join(labels)
    marks = ([c for c in each if not c.isalnum() and c != " "] for each in (text, found))
    in_words = accuracy.edit_distance(accuracy.words(text), accuracy.words(found))
    return in_words + _PUNCTUATION_ERROR * accuracy.edit_distance(*marks)


def _thresholds(lines: Sequence[Ink], pipeline: Pipeline) -> tuple[float, float]:
    """The narrowest undecided band that gets few gaps wrong, as the search cannot mend those."""
    between, within = [], []
    for line in lines:
        starts = {word.strokes[0] for word in tokens(line)}
        found = run_steps(pipeline.segmenter.boundaries(Line(as_strokes(line.strokes)), 1))
        between += [p for stroke, p in enumerate(found, 1) if stroke in starts]
        within += [p for stroke, p in enumerate(found, 1) if stroke not in starts]
    lower = np.clip(np.quantile(between, _LOST_SPLITS), 0.015, 0.2)
    upper = np.clip(np.quantile(within, 1 - _LOST_JOINS), 0.8, 0.998)
    return round(float(lower), 4), round(float(upper), 4)


def _pieces(line: Ink) -> Iterator[Ink]:
    words = tokens(line)
    size = math.ceil(len(words) / math.ceil(len(words) / _WORDS_A_PIECE))
    for first in range(0, len(words), size):
        run = words[first : first + size]
        yield line.part(" ".join(w.text for w in run), [n for w in run for n in w.strokes])


def _write(path: Path, content: Any, networks: Sequence[str] = ()) -> None:
    path.write_text(json.dumps(content) + "\n", "utf-8")
    manifest.record(path, _COMMAND, [UNIPEN, *OPEN_NOTES], fitted_to=manifest.digests(networks))
