"""The measuring sets of lines."""

import tempfile
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from inklattice_train.corpus import Sample, read_corpus
from inklattice_train.lm.text import held_out
from inklattice_train.studies.composed_lines import measuring_hands, write_corpus

NAMES = {"en": "English", "ja": "Japanese", "zh": "Chinese"}

_COMPOSED = 300


@dataclass(frozen=True)
class Corpora:
    data: Path
    iam: Path
    casia: Path

    def lines(self, language: str) -> list[Sample]:
        return _lines(self, language)

    def single_lines(self, language: str) -> list[Sample]:
        """Samples of one line. In English only IAM-OnDB's are known to be."""
        samples = _iam(self.iam) if language == "en" else self.lines(language)
        return [sample for sample in samples if "\n" not in sample.text]


@cache
def _iam(path: Path) -> list[Sample]:
    return list(read_corpus(path))


@cache
def _lines(corpora: Corpora, language: str) -> list[Sample]:
    if language == "en":
        return list(read_corpus(corpora.data / "ink/en-lines-dev.jsonl.xz"))
    hands = measuring_hands(corpora.data, language, corpora.casia)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "composed.jsonl")
        write_corpus(path, hands, held_out(corpora.data, language, "measure"), language, _COMPOSED)
        return list(read_corpus(path))
