"""Simulates learning the user's hand: each writer corrects what is misread, and writes on."""

from __future__ import annotations

import argparse
import random
from collections import defaultdict, deque
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from difflib import SequenceMatcher
from itertools import islice
from pathlib import Path

from tqdm import tqdm

from inklattice.api import as_strokes
from inklattice.engine.adaptation import Example, Prototypes
from inklattice.engine.pipeline import Pipeline, Writer
from inklattice.engine.settings import MODES
from inklattice.engine.single_unit import single_unit
from inklattice.engine.unit import Unit
from inklattice.ink import Stroke
from inklattice.models import ModelFolder
from inklattice.page.reader import PageReader
from inklattice.pipelines import load_pipeline
from inklattice.replay import replay
from inklattice.runtime import run as drive
from inklattice.scripts.han.recogniser import CharacterRecogniser
from inklattice.scripts.latin.spelling import bare
from inklattice_train.corpus import Sample, read_corpus

HEADINGS = (
    *("Ink", "Corrections", "Corrected before", "Their errors", "Removed"),
    *("The rest", "Change, points"),
)

_CONFIRMED_AT_ONCE, _MOST_CONFIRMED = 12, 150  # as correction.ts and confirmed-ink.ts on the page
_IAM_LINES = 500
_CASIA_PAIRS = ((1201, 1202), (1203, 1204), (1205, 1206))
_CASIA_CLASSES = 1200  # which leads to a few hundred corrections, as many as the page keeps


@dataclass
class Tally:
    count: int = 0
    errors_before: int = 0
    errors_after: int = 0


@dataclass
class Outcome:
    corrections: int = 0
    corrected: Tally = field(default_factory=Tally)  # units whose text had been corrected earlier
    rest: Tally = field(default_factory=Tally)

    @property
    def removed(self) -> float:
        before = self.corrected.errors_before
        return (before - self.corrected.errors_after) / max(before, 1)

    @property
    def change_on_rest(self) -> float:
        return (self.rest.errors_before - self.rest.errors_after) / max(self.rest.count, 1)

    def cells(self) -> list[str]:
        errors = f"{self.corrected.errors_before} → {self.corrected.errors_after}"
        return [
            *(f"{self.corrections:,}", f"{self.corrected.count:,}", errors),
            f"{self.removed:.0%}" if self.corrected.errors_before else "",
            *(f"{self.rest.count:,}", f"{100 * self.change_on_rest:+.2f}"),
        ]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--iam", type=Path, help="IAM-OnDB's list testset_v.txt")
    parser.add_argument("--casia", type=Path, help="the folder of 1201-c.pot to 1220-c.pot")


def run(arguments: argparse.Namespace) -> None:
    print("|", " | ".join(HEADINGS), "|")
    for name, pipeline, writers in trials(
        arguments.data, arguments.iam, arguments.casia, arguments.models
    ):
        print("|", " | ".join([name, *simulate(writers, pipeline).cells()]), "|", flush=True)


def trials(
    data: Path, iam: Path | None, casia: Path | None, models: Path | None = None
) -> Iterator[tuple[str, Pipeline, list[list[Sample]]]]:
    def characters(language: str) -> Pipeline:
        recogniser = CharacterRecogniser(ModelFolder.open(language, models))
        return replace(single_unit(recogniser), embed=recogniser.embed)

    def corpus(name: str) -> list[Sample]:
        samples = list(read_corpus(data / "ink" / f"{name}-dev.jsonl.xz"))
        return random.Random(0).sample(samples, len(samples))

    english = load_pipeline(ModelFolder.open("en", models))
    yield "en-lines-dev, words", english, _by_writer(corpus("en-lines"))
    yield "en-words-dev", english, _by_writer(corpus("en-words"))
    if iam:
        yield "IAM-OnDB, words", english, _by_writer(islice(read_corpus(iam), _IAM_LINES))
    japanese = characters("ja")
    yield "ja-characters-dev", japanese, _by_writer(corpus("ja-characters"))
    yield "en-characters-dev, read as Japanese", japanese, _by_writer(corpus("en-characters"))
    if casia:
        pairs = [[_hanzi(casia, writer) for writer in pair] for pair in _CASIA_PAIRS]
        yield "CASIA, one writer", characters("zh"), [first for first, _ in pairs]
        yield "CASIA, two writers as one", characters("zh"), [a + b for a, b in pairs]


