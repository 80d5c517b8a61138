"""The Japanese dictionary, matched one character at a time.

An entry is a stem and a paradigm: the endings, each with its grammatical class, that all words of
one conjugation share. A word that does not conjugate has the one ending "". Entries are sorted by
stem and a paradigm by ending, and words are numbered in that order, so the words that begin with
some text are a few runs of numbers.
"""

from __future__ import annotations

import math
from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Mapping
from functools import lru_cache
from itertools import accumulate
from typing import Any, NamedTuple

from inklattice.lm.ngram import join_planes, run_starts

# A word outside the dictionary is spelt with a stand-in word for each character, by its script.
# The stand-ins are the first entries, with empty stems.
SCRIPTS = ("digit", "latin", "hiragana", "katakana", "kanji", "sign")

_CACHED_MATCHES = 1 << 14


def script_of(character: str) -> int:
    if character.isascii():
        script = "digit" if character.isdigit() else "latin" if character.isalpha() else "sign"
    elif "ぁ" <= character <= "ゟ":
        script = "hiragana"
    elif "ァ" <= character <= "ヾ" and character != "・":
        script = "katakana"
    else:
        script = "kanji" if "㐀" <= character <= "鿿" or character == "々" else "sign"
    return SCRIPTS.index(script)


class Word(NamedTuple):
    number: int
    word_class: int
    probability: float
    spelling: float = 1.0  # for a stand-in, the probability of the character that it stands for


class Match(NamedTuple):
    """What the dictionary holds for some text."""

    words: tuple[Word, ...]  # spelt exactly so
    longer: tuple[tuple[int, int], ...]  # the runs of words that go on from it
    longer_probability: float
    entries: range  # those whose stems go on
    endings: tuple[tuple[str, int, int], ...]  # begun already: what remains, word number, class


class Dictionary:
    def __init__(self, header: Mapping[str, Any], tables: Mapping[str, array[Any]]) -> None:
        self._paradigms: list[list[tuple[str, int]]] = header["paradigms"]
        self._paradigm_of = join_planes(tables, "paradigms")
        self._stems: array[int] = tables["stems"]
        self._stem_starts = run_starts(tables, "stem_lengths")
        sizes = [len(paradigm) for paradigm in self._paradigms]
        self._first_words = array(
            "I", accumulate(map(sizes.__getitem__, self._paradigm_of), initial=0)
        )
        self._costs: array[int] = tables["word_costs"]
        self.probabilities = [math.exp(-cost * header["step"]) for cost in range(256)]
        self._spelling_costs = dict(zip(header["alphabet"], tables["spelling_costs"], strict=True))
        self._rarest_spelling = max(tables["spelling_costs"])
        self._root = Match((), (), 1.0, range(len(SCRIPTS), len(self._paradigm_of)), ())
        self.match = lru_cache(_CACHED_MATCHES)(self._match)
        self.first_match = lru_cache(_CACHED_MATCHES)(self._first_match)

    def _word(self, number: int, word_class: int, spelling: float = 1.0) -> Word:
        return Word(number, word_class, self.probabilities[self._costs[number]], spelling)

    def _first_match(self, character: str) -> Match:
        """The match for a word's first character, with the stand-in that lets anything through."""
        script = script_of(character)
        word_class = self._paradigms[self._paradigm_of[script]][0][1]
        cost = self._spelling_costs.get(character, self._rarest_spelling)
        stand_in = self._word(script, word_class, self.probabilities[cost])
        match = self.match(character) or Match((), (), 0.0, range(0), ())
        return match._replace(words=(*match.words, stand_in))

    def _match(self, text: str) -> Match | None:
        """None where no word begins with `text`."""
        shorter = self.match(text[:-1]) if len(text) > 1 else self._root
        if shorter is None:
            return None
        stems, starts, last, depth = self._stems, self._stem_starts, text[-1], len(text) - 1

        def code_at_depth(start: int) -> int:
            return stems[start + depth]

        first, end = shorter.entries.start, shorter.entries.stop
        first = bisect_left(starts, ord(last), first, end, key=code_at_depth)
        if first < end and stems[starts[first] + depth] == ord(last):
            end = bisect_right(starts, ord(last), first, end, key=code_at_depth)
        else:
            end = first
        forms = [(rest[1:], n, kind) for rest, n, kind in shorter.endings if rest[0] == last]
        if first == end and not forms:
            return None
        while first < end and starts[first + 1] - starts[first] == len(text):
            paradigm = enumerate(
                self._paradigms[self._paradigm_of[first]], self._first_words[first]
            )
            forms += [(ending, number, kind) for number, (ending, kind) in paradigm]
            first += 1

        words = tuple([self._word(number, kind) for rest, number, kind in forms if not rest])
        endings = tuple([form for form in forms if form[0]])
        runs = [(number, number + 1) for _, number, _ in endings]
        if first < end:
            runs.append((self._first_words[first], self._first_words[end]))
        longer = _joined(runs)
        probability_of = self.probabilities.__getitem__
        probability = sum([sum(map(probability_of, self._costs[a:b])) for a, b in longer])
        return Match(words, longer, probability, range(first, end), endings)


def _joined(runs: list[tuple[int, int]]) -> tuple[tuple[int, int], ...]:
    joined = runs[:1]
    for first, end in runs[1:]:
        if first == joined[-1][1]:
            joined[-1] = joined[-1][0], end
        else:
            joined.append((first, end))
    return tuple(joined)
