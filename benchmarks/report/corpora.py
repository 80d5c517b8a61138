"""The measuring sets of lines."""

import tempfile
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from inklattice.languages import describe, language_codes
from inklattice_train.corpus import Sample, read_corpus
from inklattice_train.han.lines.lines import LabelledLine, labelled_lines
from inklattice_train.lm.text import held_out
from inklattice_train.studies.composed_lines import LAYOUTS, measuring_hands, write_corpus

IAM_LANGUAGE = "en"
PAPER_LANGUAGES = ("en", "ja")  # those whose waits the paper gives

_COMPOSED = 300


def name_of(language: str) -> str:
    return describe(language).english_name


def is_composed(language: str) -> bool:
    """Whether its lines are composed from single characters, for want of real ones."""
    return describe(language).unit == "character"


def languages_with_lines() -> list[str]:
    """The others have only their real notes to be measured on."""
    return [code for code in language_codes() if code == IAM_LANGUAGE or code in LAYOUTS]


@dataclass(frozen=True)
class Corpora:
    data: Path
    iam: Path
    casia: Path
    crohme: Path
    pictures: Path

    def notes(self) -> dict[str, list[Sample]]:
        """By language."""
        paths = {code: self.notes_file(code) for code in language_codes()}
        return {code: list(read_corpus(path)) for code, path in paths.items() if path.exists()}

    def notes_file(self, language: str) -> Path:
        return self.data / f"notes/{language}-dev.jsonl.xz"

    def labelled_lines(self, language: str) -> list[LabelledLine]:
        return labelled_lines(self.lines(language))

    def lines(self, language: str) -> list[Sample]:
        return _lines(self, language)

    def single_lines(self, language: str) -> list[Sample]:
        """Samples of one line. In English only IAM-OnDB's are known to be."""
        samples = _iam(self.iam) if language == IAM_LANGUAGE else self.lines(language)
        return [sample for sample in samples if "\n" not in sample.text]


@cache
def _iam(path: Path) -> list[Sample]:
    return list(read_corpus(path))


@cache
def _lines(corpora: Corpora, language: str) -> list[Sample]:
    if not is_composed(language):
        return list(read_corpus(corpora.data / f"ink/{language}-lines-dev.jsonl.xz"))
    hands = measuring_hands(corpora.data, language, corpora.casia)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "composed.jsonl")
        write_corpus(path, hands, held_out(corpora.data, language, "measure"), language, _COMPOSED)
        return list(read_corpus(path))
