"""The character n-gram as a context."""

from __future__ import annotations

from array import array
from collections.abc import Mapping
from typing import Any

from inklattice.context.folding import modelled
from inklattice.ngram import NO_HISTORY, NgramModel, State

UNKNOWN = 0  # the token of every character outside the alphabet


class CharacterContext:
    """The state is the n-gram model's, or None at the head of a line."""

    def __init__(self, header: Mapping[str, Any], tables: Mapping[str, array[Any]]) -> None:
        self._score = NgramModel(header, tables).score
        self._tokens = {character: token for token, character in enumerate(header["alphabet"])}
        # A line begins a sentence or goes on with one, so its head has scores of its own.
        self._head_scores: array[float] = tables["head_scores"]

    def start(self) -> State | None:
        return None

    def advance(self, state: State | None, label: str) -> tuple[float, State | None]:
        spelling, total = modelled(label)
        for character in spelling:
            token = self._tokens.get(character, UNKNOWN)
            if state is None:
                score, state = self._head_scores[token], self._score(NO_HISTORY, token)[1]
            else:
                score, state = self._score(state, token)
            total += score
        return total, state
