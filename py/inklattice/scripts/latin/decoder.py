"""CTC prefix beam search, steered by the lexicon and the model of spelling."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache
from heapq import heapify, heapreplace
from operator import itemgetter
from typing import TypeAlias

from inklattice.engine.pipeline import Candidate
from inklattice.scripts.latin.alphabet import BLANK, CHARACTERS, SPACE
from inklattice.scripts.latin.confusions import Readings, confusions
from inklattice.scripts.latin.spelling import Prefix, Spelling, bare, to_ascii

# A frame's classes with their probabilities, most probable first.
Frame: TypeAlias = Iterable[tuple[int, float]]
# A prefix, after its rank (its probability times its weighted prior); then the probability of its
# paths that end in a blank, and of those that end in its last letter.
Entry: TypeAlias = tuple[float, Prefix, float, float]

UNREADABLE = Candidate("?", -40.0)

_BEAM = 16
_BEAM_RATIO = math.exp(-8.5)  # a prefix this far behind the best is dropped
_MOST_CASES = 3  # in which the beam holds the same letters
_LEAST_PROBABILITY = 6e-4  # of a class that is tried
_LEAST_LOG = -600.0  # keeps a rank above zero
_PRIOR_WEIGHT = 0.6
LETTER_BONUS = 0.7  # against the priors' liking for leaving letters out
_OWN_WORD_SCORE = -9.0  # the user's words count as this common: once in 8,000 words
# A space may be overlooked, as between the letters of a spaced-out number. It may also be read,
# for words that the pen has joined, but at a cost that leaves all other words to the segmenter.
_SPACE_AS_BLANK = 0.03
_SPACE_AS_SPACE = 0.03
_SURE_ENOUGH = 0.05  # a fainter letter is not tried in its other forms
MOST_CANDIDATES = 10


class OwnWords:
    """The user's lexicon, matched whatever the case, accents and surrounding punctuation."""

    def __init__(self, words: Iterable[str]) -> None:
        tokens = sorted({bare(token) for word in words for token in word.split()} - {""})
        self.spellings = {to_ascii(token).lower(): token for token in tokens}
        self.prefixes = {
            bare(key[:length]) for key in self.spellings for length in range(1, len(key) + 1)
        }

    def respelt(self, text: str) -> str | None:
        """`text` with the user's own capitals and accents, if it is one of their words."""
        written = bare(text)
        own = self.spellings.get(written.lower())
        if own is None:
            return None
        if len(written) > 1 and written.isupper():
            own = own.upper()
        elif own.islower() and written[0].isupper():
            own = own[0].upper() + own[1:]
        return text.replace(written, own, 1)


_own_words = lru_cache(4)(OwnWords)


def decode(
    frames: Iterable[Frame], spelling: Spelling, words: frozenset[str], alphabet: str = CHARACTERS
) -> list[Candidate]:
    """Labels with ln P(label | ink) and their letters' bonus, most promising first.

    The priors only steer, for the search applies them in context. But the search does not know
    the user's words, so their scores are raised by what it will hold against them.
    """
    own = _own_words(words)
    beam = [(1.0, spelling.root(), 1.0, 0.0)]
    scale = 0.0  # the log of what the beam has been divided by, so that long ink cannot underflow
    readings = confusions(alphabet, spelling.letters)
    for frame in frames:
        blank, letters = _classes_to_try(frame, readings)
        if letters:
            entries = _next_entries(beam, blank, letters, spelling, own)
            best = entries[0][0]
            total = entries[0][2] + entries[0][3]
            scale += math.log(total)
            beam = [
                (rank / total, prefix, quiet / total, loud / total)
                for rank, prefix, quiet, loud in _few_cases(entries)[:_BEAM]
                if rank >= best * _BEAM_RATIO
            ]
        else:
            scale += math.log(blank)
            beam = [(rank, prefix, quiet + loud, 0.0) for rank, prefix, quiet, loud in beam]
    finals = [(prefix, scale + math.log(quiet + loud)) for _, prefix, quiet, loud in beam]
    return _candidates(finals, spelling, own)


