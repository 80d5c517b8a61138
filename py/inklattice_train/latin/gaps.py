"""The recipe for the word segmenter. It needs the recogniser, to find the words of lines."""

from __future__ import annotations

import argparse
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from random import Random

import numpy as np
import torch
from numpy.random import normal, random, uniform
from numpy.typing import NDArray
from torch.nn import functional

from inklattice.models import ModelFolder
from inklattice.scripts.latin import segmenter
from inklattice.scripts.latin.segmenter import MEASURES, NETWORK
from inklattice_train.common import manifest, onnx_io
from inklattice_train.common.budget import Budget, warm_then_cosine
from inklattice_train.common.chance import seed
from inklattice_train.common.jit import compiled
from inklattice_train.common.muon import Muon
from inklattice_train.latin.alignment import all_aligned_lines
from inklattice_train.latin.batches import drawing_from, tokens
from inklattice_train.latin.compose import Composer
from inklattice_train.latin.data import UNIPEN, Ink, Points, training_inks
from inklattice_train.latin.gap_network import GapNetwork
from inklattice_train.latin.languages import INK_LANGUAGE
from inklattice_train.latin.words import current_network

_MINUTES = 2.5
_RATE = 6e-3
_BATCH_STROKES = 700
_LENGTHS = (2, 3, 4, 5, 6, 8, 10, 12, 15, 18, 22, 26, 32, 40, 50)  # that lines are cropped to
_COMPOSED_SHARE = 0.22
_BOXED_GROUP = "g10"  # program code, one token a box

_outline, _offsets = compiled(segmenter.outline), compiled(segmenter.offsets)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--fresh", action="store_true", help="start from random weights")


def run(arguments: argparse.Namespace) -> None:
    torch.set_num_threads(1)
    texts, characters = (
        [ink for ink in training_inks(arguments.data, kind) if not ink.held_out]
        for kind in ("lines", "characters")
    )
    lines = all_aligned_lines(texts, current_network(arguments.models))
    minutes = _MINUTES if arguments.minutes is None else arguments.minutes
    train(
        lines,
        characters,
        minutes,
        ModelFolder(INK_LANGUAGE, arguments.models).target(NETWORK),
        not arguments.fresh,
    )


def has_ordinary_spaces(line: Ink) -> bool:
    """Letters written one by one are labelled now with spaces and now without."""
    words = line.text.split()
    spelt_out = len(words) > 2 and 2 * sum(len(word) == 1 for word in words) > len(words)
    return not spelt_out and not line.writer.startswith(_BOXED_GROUP)


def train(
    lines: Sequence[Ink], characters: Sequence[Ink], minutes: float, target: Path, resume: bool
) -> None:
    torch.manual_seed(0)
    seed(0)
    network = GapNetwork()
    if resume:
        onnx_io.restore(network, ModelFolder(INK_LANGUAGE, target.parent.parent).path(NETWORK))
    optimiser = Muon(network, network.verdict)
    batches = _batches([line for line in lines if has_ordinary_spaces(line)], characters)
    next(batches)  # compiles the augmentation, which is not training time
    budget = Budget(minutes, "word gaps")
    recent = 0.0
    for progress in budget:
        for _ in range(2):  # two lengths a step
            outlines, truth = next(batches)
            logits = network.logits(outlines)[:, 1:]
            loss = functional.binary_cross_entropy_with_logits(logits, truth[:, 1:])
            loss.backward()  # type: ignore[no-untyped-call]
            recent += (loss.item() - recent) / 200
        torch.nn.utils.clip_grad_norm_(network.parameters(), 1.0)
        optimiser.step((_RATE / 2 if resume else _RATE) * warm_then_cosine(progress))
        budget.report(loss=recent)
    axes = {"outlines": {1: "strokes"}, "boundaries": {1: "strokes"}}
    onnx_io.export(network, {"outlines": torch.rand(1, 9, MEASURES)}, ["boundaries"], axes, target)
    manifest.record(
        target,
        f"inklattice train en-segmenter{'' if resume else ' --fresh'} --minutes {minutes:g}",
        [UNIPEN],
    )


