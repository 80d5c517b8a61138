"""The known words, in lower case and in alphabetical order, so that a prefix is a range of them."""

from __future__ import annotations

import math
from array import array
from bisect import bisect_left
from collections.abc import Mapping
from itertools import accumulate
from typing import Any

from inklattice.lm.letter_case import Habit
from inklattice.lm.ngram import join_planes


class Lexicon:
    """A word is known by its place in the alphabetical order."""

    def __init__(self, header: Mapping[str, Any], tables: Mapping[str, array[Any]]) -> None:
        self._words = tables["words"].tobytes().decode("ascii").split("\n")
        self._habits = tables["habits"]
        self._tokens = join_planes(tables, "tokens")
        self._costs = tables["costs"]
        self._probabilities = [math.exp(-header["step"] * cost) for cost in range(256)]
        self._mass_before = array(
            "d", accumulate(map(self._probabilities.__getitem__, self._costs), initial=0.0)
        )
        self.mixed_case = frozenset(header["mixed_case"].split())  # such as "McCoy" and "PhD"

    def __len__(self) -> int:
        return len(self._words)

    def starting_with(self, prefix: str, first: int, end: int) -> tuple[int, int]:
        """The range of words with this prefix, within the range of a shorter prefix."""
        first = bisect_left(self._words, prefix, first, end)
        return first, bisect_left(self._words, prefix + "\x7f", first, end)

    def mass(self, first: int, end: int) -> float:
        """The probability of a range of words."""
        return self._mass_before[end] - self._mass_before[first]

    def word(self, place: int) -> str:
        return self._words[place]

    def probability(self, place: int) -> float:
        return self._probabilities[self._costs[place]]  # type: ignore[no-any-return]

    def token(self, place: int) -> int:
        """The word's number in the trigram model."""
        return self._tokens[place]

    def habit(self, place: int) -> Habit:
        return Habit(self._habits[place])
