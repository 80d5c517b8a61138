"""`inklattice evaluate --study characters`: the recognisers' accuracy on real single characters."""

from __future__ import annotations

import argparse
import random
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from inklattice.api import as_strokes
from inklattice.models import ModelFolder
from inklattice.runtime import run as drive
from inklattice.scripts.han.recogniser import CharacterRecogniser
from inklattice_train.corpus import Sample, read_corpus
from inklattice_train.evaluation.finger import as_finger_ink

RANKS = (1, 3, 10)
HEADINGS = ("Set", "Characters", "Top-1", "Top-3", "Top-10", "Finger", "Shuffled", "Shape only")

_CASIA_WRITERS = range(1201, 1221)
_MOST_VARIED = 7000


class Figures(NamedTuple):
    size: int
    ranks: list[float]  # the accuracy at each of `RANKS`
    losses: list[float]  # of top-1: on finger ink, in shuffled order, and by shape alone

    def cells(self) -> list[str]:
        changes = (f"{-100 * loss:+.1f}" for loss in self.losses)
        return [f"{self.size:,}", *(f"{share:.1%}" for share in self.ranks), *changes]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--casia", type=Path, help="the folder of 1201-c.pot to 1220-c.pot")
    parser.add_argument("--every", type=int, default=1, help="take every nth CASIA character")


def run(arguments: argparse.Namespace) -> None:
    print(*HEADINGS, sep=" | ")
    sets = measuring_sets(arguments.data, arguments.casia, arguments.every)
    for (name, language), samples in sets.items():
        recogniser = CharacterRecogniser(ModelFolder.open(language, arguments.models))
        print(name, *figures(recogniser, samples).cells(), sep=" | ")


def figures(recogniser: CharacterRecogniser, samples: Sequence[Sample]) -> Figures:
    answers = readings(recogniser, samples)
    every = 1 + len(samples) // _MOST_VARIED
    some, rng = samples[::every], random.Random(0)
    varied = [
        readings(recogniser, [as_finger_ink(sample, rng) for sample in some]),
        readings(recogniser, [Sample(s.text, rng.sample(s.strokes, len(s.strokes))) for s in some]),
        readings(recogniser, some, shape_only=True),
    ]
    plain = accuracies(some, answers[::every])[0]
    losses = [plain - accuracies(some, found)[0] for found in varied]
    return Figures(len(samples), accuracies(samples, answers), losses)


def measuring_sets(
    data: Path, casia: Path | None, every: int = 1
) -> dict[tuple[str, str], list[Sample]]:
    """Real characters by writers that training never sees, by set name and language."""
    japanese = list(read_corpus(data / "ink/ja-characters-dev.jsonl.xz"))
    latin = read_corpus(data / "ink/en-characters-dev.jsonl.xz")
    sets = {
        ("Kanji", "ja"): [sample for sample in japanese if sample.text >= "\u3400"],
        ("Kana", "ja"): [sample for sample in japanese if sample.text < "\u3400"],
        ("Letters and digits", "ja"): [sample for sample in latin if sample.text.isalnum()],
    }
    if casia:
        hanzi = [s for writer in _CASIA_WRITERS for s in read_corpus(casia / f"{writer}-c.pot")]
        sets["Hanzi", "zh"] = hanzi[::every]
    return sets


def readings(
    recogniser: CharacterRecogniser, samples: Sequence[Sample], *, shape_only: bool = False
) -> list[list[str]]:
    labels = []
    for first in range(0, len(samples), 256):
        inks = [as_strokes(sample.strokes) for sample in samples[first : first + 256]]
        for found in drive(recogniser.read(inks, shape_only=shape_only)):
            labels.append([candidate.label for candidate in found.candidates])
    return labels


def accuracies(samples: Sequence[Sample], answers: Sequence[Sequence[str]]) -> list[float]:
    """The share of samples whose label is among the first few answers, for each of `RANKS`."""
    pairs = list(zip(samples, answers, strict=True))
    return [sum(s.text in labels[:rank] for s, labels in pairs) / len(pairs) for rank in RANKS]