def _by_writer(samples: Iterable[Sample]) -> list[list[Sample]]:
    writers = defaultdict(list)
    for sample in samples:
        writers[sample.writer].append(sample)
    return list(writers.values())


def _hanzi(casia: Path, writer: int) -> list[Sample]:
    samples = sorted(read_corpus(casia / f"{writer}-c.pot"), key=lambda sample: sample.text)
    return sorted(samples, key=lambda s: random.Random(s.text).random())[:_CASIA_CLASSES]


def simulate(writers: Sequence[Sequence[Sample]], pipeline: Pipeline) -> Outcome:
    """Every sample is read with and without the writer's earlier corrections, then corrected."""
    assert pipeline.embed is not None
    outcome = Outcome()
    for samples in tqdm(writers, "writers", disable=None, leave=False):
        hand, corrected = Prototypes(), set[str]()
        standing: deque[Example] = deque(maxlen=_CONFIRMED_AT_ONCE)
        corrections: list[Hashable] = []
        confirmed: deque[Hashable] = deque(maxlen=_MOST_CONFIRMED)
        for sample in samples:
            strokes = as_strokes(sample.strokes)
            truth = [word for word in map(bare, sample.text.split()) if word] or [sample.text]
            before = _aligned(truth, _units(strokes, pipeline, Prototypes()))
            after = _aligned(truth, _units(strokes, pipeline, hand)) if corrected else before
            for word, *units in zip(truth, before, after, strict=True):
                tally = outcome.corrected if word in corrected else outcome.rest
                tally.count += 1
                tally.errors_before += not _reads_as(units[0], word)
                tally.errors_after += not _reads_as(units[1], word)
            for word, unit in zip(truth, after, strict=True):
                if unit is None:
                    continue
                ink = [stroke for stroke in strokes if stroke.id in unit.strokes]
                if _reads_as(unit, word):
                    standing.append(Example(unit.text, ink, confirmed=True))
                    continue
                text = unit.text.replace(_core(unit), word) if pipeline.separator else word
                outcome.corrections += 1
                corrected.add(word)
                for example in (*standing, Example(text, ink)):
                    (confirmed if example.confirmed else corrections).append(key := object())
                    hand.add(key, example)
                standing.clear()
            hand.keep_only({*corrections, *confirmed})
            drive(hand.learn(pipeline.embed))
    return outcome


def _units(strokes: Sequence[Stroke], pipeline: Pipeline, hand: Prototypes) -> list[Unit]:
    page = PageReader(pipeline, MODES["batch"])
    page.recognitions.writer = Writer(prototypes=hand)
    units = [unit for line in drive(replay(page, strokes)).lines for unit in line.units]
    return [unit for unit in units if bare(unit.text)] or units


def _core(unit: Unit) -> str:
    return bare(unit.text) or unit.text


def _reads_as(unit: Unit | None, word: str) -> bool:
    return unit is not None and _core(unit) == word


def _aligned(truth: Sequence[str], units: Sequence[Unit]) -> list[Unit | None]:
    """Each word's unit. One that was split or merged has none, and is left uncorrected."""
    found: list[Unit | None] = [None] * len(truth)
    matcher = SequenceMatcher(None, truth, list(map(_core, units)), autojunk=False)
    for _, first, end, unit_first, unit_end in matcher.get_opcodes():
        if end - first == unit_end - unit_first:
            found[first:end] = units[unit_first:unit_end]
    return found
