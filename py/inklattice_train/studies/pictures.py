"""Measures recognition and stroke recovery on real ink that is rendered to pictures."""

from __future__ import annotations

import argparse
from collections.abc import Iterable, Sequence
from pathlib import Path
from statistics import fmean, median
from typing import NamedTuple, get_args

import numpy as np
from tqdm import tqdm

from inklattice import runtime
from inklattice.api import as_strokes
from inklattice.errors import InkError
from inklattice.ink import box_of
from inklattice.models import ModelFolder
from inklattice.picture.character import CharacterReader
from inklattice.picture.reader import PictureReader, recovering_languages
from inklattice_train.corpus import Sample, read_corpus
from inklattice_train.evaluation.accuracy import Edits, characters
from inklattice_train.picture.photos import Look, photograph
from inklattice_train.studies.picture_trials import (
    BASELINE,
    GIVEN,
    NETWORK,
    PLAIN,
    TRUE,
    PictureTrial,
    distances,
    try_out,
)

CORPUS = "ink/ja-characters-dev.jsonl.xz"
_PHOTOS = 200
_COMPARED = 100  # with the decoder without attention, which seldom ends and so is slow
_WEIGHTS = [step / 10 for step in range(11)]
_MANY_STROKES = 15
_COVERED = 0.9


class InkFigures(NamedTuple):
    """Four shares of the pictures, then three distances to the true ink."""

    ended: float
    covered: float
    both: float
    strokes: float  # have the right number
    in_order: float
    median: float
    nearest: float


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--language", choices=recovering_languages(), default="ja")
    parser.add_argument(
        "--corpus", type=Path, help=f"characters, or lines with words (default: DATA/{CORPUS})"
    )
    parser.add_argument("--limit", type=int, metavar="N", help="at most N samples of each look")
    parser.add_argument("--looks", nargs="+", choices=get_args(Look), default=get_args(Look))
    parser.add_argument(
        "--without-attention",
        type=Path,
        metavar="DIR",
        help="the models from `train picture --without-attention`, to compare with",
    )


def run(arguments: argparse.Namespace) -> None:
    samples = shuffled(arguments.corpus or arguments.data / CORPUS)
    folder = ModelFolder.open(arguments.language, arguments.models)
    if any(sample.words and len(sample.text) > 1 for sample in samples):
        for look in arguments.looks:
            _report_lines(look, samples[: arguments.limit], folder)
        return
    other = arguments.without_attention
    plain = ModelFolder.open(arguments.language, other) if other else None
    kana = [sample for sample in samples if _is_kana(sample.text)]
    chosen = {"clean": samples, "scan": kana or samples, "photo": samples[:_PHOTOS]}
    for look in arguments.looks:
        trials = trials_of(chosen[look][: arguments.limit], look, folder, plain)
        report(look, trials, CharacterReader(folder).offline_weight)


def shuffled(corpus: Path) -> list[Sample]:
    samples = list(read_corpus(corpus))
    return [samples[index] for index in np.random.default_rng(0).permutation(len(samples))]


def trials_of(
    samples: Sequence[Sample], look: Look, folder: ModelFolder, plain: ModelFolder | None = None
) -> list[PictureTrial]:
    trials = []
    for number, sample in enumerate(tqdm(samples, look, disable=None, leave=False)):
        photo = photograph(sample.strokes, look, np.random.default_rng(number))
        is_compared = look == "clean" and number < _COMPARED
        trials.append(try_out(sample.text, photo, folder, plain if is_compared else None))
    return trials


def groups_of(trials: Sequence[PictureTrial]) -> dict[str, Sequence[PictureTrial]]:
    kanji = [trial for trial in trials if trial.label >= "\u3400"]
    return {
        "all": trials,
        "kanji": kanji,
        f"kanji of more than {_MANY_STROKES} strokes": [
            t for t in kanji if t.attempts and len(t.attempts[TRUE].paths) > _MANY_STROKES
        ],
        "kana": [trial for trial in trials if _is_kana(trial.label)],
    }


def ink_figures(trials: Sequence[PictureTrial], ink: str) -> InkFigures:
    pairs = [(trial.attempts[ink], trial.attempts[TRUE]) for trial in trials]
    shares = [
        [a.ended, covered, a.ended and covered, len(a.paths) == len(true.paths)]
        for a, true in pairs
        for covered in [a.fit.coverage >= _COVERED]
    ]
    in_order, nearest = zip(*(distances(a.paths, true.paths) for a, true in pairs), strict=True)
    lengths = fmean(in_order), median(in_order), fmean(nearest)
    return InkFigures._make([*np.mean(shares, 0), *lengths])


