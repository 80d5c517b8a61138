"""The recipe for the geometry model, the segmenter's thresholds and the path weights.

The weights are fitted by minimum classification error, on writers that no network has learnt from:
gradient descent on a smoothed count of the errors among each line's best paths.
"""

from __future__ import annotations

import argparse
import json
import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import numpy as np
import torch
from tqdm import tqdm

from inklattice.engine.lattice import Arc, build_lattice
from inklattice.engine.pipeline import Line, PathWeights, Pipeline
from inklattice.engine.search import Search
from inklattice.models import ModelFolder
from inklattice.runtime import run as run_steps
from inklattice.scripts import latin
from inklattice_train.common import manifest
from inklattice_train.evaluation import accuracy
from inklattice_train.latin.alignment import all_aligned_lines
from inklattice_train.latin.batches import tokens
from inklattice_train.latin.data import UNIPEN, Ink, as_strokes, training_inks
from inklattice_train.latin.gaps import has_ordinary_spaces
from inklattice_train.latin.proportions import fit_geometry
from inklattice_train.latin.words import current_network

_COMMAND = "inklattice train en-weights"
# Where the descent starts, and what it is drawn back to. Recognition stays at 1 and sets the scale.
_START = {
    "words": 0.5,
    "form": 0.5,
    "size": 0.3,
    "shape": 0.3,
    "position": 0.3,
    "pair": 0.2,
    "split": 1.0,
    "join": 1.0,
    "unit": 0.5,
}
_TERMS = list(_START)[:6]
_RESTRAINT = 3.0  # errors that a weight must save to move by 1
_SHARPNESS = 2.0  # of the smoothing; any blunter, and the weights grow only to sharpen it
_PATHS = 24
_ROUNDS = 2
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
    _write(ModelFolder("en", models).target(latin.GEOMETRY_FILE), fit_geometry(lines))


def write_weights(lines: Sequence[Ink], models: Path) -> None:
    target = models / "en" / "weights.json"
    folder = ModelFolder("en", models)
    if not folder.path(target.name).exists():
        _write(target, {"join_below": 0, "split_above": 1, "weights": asdict(_weights(_START))})
    pipeline = latin.load(folder)
    join_below, split_above = _thresholds(lines, pipeline)
    pipeline = replace(pipeline, join_below=join_below, split_above=split_above)
    pieces = [piece for line in lines for piece in _pieces(line)]
    lattices = [
        (piece.text, run_steps(build_lattice(Line(as_strokes(piece.strokes)), pipeline)))
        for piece in tqdm(pieces, "lattices", mininterval=5)
    ]
    weights = asdict(fit_weights(lattices, Search(pipeline)))
    _write(target, {"join_below": join_below, "split_above": split_above, "weights": weights})


def fit_weights(lattices: Sequence[tuple[str, Sequence[Arc]]], search: Search) -> PathWeights:
    """From lattices with their true texts."""
    values = dict(_START)
    rivals: list[dict[tuple[float, ...], float]] = [{} for _ in lattices]  # errors, by features
    for _ in range(_ROUNDS):
        search = search.reweighted(_weights(values))
        best_errors = 0.0
        for (text, arcs), found in zip(lattices, rivals, strict=True):
            paths = search.best_paths(arcs, _PATHS)
            errors = [_errors(text, path.labels) for path in paths]
            found.update(zip((_vector(search.features(p)) for p in paths), errors, strict=True))
            best_errors += errors[0]
        words = sum(len(accuracy.words(text)) for text, _ in lattices)
        tqdm.write(f"{best_errors:.0f} errors in {words} words with {values}")
        values = _descend([found for found in rivals if len(set(found.values())) > 1])
    return _weights(values)


def _descend(rivals: Sequence[dict[tuple[float, ...], float]]) -> dict[str, float]:
    pad = torch.nn.utils.rnn.pad_sequence
    features = pad([torch.tensor(list(found)) for found in rivals], batch_first=True)
    errors = pad(
        [torch.tensor(list(f.values())) for f in rivals], batch_first=True, padding_value=-1
    )
    start = torch.tensor(list(_START.values()))
    weights = start.clone().requires_grad_()
    optimiser = torch.optim.Adam([weights], lr=0.02)
    for _ in range(250):
        scores = (features[..., 0] + features[..., 1:] @ weights).masked_fill(errors < 0, -1e9)
        loss = ((_SHARPNESS * scores).softmax(1) * errors).sum()
        optimiser.zero_grad()
        (loss + _RESTRAINT * (weights - start).square().sum()).backward()  # type: ignore[no-untyped-call]
        optimiser.step()
        weights.data[:-1].clamp_(min=0)  # only the score for each unit may be negative
    return {name: round(value, 3) for name, value in zip(_START, weights.tolist(), strict=True)}


def _weights(values: dict[str, float]) -> PathWeights:
    terms = {"recognition": (1.0, 0.0)} | {name: (values[name], 0.0) for name in _TERMS}
    return PathWeights(terms, values["split"], values["join"], values["unit"])


def _vector(features: Counter[Any]) -> tuple[float, ...]:
    return tuple(float(features[name] + features[name, 0]) for name in ("recognition", *_START))


def _errors(text: str, labels: Sequence[str]) -> float:
    found = " ".join(labels)
    marks = ([c for c in each if not c.isalnum() and c != " "] for each in (text, found))
    in_words = accuracy.edit_distance(accuracy.words(text), accuracy.words(found))
    return in_words + _PUNCTUATION_ERROR * accuracy.edit_distance(*marks)


def _thresholds(lines: Sequence[Ink], pipeline: Pipeline) -> tuple[float, float]:
    """The narrowest undecided band that leaves few gaps beyond the search's power to mend."""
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


def _write(path: Path, content: Any) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(content) + "\n", "utf-8")
    manifest.record(path, _COMMAND, [UNIPEN])
