"""The known words, in lower case and in alphabetical order, so that a prefix is a range of them."""

from __future__ import annotations

import math
from array import array
from bisect import bisect_left
from collections.abc import Mapping
from itertools import accumulate
from typing import Any

from inklattice.errors import ModelError
from inklattice.lm.letter_case import Habit
from inklattice.lm.ngram import join_planes
from inklattice.models import ModelFolder

_HABITS = tuple(Habit)
_SHORT_RANGE = 16  # words; most prefixes have fewer


class Lexicon:
    """A word is known by its place in the alphabetical order."""

    def __init__(self, header: Mapping[str, Any], tables: Mapping[str, array[Any]]) -> None:
        self._words = tables["words"].tobytes().decode().split("\n")
        if "shared" in tables:  # how many letters each word takes from the one before
            word = ""
            self._words = [
                word := word[:shared] + rest
                for shared, rest in zip(tables["shared"], self._words, strict=True)
            ]
        self._habits = tables["habits"]
        self._tokens = join_planes(tables, "tokens")
        self._costs = tables["costs"]
        self._probabilities = [math.exp(-header["step"] * cost) for cost in range(256)]
        self._mass_before = array(
            "d", accumulate(map(self._probabilities.__getitem__, self._costs), initial=0.0)
        )
        self.mixed_case = frozenset(header["mixed_case"].split())  # such as "McCoy" and "PhD"
        self.humps = frozenset(  # and "McC"
            word[: i + 1]
            for word in self.mixed_case
            for i in range(1, len(word))
            if word[i].isupper()
        )
        self.has_clitics = self._words[0].startswith("-")

    @classmethod
    def load(cls, folder: ModelFolder, name: str) -> Lexicon:
        try:
            return cls(*folder.read_tables(name))
        except (KeyError, ValueError) as error:
            raise ModelError(
                f"{folder.path(name)}: not a usable lexicon ({error}); reinstall it"
            ) from None

    def __len__(self) -> int:
        return len(self._words)

    def range_of(self, prefix: str) -> tuple[int, int, float, float]:
        """The range of words with this prefix, its probability, and the prefix's own as a word."""
        words, end = self._words, len(self._words)
        first = bisect_left(words, prefix)
        if first == end or not words[first].startswith(prefix):
            return first, first, 0.0, 0.0
        beyond = prefix + "\uffff"
        is_short = first + _SHORT_RANGE < end and words[first + _SHORT_RANGE] >= beyond
        end = bisect_left(words, beyond, first, first + _SHORT_RANGE if is_short else end)
        whole = self._probabilities[self._costs[first]] if words[first] == prefix else 0.0
        return first, end, self._mass_before[end] - self._mass_before[first], whole

    def mass(self, first: int, end: int) -> float:
        """The probability of a range of words."""
        return self._mass_before[end] - self._mass_before[first]

    def word(self, place: int) -> str:
        return self._words[place]

    def probability(self, place: int) -> float:
        return self._probabilities[self._costs[place]]  # type: ignore[no-any-return]

    def token(self, place: int) -> int:
        """The word's number in the trigram model. Rare words share the number of their class."""
        return self._tokens[place]

    def habit(self, place: int) -> Habit:
        return _HABITS[self._habits[place]]  # type: ignore[no-any-return]
