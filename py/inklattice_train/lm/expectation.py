"""The character trigram model that a word trigram model implies.

Sampling text from the word model would take billions of characters to reach its rare words. The
expected counts have a closed form instead. Three characters abc lie inside a word, or across
words as ab|c, a|bc or a|b|c. Each case is a sparse sum over the listed word n-grams plus a product
for the backed-off rest. Word trigrams count only in the last case, where three words take part.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from inklattice_train.lm.alphabet import Alphabet
from inklattice_train.lm.backoff import BackoffModel, Floats, Keys, Level, find, totals
from inklattice_train.lm.chinese_words import WordModel

# The lower orders describe what follows a back-off, mostly the start of a word. This share of plain
# frequencies is for lines that begin inside a word and for compounds that the lexicon lacks.
_PLAIN_SHARE = 0.05


class Masses(NamedTuple):
    """A sparse table of how often things occur."""

    keys: Keys
    values: Floats

    @classmethod
    def summed(cls, *parts: tuple[Keys, Floats]) -> Masses:
        keys, groups = np.unique(np.concatenate([part[0] for part in parts]), return_inverse=True)
        return cls(keys, totals(groups, np.concatenate([part[1] for part in parts]), len(keys)))

    def at(self, keys: Keys) -> Floats:
        places, listed = find(self.keys, keys)
        values = np.zeros(len(keys))
        values[listed] = self.values[places[listed]]
        return values


class Component(NamedTuple):
    """A character model, and how often its source holds each character and each pair."""

    model: BackoffModel
    singles: Floats
    pairs: Masses


def _excess(words: BackoffModel, order: int) -> Floats:
    """By how much each listed probability exceeds what backing off would give."""
    below = words.levels[order - 2]
    backed_off = below.backoffs[words.parents(order)] + below.logprobs[words.suffixes(order)]
    return np.exp(words.levels[order - 1].logprobs) - np.exp(backed_off)


def _stationary(words: BackoffModel) -> Floats:
    """How often the bigrams produce each word. Kneser-Ney unigrams are not frequencies."""
    fallback, weights = np.exp(words.levels[0].logprobs), np.exp(words.levels[0].backoffs)
    left, right = np.divmod(words.levels[1].keys, words.size)
    excess, often = _excess(words, 2), fallback
    for _ in range(10):
        often = totals(right, often[left] * excess, words.size) + often @ weights * fallback
    return often


def _inside(
    tokens: Keys, owners: Keys, often: Floats, size: int, length: int
) -> tuple[Keys, Floats]:
    starts = np.flatnonzero(owners[: len(owners) - length + 1] == owners[length - 1 :])
    keys = np.zeros(len(starts), np.int64)
    for offset in range(length):
        keys = keys * size + tokens[starts + offset]
    return keys, often[owners[starts]]


def implied_characters(source: WordModel, alphabet: Alphabet) -> Component:
    words, size = source.ngrams, len(alphabet)
    lengths = np.array([len(spelling) for spelling in source.spellings])
    tokens = alphabet.encode("".join(source.spellings))
    owners = np.repeat(np.arange(len(lengths)), lengths)
    ends = np.cumsum(lengths)
    first, last, long = tokens[ends - lengths], tokens[ends - 1], lengths > 1
    first_two = first * size + tokens[ends - lengths + long]
    last_two = tokens[ends - 1 - long] * size + last

    fallback_word, often = np.exp(words.levels[0].logprobs), _stationary(words)
    backing_off = often * np.exp(words.levels[0].backoffs)
    left, right = np.divmod(words.levels[1].keys, words.size)
    excess = _excess(words, 2)
    joined = often[left] * excess
    starting = totals(first, fallback_word, size)
    ending = totals(last, backing_off, size)
    starting_two = Masses.summed((first_two[long], fallback_word[long]))
    ending_two = Masses.summed((last_two[long], backing_off[long]))

    # Words of one character, b in a|b|c: how often they are reached, and what follows them.
    alone = totals(first[~long], fallback_word[~long], size)
    alone_often = totals(first[~long], often[~long], size)
    alone_backing_off = totals(first[~long], backing_off[~long], size)
    pair_often = often[left] * np.exp(words.levels[1].logprobs)
    across = last[left] * size + first[right]
    beyond_backoff = pair_often * np.exp(words.levels[1].backoffs) - (pair_often - joined)
    reaching = Masses.summed((across[~long[right]], beyond_backoff[~long[right]]))
    leaving = Masses.summed((across[~long[left]], joined[~long[left]]))
    middle, third = words.parents(3), words.levels[2].keys % words.size
    through = across[middle] * size + first[third], pair_often[middle] * _excess(words, 3)

    pairs = Masses.summed(_inside(tokens, owners, often, size, 2), (across, joined))
    triples = Masses.summed(
        _inside(tokens, owners, often, size, 3),
        ((last_two[left] * size + first[right])[long[left]], joined[long[left]]),
        ((last[left] * size**2 + first_two[right])[long[right]], joined[long[right]]),
        (through[0][~long[right[middle]]], through[1][~long[right[middle]]]),
    )

    # From here on, arrays run along `pairs`, which serve as ab and as bc.
    former, latter = np.divmod(pairs.keys, size)
    pair_totals = pairs.values + ending[former] * starting[latter]
    word_starts, word_ends = starting_two.at(pairs.keys), ending_two.at(pairs.keys)
    reached = reaching.at(pairs.keys) + ending[former] * alone[latter]
    after_alone = leaving.at(pairs.keys) + alone_backing_off[former] * starting[latter]
    after_alone /= np.maximum(alone_often[former], 1e-30)
    ab, bc = (
        pairs.keys.searchsorted(triples.keys // size),
        pairs.keys.searchsorted(triples.keys % size**2),
    )
    triple_totals = (
        triples.values
        + word_ends[ab] * starting[latter[bc]]
        + ending[former[ab]] * word_starts[bc]
        + reached[ab] * after_alone[bc]
    )

    singles = totals(tokens, often[owners], size)
    all_reached = totals(reaching.keys % size, reaching.values, size) + ending.sum() * alone
    all_word_ends = totals(latter, word_ends, size)
    fallback = (
        all_word_ends[former] * starting[latter]
        + ending.sum() * word_starts
        + all_reached[former] * after_alone
        + _PLAIN_SHARE * pair_totals
    )
    fallback_totals = (
        all_word_ends + ending.sum() * (starting - alone) + all_reached + _PLAIN_SHARE * singles
    )
    unigrams = starting + _PLAIN_SHARE * singles + 1e-8
    levels = (
        _level(np.arange(size), unigrams / unigrams.sum()),
        _level(pairs.keys, fallback / fallback_totals[former]),
        _level(triples.keys, triple_totals / pair_totals[ab]),
    )
    shares = Masses(pairs.keys, pair_totals / singles.sum())
    return Component(BackoffModel(levels).normalised(), singles / singles.sum(), shares)


def _level(keys: Keys, probabilities: Floats) -> Level:
    return Level(keys, np.log(np.clip(probabilities, 1e-12, 1)), np.zeros(len(keys)))
