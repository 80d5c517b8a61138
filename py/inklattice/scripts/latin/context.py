"""The two language models of the search: which words follow which, and how they are dressed."""

from __future__ import annotations

import math
from collections.abc import Collection
from functools import lru_cache

from inklattice.lm.letter_case import Mood, mood_after
from inklattice.lm.ngram import NO_HISTORY, NgramModel, State
from inklattice.models import ModelFolder, tables_cache
from inklattice.scripts.latin.spelling import Spelling, Word

# The trigram's first tokens. A sign is a token such as "=" or "→", with no word or number in it.
SENTENCE_BOUNDARY, UNKNOWN_WORD, NUMBER, SIGN = range(4)
SILENT_MARKS = ",;\"'()«»¿¡"  # the trigram looks through these

_CACHED_LABELS = 2048
_LONGEST_LABEL = 80  # characters scored; a pasted correction may be of any length
_RUN = -1.5
_CLOSING = {"(": ")", "[": "]", "{": "}"}
_UNOPENED = {")": -1.0, "]": -3.0, "}": -3.0}  # round ones often open on an earlier line
_LIST_MARKER = 3  # characters, as in "b)" and "12)"
_DEEPEST_BRACKETS = 2

Form = tuple[Mood, str]  # with the closing brackets that are awaited


def ends_sentence(label: str, abbreviations: Collection[str]) -> bool:
    is_stop = label.rstrip("\"')»").endswith((".", "!", "?"))
    return is_stop and label.lstrip("(").lower() not in abbreviations


class _TokenContext:
    def __init__(self, spelling: Spelling) -> None:
        self._spelling = spelling
        self._parse = lru_cache(_CACHED_LABELS)(self._words_and_pattern)

    def _words_and_pattern(self, label: str) -> tuple[tuple[Word, ...], float]:
        token = self._spelling.prefix(label[:_LONGEST_LABEL] + " ")
        return token.words, token.pattern


class WordTrigram(_TokenContext):
    """The word trigram, blind to case.

    A word scores as it does alone, times how much likelier the words before it make its token.
    So one token may stand for a class of words, for all numbers, or for all signs.
    """

    def __init__(self, folder: ModelFolder, spelling: Spelling) -> None:
        super().__init__(spelling)
        self._trigram = NgramModel.load(folder, "trigram.bin")
        self._new_sentence = self._trigram.score(NO_HISTORY, SENTENCE_BOUNDARY)[1]
        # Without them, as in the first release, each token is one word of the lexicon.
        self._priors = self._trigram.priors

    def start(self) -> State:
        return NO_HISTORY

    def advance(self, state: State, label: str) -> tuple[float, State]:
        words = self._parse(label)[0]
        total = 0.0
        for text, place, score in words:
            if place is not None:
                gain, state = self._after_word(state, place)
            else:
                gain, state = self._after(state, NUMBER if text.isdigit() else UNKNOWN_WORD)
            total += score + gain
        if ends_sentence(label, self._spelling.abbreviations):
            return total + self._after(state, SENTENCE_BOUNDARY)[0], self._new_sentence
        if not words and label.strip(SILENT_MARKS):
            return self._after(state, SIGN)
        return total, state

    def _after_word(self, state: State, place: int) -> tuple[float, State]:
        lexicon = self._spelling.lexicon
        if self._priors:
            return self._after(state, lexicon.token(place))
        in_context, state = self._trigram.score(state, lexicon.token(place))
        return in_context - math.log(lexicon.probability(place)), state

    def _after(self, state: State, token: int) -> tuple[float, State]:
        """ln P(token | state) / P(token), and the next state."""
        if not self._priors:
            return 0.0, NO_HISTORY
        in_context, following = self._trigram.score(state, token)
        if not state:
            return 0.0, following
        gain = in_context - self._trigram.prior(token)
        # Numbers and strange words come in runs in print. In ink such a run is mostly one, split.
        is_run = state[0] == token and token in (UNKNOWN_WORD, NUMBER)
        return _RUN if is_run else gain, following


class FormContext(_TokenContext):
    """Case, punctuation and digits."""

    def start(self) -> Form:
        return Mood.UNKNOWN, ""

    def advance(self, state: Form, label: str) -> tuple[float, Form]:
        mood, awaited = state
        words, total = self._parse(label)
        for word in words:
            if not word.text.isdigit():
                total += self._spelling.case_score(word, mood)
                mood = mood_after(word.text, self._spelling.habit(word), mood)
        if not label.isalnum():
            score, awaited = _brackets(label[:_LONGEST_LABEL], awaited)
            total += score
            if ends_sentence(label, self._spelling.abbreviations) and mood < Mood.CAPITALS:
                mood = Mood.NEW_SENTENCE
        return total, (mood, awaited)


def _brackets(label: str, awaited: str) -> tuple[float, str]:
    """The cost of closing brackets that were never opened, and those that are still to come."""
    score = 0.0
    for character in label:
        if character in _CLOSING:
            awaited = (awaited + _CLOSING[character])[-_DEEPEST_BRACKETS:]
        elif awaited.endswith(character):
            awaited = awaited[:-1]
        elif character in _UNOPENED and not (character == ")" and len(label) <= _LIST_MARKER):
            score += _UNOPENED[character]
    return score, awaited


@tables_cache
def language_models(folder: ModelFolder) -> tuple[Spelling, WordTrigram]:
    """The large tables, which lines and overlapped writing share."""
    spelling = spelling_of(folder)
    return spelling, WordTrigram(folder, spelling)


@tables_cache
def spelling_of(folder: ModelFolder) -> Spelling:
    return Spelling(folder)