def _classes_to_try(frame: Frame, readings: Sequence[Readings]) -> tuple[float, dict[str, float]]:
    blank, letters = _LEAST_PROBABILITY / 10, {}
    for number, probability in frame:
        if probability < _LEAST_PROBABILITY:
            break
        if number == BLANK:
            blank += probability
        elif number == SPACE:
            blank += _SPACE_AS_BLANK * probability
            letters[" "] = _SPACE_AS_SPACE * probability
        else:
            for letter, share in readings[number][probability > _SURE_ENOUGH]:
                letters[letter] = letters.get(letter, 0.0) + share * probability
    return blank, letters


def _next_entries(
    beam: Sequence[Entry],
    blank: float,
    letters: dict[str, float],
    spelling: Spelling,
    own: OwnWords,
) -> list[Entry]:
    """The beam after one more frame, best first, with a few entries too many."""
    held = {entry[1].text: entry for entry in beam}
    entries = []
    for rank, prefix, quiet, loud in beam:
        total, last = quiet + loud, prefix.last
        if probability := letters.get(last):
            if parent := held.get(prefix.text[:-1]):
                loud += parent[2] if parent[1].last == last else parent[2] + parent[3]
            loud *= probability
        else:
            loud = 0.0
        entries.append((rank * (blank + loud / total), prefix, total * blank, loud))

    # Making a prefix is the main cost. A letter never raises the prior, so most can be ruled out.
    floor = _BEAM_RATIO * max(entries[0][0], beam[0][0] * max(letters.values()) / 4)
    ranks = [floor] * (_BEAM - len(entries)) + [max(entry[0], floor) for entry in entries]
    heapify(ranks)
    most_gain, ceiling = math.exp(LETTER_BONUS), spelling.ceiling
    for letter, probability in letters.items():
        for rank, prefix, quiet, loud in beam:
            if (most := rank * probability * most_gain) <= ranks[0]:
                break
            text = prefix.text + letter
            if text in held or (letter == " " and not prefix.last.strip()):
                continue
            is_own = own.prefixes and bare(text).lower() in own.prefixes
            if not is_own and most * ceiling(prefix, letter) ** _PRIOR_WEIGHT <= ranks[0]:
                continue
            child = spelling.extend(prefix, letter)
            arriving = probability * (quiet if letter == prefix.last else quiet + loud)
            prior = max(child.score, _OWN_WORD_SCORE) if is_own else child.score
            weight = _PRIOR_WEIGHT * prior + LETTER_BONUS * len(text)
            child_rank = arriving * math.exp(max(weight, _LEAST_LOG))
            if child_rank > ranks[0]:
                heapreplace(ranks, child_rank)
                entries.append((child_rank, child, 0.0, arriving))
    return sorted(entries, key=itemgetter(0), reverse=True)


def _few_cases(entries: Iterable[Entry]) -> list[Entry]:
    """Without the poorer mixtures of capitals, which would crowd other words out of the beam."""
    counts: dict[str, int] = {}
    kept = []
    for entry in entries:
        letters = entry[1].text.lower()
        counts[letters] = count = counts.get(letters, 0) + 1
        if count <= _MOST_CASES:
            kept.append(entry)
    return kept


def _candidates(
    finals: Iterable[tuple[Prefix, float]], spelling: Spelling, own: OwnWords
) -> list[Candidate]:
    ranked = []
    for prefix, score in finals:
        label = prefix.text
        if not label[-1:].strip():
            continue
        score += LETTER_BONUS * len(label)
        prior = spelling.extend(prefix, " ").score
        if own.spellings and (respelt := own.respelt(label)):
            label, prior = respelt, spelling.prefix(respelt + " ").score
            score += _PRIOR_WEIGHT * max(
                _OWN_WORD_SCORE - spelling.prefix(bare(label) + " ").score, 0
            )
        ranked.append((score + _PRIOR_WEIGHT * prior, label, score))
    scores: dict[str, float] = {}
    for _, label, score in sorted(ranked, reverse=True):
        scores.setdefault(label, score)
    for label, score in list(scores.items()):  # "VOUS" is a large "vous": the doubt counts once
        if label.lower() in scores and not label.strip("COSUVWXZ"):
            scores[label.lower()] = max(scores[label.lower()], score + math.log(0.25))
    return list(map(Candidate._make, scores.items()))[:MOST_CANDIDATES] or [UNREADABLE]