def _report_lines(look: Look, samples: Sequence[Sample], folder: ModelFolder) -> None:
    reader = PictureReader(folder, "lines")
    edits = Edits()
    for number, sample in enumerate(tqdm(samples, look, leave=False)):
        strokes = as_strokes(sample.strokes)
        size = median(box_of(strokes[i] for i in unit.strokes).longer_side for unit in sample.words)
        photo = photograph(sample.strokes, look, np.random.default_rng(number), size)
        try:
            text = runtime.run(reader.read(photo.bitmap())).reading.text
        except InkError:
            text = ""
        edits.add(characters(sample.text), characters(text))
    print(f"{look}: {len(samples)} pictures, {edits.length} characters, {edits.accuracy:.1%} right")


def report(look: Look, trials: Sequence[PictureTrial], weight: float) -> None:
    refused = sum(not trial.offline for trial in trials)
    print(f"\n# {look} pictures: {len(trials)}, of which {refused} refused; weight {weight}")
    for name, group in groups_of(trials).items():
        if group and (name == "all" or len(group) < len(trials)):
            print(f"\n## {name}: {len(group)}")
            _report_recognition(group, weight)
            _report_independent([trial for trial in group if trial.attempts], weight)
            _report_ink([trial for trial in group if trial.attempts])
    if compared := [trial for trial in trials if PLAIN in trial.attempts]:
        print(f"\n## with and without attention: {len(compared)}")
        _report_recognition(compared, weight)
        _report_ink(compared)


def _is_kana(label: str) -> bool:
    return "ぁ" <= label <= "ヿ"


def _inks(trials: Sequence[PictureTrial]) -> list[str]:
    inks = (GIVEN, NETWORK, PLAIN, BASELINE, TRUE)
    return [ink for ink in inks if all(ink in t.attempts for t in trials if t.attempts)]


def _report_recognition(trials: Sequence[PictureTrial], weight: float) -> None:
    def errors(ink: str, weight: float, top: int = 1) -> int:
        return sum(not trial.is_right(ink, weight, top) for trial in trials)

    def accuracy(ink: str, weight: float, top: int = 1) -> str:
        return f"{100 - 100 * errors(ink, weight, top) / len(trials):.1f}"

    alone = errors(GIVEN, 1)
    print(
        f"offline alone: top-1 {accuracy(GIVEN, 1)}, top-3 {accuracy(GIVEN, 1, 3)}, {alone} errors"
    )
    _print_row("combined with", [*_WEIGHTS, "top-1", "top-3", "errors", "removed"])
    for ink in _inks(trials):
        left = errors(ink, weight)
        chosen = [accuracy(ink, weight), accuracy(ink, weight, 3), left]
        removed = f"{1 - left / alone:.0%}" if alone else "-"
        _print_row(ink, [*(accuracy(ink, other) for other in _WEIGHTS), *chosen, removed])


def _report_independent(trials: Sequence[PictureTrial], offline_weight: float) -> None:
    """Errors, by the weight of the line recogniser. The first row is the paper's combination."""
    _print_row("line recogniser +", _WEIGHTS)
    rows = {
        "recovered strokes": [trial.attempts[GIVEN].online for trial in trials],
        "true strokes": [trial.attempts[TRUE].online for trial in trials],
        "both of ours": [trial.ranked(GIVEN, offline_weight) for trial in trials],
    }
    for name, own in rows.items():
        pairs = list(zip(trials, own, strict=True))
        errors = (sum(not t.is_right_with_independent(o, w) for t, o in pairs) for w in _WEIGHTS)
        _print_row(name, errors)


def _report_ink(trials: Sequence[PictureTrial]) -> None:
    if not trials:
        return
    _print_row("ink", ["ended", "covered", "both", "strokes", "DTW", "median", "nearest"])
    for ink in _inks(trials):
        found = ink_figures(trials, ink)
        shares = (f"{100 * share:.1f}" for share in found[:4])
        _print_row(ink, [*shares, *(f"{length:.2f}" for length in found[4:])])
    share = fmean(trial.attempts[GIVEN] is trial.attempts[NETWORK] for trial in trials)
    print(f"the network's ink is chosen for {share:.1%}")


def _print_row(name: str, cells: Iterable[object]) -> None:
    print(f"{name:18}" + "".join(f"{cell!s:>8}" for cell in cells))
