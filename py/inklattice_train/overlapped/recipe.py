"""`inklattice train pad`: the quick segmenter, the pad's geometry and its path weights."""

from __future__ import annotations

import argparse
import json
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any, Protocol

import numpy as np
import torch

from inklattice import overlapped
from inklattice.engine.pipeline import PathWeights, Recogniser
from inklattice.models import ModelFolder
from inklattice.overlapped.geometry import Placement, place
from inklattice.scripts.han.kinds import kind_of
from inklattice_train.common import manifest
from inklattice_train.common.measuring_writers import read_training_ink
from inklattice_train.han import languages as han
from inklattice_train.han.characters.files import SOURCES
from inklattice_train.han.lines.hands import recorded_hands
from inklattice_train.han.lines.lines import LabelledLine
from inklattice_train.han.lines.recipe import hard_lines
from inklattice_train.han.lines.training_lines import LineSource
from inklattice_train.han.lines.weights_fit import Fitting
from inklattice_train.latin import languages as latin
from inklattice_train.latin.data import HELD_OUT_GROUPS, UNIPEN
from inklattice_train.lm.latin_recipe import read_sentences
from inklattice_train.overlapped.compose import piled, piled_words
from inklattice_train.overlapped.network import examples, train_layers
from inklattice_train.overlapped.thresholds import thresholds

PARTS = ("segmenter", "weights")
MINUTES = 0.5

_LEAST_EXAMPLES = 30  # of a label, for it to have a geometry of its own
_WIDENING = 1.25  # of each deviation, since real pads are untidier than composed ones


class PiledInk(Protocol):
    sources: Sequence[manifest.Source]

    def training_lines(self) -> list[LabelledLine]: ...

    def unseen(self) -> list[LabelledLine]:
        """In hands other than those of `training_lines`."""

    def hard(self, recogniser: Recogniser) -> list[LabelledLine]:
        """In hands that the recogniser finds as hard as real ones."""


class PiledCharacters:
    def __init__(self, lines: LineSource) -> None:
        self._lines = lines
        self._rng = np.random.default_rng(0)
        self.sources: Sequence[manifest.Source] = SOURCES

    def _piled(self, rows: Iterable[LabelledLine]) -> list[LabelledLine]:
        return [piled(row, self._rng) for row in rows if not row.line.vertical]

    def training_lines(self) -> list[LabelledLine]:
        return self._piled(self._lines.lines(4500, seed=11, shake=0.025, varied=True))

    def unseen(self) -> list[LabelledLine]:
        return self._piled(self._lines.lines(250, seed=12, shake=0.04))

    def hard(self, recogniser: Recogniser) -> list[LabelledLine]:
        return self._piled(hard_lines(self._lines, recogniser, 120))


class PiledLetters:
    sources: Sequence[manifest.Source] = (UNIPEN,)

    def __init__(self, language: str, data: Path) -> None:
        letters = read_training_ink(data, latin.LANGUAGES[language].recorded_letters)
        hands = recorded_hands(letters).values()
        self._held_out = [hand for hand in hands if hand.name.startswith(HELD_OUT_GROUPS)]
        self._seen = [hand for hand in hands if not hand.name.startswith(HELD_OUT_GROUPS)]
        sentences = read_sentences(data, language)[::10]
        numbers = [" ".join(str(7**power % 10 ** (power % 5 + 1)) for power in range(3000))]
        self._sentences = [*sentences, *map(str.upper, sentences[::8]), *numbers]
        self._rng = np.random.default_rng(0)

    def training_lines(self) -> list[LabelledLine]:
        return piled_words(self._sentences, self._seen, 15_000, self._rng)

    def unseen(self) -> list[LabelledLine]:
        return piled_words(self._sentences, self._held_out, 600, self._rng)

    def hard(self, recogniser: Recogniser) -> list[LabelledLine]:
        return self.unseen()


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--language", choices=[*latin.LANGUAGES, *han.LANGUAGES], required=True)
    parser.add_argument("--only", choices=PARTS, help="fit just this part")
    parser.add_argument(
        "--templates", type=Path, help="the stroke-order dictionaries (default: DATA/templates)"
    )


def run(arguments: argparse.Namespace) -> None:
    language, data = arguments.language, arguments.data
    ink: PiledInk
    if language in latin.LANGUAGES:
        ink = PiledLetters(language, data)
    else:
        ink = PiledCharacters(
            LineSource.open(language, data, arguments.templates or data / "templates")
        )
    (arguments.models / language).mkdir(parents=True, exist_ok=True)
    parts = [arguments.only] if arguments.only else PARTS
    train(ink, ModelFolder.open(language, arguments.models), parts, arguments.minutes or MINUTES)


def train(ink: PiledInk, folder: ModelFolder, wanted: Sequence[str], minutes: float) -> None:
    """Goes on from the model in `folder`, or else from the shipped one."""
    torch.set_num_threads(1)
    torch.manual_seed(0)
    model: dict[str, Any] = {"weights": asdict(PathWeights({}))}
    if folder.path(overlapped.MODEL).exists():
        model = folder.read_json(overlapped.MODEL)
    earlier = manifest.entries(folder.path(overlapped.MODEL).parent).get(overlapped.MODEL, {})
    fitted_to = earlier.get("fitted_to")
    if "segmenter" in wanted:
        lines = ink.training_lines()
        rows, begins = examples(lines, np.random.default_rng(0))
        resumed: Any = model.get("layers", ())
        layers = train_layers(rows, begins, minutes, resumed=resumed)
        model |= {"layers": layers, "geometry": _geometry(lines)}
    model |= thresholds(ink.unseen(), model["layers"])
    if "weights" in wanted:
        pipeline = overlapped.assemble(folder, model)
        fitting = Fitting(ink.hard(pipeline.recogniser), pipeline)
        pipeline = fitting.with_best_weights(pipeline)
        model["weights"] = asdict(pipeline.weights)
        fitted_to = manifest.digests(pipeline.networks)
    path = folder.target(overlapped.MODEL)
    path.write_text(json.dumps(model, ensure_ascii=False, separators=(",", ":")) + "\n", "utf-8")
    manifest.record(
        path, f"inklattice train pad --language {folder.language}", ink.sources, "pad", fitted_to
    )


def _geometry(lines: Iterable[LabelledLine]) -> dict[str, list[list[float]]]:
    seen: dict[str, list[Placement]] = defaultdict(list)
    for line, text, spans in lines:
        for label, (start, end) in zip(text, spans, strict=True):
            placement = place(line.strokes, start, end)
            for key in ("any", kind_of(label), label):
                seen[key].append(placement)
    return {
        key: np.stack([np.mean(rows, 0), _WIDENING * np.std(rows, 0) + 0.01], 1).round(3).tolist()
        for key, rows in sorted(seen.items())
        if len(rows) >= _LEAST_EXAMPLES
    }
