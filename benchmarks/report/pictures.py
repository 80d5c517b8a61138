"""The figures on reading pictures."""

from collections.abc import Iterator, Sequence
from importlib.metadata import version

from inklattice.models import ModelFolder
from inklattice.picture.character import CharacterReader
from inklattice_train.studies import photos as photo_study
from inklattice_train.studies import pictures as study
from inklattice_train.studies.picture_trials import BASELINE, GIVEN, NETWORK, TRUE, PictureTrial
from report.corpora import Corpora
from report.page import table

_LANGUAGE = "ja"
_LINE_WEIGHTS = (0, 0.1, 0.3, 0.5, 0.7, 1)


def photos(corpora: Corpora) -> str:
    scores = photo_study.scores(corpora.data, corpora.pictures)
    theirs = f"RapidOCR {version('rapidocr')}"
    readers = {
        photo_study.OURS: "inklattice",
        photo_study.THEIRS: f"{theirs} as it comes",
        photo_study.HELPED: "RapidOCR, with the better of its readings of a single line, "
        "with and without its detector",
    }
    groups = ("all", "single lines", "pages")
    rows = (
        [title, *(f"{scores[group, reader].accuracy:.1%}" for group in groups)]
        for reader, title in readers.items()
    )
    return table(["Character accuracy", *map(str.capitalize, groups)], rows)


def characters(corpora: Corpora) -> str:
    folder = ModelFolder(_LANGUAGE)
    trials = study.trials_of(study.shuffled(corpora.data / study.CORPUS), "clean", folder)
    groups = study.groups_of(trials)
    headings = [f"{name.capitalize()} ({len(group):,})" for name, group in groups.items()]
    top_1 = _top_1(list(groups.values()), CharacterReader(folder).offline_weight)
    independent = (
        [name.capitalize(), *(_errors_together(groups[name], it) for it in _LINE_WEIGHTS)]
        for name in ("kanji", "kana")
    )
    return f"""{table(["Top-1 on clean pictures", *headings], top_1)}

The paper's combination removes a quarter of the offline errors. Ours removes few, and the true
strokes do no better. Both recognisers are one network, and many of the errors are wrong labels or
twins such as ロ and 口, which no stroke order parts.

The line recogniser is an independent offline one, as the paper's is. These are the errors when it
is combined with the online recogniser, on recovered strokes. It cannot read lone kana, and its one
weight is low for their sake.

{table(["Line recogniser's weight", *map(str, _LINE_WEIGHTS)], independent)}

{_ink([trial for trial in trials if trial.attempts])}
"""


def _top_1(groups: Sequence[Sequence[PictureTrial]], weight: float) -> Iterator[list[str]]:
    for title, ink, share in (
        ("Offline alone", GIVEN, 1.0),
        ("Combined with the recovered strokes", GIVEN, weight),
        ("Combined with the baseline's strokes", BASELINE, weight),
        ("Combined with the true strokes", TRUE, weight),
    ):
        shares = (sum(it.is_right(ink, share) for it in group) / len(group) for group in groups)
        yield [title, *(f"{right:.1%}" for right in shares)]


def _errors_together(trials: Sequence[PictureTrial], weight: float) -> int:
    read = (trial for trial in trials if trial.attempts)
    return sum(not it.is_right_with_independent(it.attempts[GIVEN].online, weight) for it in read)


def _ink(trials: Sequence[PictureTrial]) -> str:
    titles = {GIVEN: "What the user gets", NETWORK: "Network", BASELINE: "Skeleton baseline"}
    rows = []
    for ink, title in titles.items():
        found = study.ink_figures(trials, ink)
        lengths = f"{found.in_order:.2f}", f"{found.nearest:.2f}"
        rows.append([title, f"{found.both:.1%}", f"{found.strokes:.0%}", *lengths])
    headings = ["Ink", "Ends by itself and covers 90%", "Right number of strokes"]
    return table([*headings, "Distance in order", "In any order"], rows)
