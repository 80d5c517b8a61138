"""Scores for real notes, whose labels mark formulas and whose order is a matter of judgement."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from dataclasses import dataclass
from itertools import accumulate

from inklattice_train.evaluation.accuracy import share

FORMULA = "⟦math⟧"  # in a label, it stands for any output or none


@dataclass
class NoteScores:
    """Over runs of letters and digits, or single ones where there are no spaces, in any case."""

    length: int = 0
    edits: int = 0
    recalled: int = 0

    def add(self, label: str, found: str, has_words: bool) -> None:
        pieces = [_units(piece, has_words) for piece in label.split(FORMULA)]
        read = _units(found, has_words)
        written = Counter(unit for piece in pieces for unit in piece)
        self.length += written.total()
        self.recalled += (written & Counter(read)).total()
        self.edits += _edits(pieces, read)

    @property
    def accuracy(self) -> float | None:
        return share(self.length - self.edits, self.length)

    @property
    def recall(self) -> float | None:
        """The share of the label's units that are found anywhere on the page."""
        return share(self.recalled, self.length)


def _units(text: str, has_words: bool) -> list[str]:
    return re.findall(r"\w+" if has_words else r"\w", unicodedata.normalize("NFKC", text).lower())


def _edits(pieces: list[list[str]], read: list[str]) -> int:
    """The edit distance, where any run of `read` may fall between two pieces at no cost."""
    costs = list(range(len(read) + 1))  # of explaining each beginning of `read`
    for number, piece in enumerate(pieces):
        if number:
            costs = list(accumulate(costs, min))
        for unit in piece:
            before, costs = costs, [costs[0] + 1]
            for got, diagonal, above in zip(read, before, before[1:], strict=False):
                costs.append(min(diagonal + (got != unit), above + 1, costs[-1] + 1))
    return costs[-1]
