"""Tells from what one language has read that the ink is in another. It runs no network."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Mapping, Sequence
from functools import lru_cache

from inklattice.engine.search import Hypothesis
from inklattice.identification.profiles import Profile
from inklattice.languages import DEFAULT_LANGUAGE

PLAIN_LEAD = 12.0  # nats

_PLAIN_WORD = re.compile("[a-z]+")
_LIGATURES = str.maketrans({"œ": "oe"})
_MOST_UNITS = 150
_CANDIDATES = 8
_PROFILE_WEIGHT = 0.6
_BORROWED = 0.1  # the share of English words in notes of any language
_MOST_FOR_A_UNIT = 3.0  # so that no name decides alone
_CLOSE = 4.0  # nats between languages that are both offered
_LEAST_STROKES = 60  # before the script is doubted
_LATIN_SHARE = 0.7  # of the letters read
_HAN_STROKES = 1.8  # for each character read; Latin notes have 0.8 to 1.5
_DENSE_UNIT = 3.0  # strokes a character, which block capitals seldom need
_DENSE_SHARE = 0.25  # of the strokes


def plain_words(text: str) -> list[str]:
    parts = unicodedata.normalize("NFKD", text.casefold().translate(_LIGATURES))
    return _PLAIN_WORD.findall("".join(c for c in parts if not unicodedata.combining(c)))


def other_languages(
    steps: Sequence[Hypothesis], language: str, profiles: Mapping[str, Profile]
) -> list[str]:
    """The languages that these units are plainly in, if `language` has read them and is not it.

    Mostly one, or close ones with the likeliest first. Where only the script is plain, all of its.
    """
    if language not in profiles:
        return []
    steps, script = steps[-_MOST_UNITS:], profiles[language].script
    rivals = leads(steps, language, profiles)
    del rivals[language]
    best = max(rivals.values(), default=0.0)
    if script == "han":
        is_other_script = latin_share(steps) > _LATIN_SHARE
    else:  # a hand that lifts the pen often is dense too, but its words show their language
        is_other_script = may_hold_han(steps) and abs(best) < 2 * _CLOSE
    if is_other_script and _strokes(steps) >= _LEAST_STROKES:
        return [code for code, profile in profiles.items() if profile.script != script]
    ranked = sorted(rivals, key=rivals.__getitem__, reverse=True)
    return [code for code in ranked if best > PLAIN_LEAD and rivals[code] > best - _CLOSE]


def may_hold_han(steps: Sequence[Hypothesis]) -> bool:
    """Whether a Latin reading leaves more strokes to a character than print has, or much of it."""
    if _strokes(steps) > _HAN_STROKES * sum(len(step.option.label) for step in steps):
        return True
    dense = [step for step in steps if _strokes([step]) > _DENSE_UNIT * len(step.option.label) + 2]
    return _strokes(dense) > _DENSE_SHARE * _strokes(steps)


def han_share(steps: Sequence[Hypothesis]) -> float:
    """Of the strokes, those that were read as letters outside ASCII."""
    native = [it for it in steps if it.option.label.isalpha() and not it.option.label.isascii()]
    return _strokes(native) / max(_strokes(steps), 1)


def latin_share(steps: Sequence[Hypothesis]) -> float:
    """Of the letters and digits that were read."""
    letters = [it for step in steps for it in step.option.label if it.isalnum()]
    return sum(map(str.isascii, letters)) / max(len(letters), 1)


def _strokes(steps: Sequence[Hypothesis]) -> int:
    return sum(step.arc.end - step.arc.start for step in steps)


def leads(
    steps: Sequence[Hypothesis], language: str, profiles: Mapping[str, Profile]
) -> dict[str, float]:
    """By how much each language of its script explains the candidates better than `language`."""
    kin = {code: it for code, it in profiles.items() if it.script == profiles[language].script}
    totals = dict.fromkeys(kin, 0.0)
    english = kin.get(DEFAULT_LANGUAGE)
    for step in steps:
        options = step.arc.options[:_CANDIDATES]
        scores = {
            code: max(
                option.recognition + _PROFILE_WEIGHT * label_score(option.label, profile, english)
                for option in options
            )
            for code, profile in kin.items()
        }
        for code, score in scores.items():
            totals[code] += max(-_MOST_FOR_A_UNIT, min(score - scores[language], _MOST_FOR_A_UNIT))
    return totals


@lru_cache(maxsize=1 << 14)
def label_score(label: str, profile: Profile, english: Profile | None) -> float:
    units = plain_words(label[:40]) if profile.script == "latin" else label
    borrowing = english or profile
    return sum(
        math.log((1 - _BORROWED) * profile.probability(it) + _BORROWED * borrowing.probability(it))
        for it in units
    )
