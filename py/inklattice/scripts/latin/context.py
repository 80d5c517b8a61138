"""The two language models of the search: which words follow which, and how they are dressed."""

from __future__ import annotations

import math
from collections.abc import Collection
from functools import lru_cache

from inklattice.lm.letter_case import Mood, mood_after
from inklattice.lm.ngram import NO_HISTORY, NgramModel, State
from inklattice.models import ModelFolder
from inklattice.scripts.latin.spelling import Spelling, Word

SENTENCE_BOUNDARY = 0  # the trigram's token

_CACHED_LABELS = 2048
_LONGEST_LABEL = 80  # characters scored; a pasted correction may be of any length


def ends_sentence(label: str, abbreviations: Collection[str]) -> bool:
    return label.rstrip("\"')").endswith((".", "!", "?")) and label.lower() not in abbreviations


class _TokenContext:
    def __init__(self, spelling: Spelling) -> None:
        self._spelling = spelling
        self._parse = lru_cache(_CACHED_LABELS)(self._words_and_pattern)

    def _words_and_pattern(self, label: str) -> tuple[tuple[Word, ...], float]:
        token = self._spelling.prefix(label[:_LONGEST_LABEL] + " ")
        return token.words, token.pattern


class WordTrigram(_TokenContext):
    """The word trigram, blind to case. Words outside the lexicon are scored by their spelling."""

    def __init__(self, folder: ModelFolder, spelling: Spelling) -> None:
        super().__init__(spelling)
        self._trigram = NgramModel.load(folder, "trigram.bin")
        self._new_sentence = self._trigram.score(NO_HISTORY, SENTENCE_BOUNDARY)[1]

    def start(self) -> State:
        return NO_HISTORY

    def advance(self, state: State, label: str) -> tuple[float, State]:
        lexicon = self._spelling.lexicon
        words = self._parse(label)[0]
        total = 0.0
        for _, place, score in words:
            total += score
            if place is None:
                state = NO_HISTORY
            else:
                in_context, state = self._trigram.score(state, lexicon.token(place))
                total += in_context - math.log(lexicon.probability(place))
        if ends_sentence(label, self._spelling.abbreviations):
            state = self._new_sentence
        elif not words and label.strip(",\"'()"):
            state = NO_HISTORY
        return total, state


class FormContext(_TokenContext):
    """Case, punctuation and digits."""

    def start(self) -> Mood:
        return Mood.UNKNOWN

    def advance(self, state: Mood, label: str) -> tuple[float, Mood]:
        words, total = self._parse(label)
        for word in words:
            total += self._spelling.case_score(word, state)
            state = mood_after(word.text, state)
        if ends_sentence(label, self._spelling.abbreviations) and state < Mood.CAPITALS:
            state = Mood.NEW_SENTENCE
        return total, state


@lru_cache(maxsize=2)
def language_models(folder: ModelFolder) -> tuple[Spelling, WordTrigram]:
    """The large tables, which lines and overlapped writing share."""
    spelling = Spelling(folder)
    return spelling, WordTrigram(folder, spelling)
