"""The recipe for the geometry model, the segmenter's thresholds and the path weights.

The weights are fitted on writers that no network has learnt from.
"""

from __future__ import annotations

import argparse
import json
import math
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import asdict, replace
from pathlib import Path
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
from inklattice_train.common import manifest
from inklattice_train.common.path_weights import LabelledLattice, Prior, fit_path_weights
from inklattice_train.evaluation import accuracy
from inklattice_train.latin.alignment import all_aligned_lines
from inklattice_train.latin.batches import tokens
from inklattice_train.latin.data import UNIPEN, Ink, as_strokes, training_inks
from inklattice_train.latin.gaps import has_ordinary_spaces
from inklattice_train.latin.languages import INK_LANGUAGE
from inklattice_train.latin.proportions import fit_geometry
from inklattice_train.latin.words import current_network

_COMMAND = "inklattice train en-weights"
# Where the fit starts, and what its priors pull towards.
_FIRST_TERMS = {"words": 0.5, "form": 0.5, "size": 0.3, "shape": 0.3, "position": 0.3, "pair": 0.2}
_START = PathWeights(
    {"recognition": (1.0, 0.0)} | {term: (weight, 0.0) for term, weight in _FIRST_TERMS.items()},
    unit=0.5,
)
# Recognition has none, so it stays at 1 and sets the scale.
_PRIORS: dict[Hashable, Prior] = {
    **{(term, 0): Prior(3.0, lowest=0.0) for term in _FIRST_TERMS},
    "split": Prior(3.0, lowest=0.0),
    "join": Prior(3.0, lowest=0.0),
    "unit": Prior(3.0),
}
_SHARPNESS = 2.0  # of the softmax over paths; with less, all weights grow just to sharpen it
_PATHS = 24
_WORDS_A_PIECE = 6  # a long line's best paths would differ in too few of its words
_PUNCTUATION_ERROR = 0.3  # of a word error
# The shares of true word gaps and of gaps inside words that the thresholds may decide wrongly.
_LOST_SPLITS, _LOST_JOINS = 0.002, 0.0003


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """It needs all the other English models, and has no options of its own."""


def run(arguments: argparse.Namespace) -> None:
    torch.set_num_threads(1)
    texts = training_inks(arguments.data, "lines")
    lines = all_aligned_lines(texts, current_network(arguments.models))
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
    pieces = [piece for line in lines for piece in _pieces(line)]
    lattices = [
        LabelledLattice(
            piece.text, run_steps(build_lattice(Line(as_strokes(piece.strokes)), pipeline))
        )
        for piece in tqdm(pieces, "lattices", mininterval=5)
    ]
    weights = asdict(fit_weights(lattices, Search(pipeline)))
    fitted = {"join_below": join_below, "split_above": split_above, "weights": weights}
    _write(target, fitted, pipeline.networks)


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
    manifest.record(path, _COMMAND, [UNIPEN], fitted_to=manifest.digests(networks))