def _batches(
    lines: Sequence[Ink], characters: Sequence[Ink]
) -> Iterator[tuple[torch.Tensor, torch.Tensor]]:
    """Stretches of equal length, which begin and end anywhere, as the engine's scope does."""
    chance = Random(0)
    vocabulary = sorted({word for line in lines for word in line.text.split() if word.islower()})
    composer = Composer(characters, vocabulary, chance)
    composed = [_flattened(composer.line()) for _ in range(len(lines) // 5 + 1)]
    lines = [line for line in lines if len(line.strokes) > 1]
    flattened = {id(line): _flattened(line) for line in lines}
    # A long line holds more stretches.
    draw = drawing_from(
        [line for line in lines for _ in range(1 + len(line.strokes) // 25)], chance
    )
    waiting: dict[int, list[tuple[Points, Points]]] = defaultdict(list)
    while True:
        is_composed = chance.random() < _COMPOSED_SHARE
        path, ends, truth = chance.choice(composed) if is_composed else flattened[id(draw())]
        lengths = [length for length in _LENGTHS if length <= len(ends)] or [0]
        length = lengths[-1] if chance.random() < 0.85 else chance.choice(lengths)
        if not length:
            continue
        first = chance.randint(0, len(ends) - length)
        stretch = (
            _distorted_outlines(path, ends, truth, first, length),
            truth[first : first + length],
        )
        waiting[length].append(stretch)
        if len(waiting[length]) * (length + 3) >= _BATCH_STROKES:
            outlines, truths = zip(*waiting.pop(length), strict=True)
            yield torch.from_numpy(np.stack(outlines)), torch.from_numpy(np.stack(truths))


def _flattened(line: Ink) -> tuple[Points, NDArray[np.int64], Points]:
    """All points, where each stroke ends, and whether it begins a word."""
    truth = np.zeros(len(line.strokes), np.float32)
    truth[[word.strokes[0] for word in tokens(line)]] = 1
    strokes = [stroke[:: 1 + len(stroke) // 60] for stroke in line.strokes]
    heights = np.array([np.ptp(stroke[:, 1]) for stroke in strokes])
    height = max(float(heights @ heights / (heights.sum() + 1e-9)), 1e-6)
    path = (np.concatenate(strokes) - strokes[0][0]) / np.float32(height)
    return path, np.cumsum([len(stroke) for stroke in strokes]), truth


@compiled
def _distorted_outlines(
    path: Points, ends: NDArray[np.int64], truth: Points, first: int, count: int
) -> Points:
    """With another slant, slope and aspect, and the words closer together or further apart."""
    slant, aspect = normal(0, 0.18), np.exp(normal(0, 0.18))
    slope = uniform(-0.4, 0.4) if random() < 0.15 else normal(0, 0.05)
    spacing = uniform(0.45, 1.0) if random() < 0.5 else uniform(1.0, 1.4)
    outlines = np.empty((count, MEASURES), np.float32)
    shift_x = shift_y = 0.0
    rightmost = -np.inf
    for stroke in range(first, first + count):
        points = path[ends[stroke - 1] if stroke else 0 : ends[stroke]]
        if truth[stroke] and stroke > first:
            gap = max(points[:, 0].min() - rightmost, 0.0)
            shift_x += gap * (spacing * uniform(0.85, 1.15) - 1)
            shift_y = 0.5 * shift_y + normal(0, 0.05)
        rightmost = max(rightmost, points[:, 0].max())
        ys = points[:, 1] + (shift_y + normal(0, 0.02))
        xs = (points[:, 0] + (shift_x + normal(0, 0.02))) * aspect - slant * ys
        xs, ys = xs - slope * ys, ys + slope * xs
        outlines[stroke - first] = np.array(_outline(xs, ys)) + np.array(_offsets(xs[0], ys[0]))
    return outlines
