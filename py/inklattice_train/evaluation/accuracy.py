"""Word and character accuracy: one minus the edits needed, over the length of the reference."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass

from rapidfuzz.distance import Levenshtein

_WORD = re.compile(r"[^\W_]+")


def words(text: str) -> list[str]:
    return _WORD.findall(text)


def characters(text: str) -> list[str]:
    return list("".join(text.split()))


def edit_distance(reference: Sequence[str], found: Sequence[str]) -> int:
    return Levenshtein.distance(reference, found)


def share(part: float, whole: float) -> float | None:
    return part / whole if whole else None


@dataclass
class Edits:
    edits: int = 0
    length: int = 0

    def add(self, reference: Sequence[str], found: Sequence[str]) -> int:
        edits = edit_distance(reference, found)
        self.edits += edits
        self.length += len(reference)
        return edits

    @property
    def accuracy(self) -> float | None:
        return share(self.length - self.edits, self.length)
