"""Chooses how much the offline recogniser weighs against the online one."""

from __future__ import annotations

import argparse
import json
from collections.abc import Sequence
from typing import get_args

import numpy as np
from scipy.special import logsumexp
from tqdm import trange

from inklattice.models import ModelFolder
from inklattice.picture.character import WEIGHT_FILE
from inklattice.picture.reader import picture_languages
from inklattice_train.common import manifest
from inklattice_train.picture import writing
from inklattice_train.picture.photos import Look, photograph
from inklattice_train.picture.trials import GIVEN, Trial, try_out

_WEIGHTS = [step / 20 for step in range(21)]
_WORST = 8.0  # a loss beyond this says that both recognisers failed, not which to trust


def add_arguments(parser: argparse.ArgumentParser) -> None:
    writing.add_arguments(parser)
    parser.add_argument("--samples", type=int, default=400, help="synthetic pictures to choose on")


def run(arguments: argparse.Namespace) -> None:
    random = np.random.default_rng(0)
    source = writing.Writing(writing.templates_for(arguments), random)
    trials = []
    for number in trange(arguments.samples, desc="picture weight"):
        language, label = source.character()
        strokes = [stroke.ravel().tolist() for stroke in source.strokes(label)]
        photo = photograph(strokes, get_args(Look)[number % 2], random)
        trials.append(try_out(label, photo, ModelFolder.open(language, arguments.models)))
    for weight in _WEIGHTS[::2]:
        right = np.mean([trial.is_right(GIVEN, weight) for trial in trials])
        print(f"weight {weight:.1f}: loss {_loss(trials, weight):.3f}, top-1 {right:.1%}")
    best = min(_WEIGHTS, key=lambda weight: _loss(trials, weight))
    print(f"chosen: {best}")
    path = ModelFolder(picture_languages()[0], arguments.models).target(WEIGHT_FILE)
    path.write_text(json.dumps({"offline_weight": best}) + "\n")
    command = f"inklattice train picture-weight --samples {arguments.samples}"
    manifest.record(path, command, writing.SOURCES, "picture")


def _loss(trials: Sequence[Trial], weight: float) -> float:
    """The mean surprise at the right label, which is steadier than a count of errors."""
    losses = []
    for trial in trials:
        scores = dict(trial.ranked(GIVEN, weight))
        found = trial.label in scores
        losses.append(logsumexp(list(scores.values())) - scores[trial.label] if found else _WORST)
    return float(np.minimum(losses, _WORST).mean())
