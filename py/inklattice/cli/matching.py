"""Finds a phrase among recognised units, through their alternatives too, as the notebook does."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

# For each unit its readings, best first.
Units = Sequence[Sequence[str]]

_HIRAGANA = {code: code - 0x60 for code in range(ord("ァ"), ord("ヶ") + 1)}
_ACCENT = re.compile("[\u0300-\u036f]")


class Phrase:
    def __init__(self, words: str, separator: str) -> None:
        self._separator = separator
        # Punctuation between words should not hide a phrase, unless the phrase has some itself.
        self._strict = any(map(_is_punctuation, words))
        self.wanted = separator.join(_folded(words, True).split())

    def starts_in(self, units: Units) -> set[int]:
        """The units in which a match begins, taking any reading of each."""
        wanted, found = self.wanted, set()
        begun: set[tuple[int, int]] = set()  # where each began, and how much has matched
        for place, readings in enumerate(units):
            continued = set()
            for reading in readings:
                text = self._separator.join(_folded(reading, self._strict).split())
                text += self._separator if text else ""
                tries = [(start, done, text) for start, done in begun]
                tries += [(place, 0, text[at:]) for at in range(len(text)) if text[at] == wanted[0]]
                for start, done, rest in tries:
                    if rest.startswith(wanted[done:]):
                        found.add(start)
                    elif wanted.startswith(rest, done):
                        continued.add((start, done + len(rest)))
            begun = continued
        return found


@lru_cache(1 << 16)
def _folded(text: str, with_punctuation: bool) -> str:
    """Case, width and Latin accents are ignored, and katakana counts as hiragana."""
    plain = unicodedata.normalize("NFC", _ACCENT.sub("", unicodedata.normalize("NFKD", text)))
    plain = plain.casefold().translate(_HIRAGANA)
    return plain if with_punctuation else plain.strip("".join(filter(_is_punctuation, plain)))


def _is_punctuation(character: str) -> bool:
    return unicodedata.category(character).startswith("P")
