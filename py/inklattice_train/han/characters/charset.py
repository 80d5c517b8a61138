"""Which characters each language reads, and which of them are one shape to the network."""

from __future__ import annotations

from collections import Counter
from functools import cache

import numpy as np
from numpy.typing import NDArray

from inklattice_train.han import languages

LANGUAGES = tuple(languages.LANGUAGES)
REJECT = 0  # the class of fragments and of two characters together; it has no label

ASCII = "".join(map(chr, range(ord("!"), ord("~") + 1)))
KANA = "".join(map(chr, [*range(ord("ぁ"), ord("ゖ") + 1), *range(ord("ァ"), ord("ヶ") + 1)]))

# Each group differs only in size and place, which the network does not see. The likeliest is first.
_SAME_SHAPE = (
    "あぁ いぃ うぅ えぇ おぉ つっ やゃ ゆゅ よょ わゎ かゕ けゖ "
    "アァ イィ ウゥ エェ オォ ツッ ヤャ ユュ ヨョ ワヮ カヵ ケヶ へヘ べベ ぺペ "
    '一ー-—_ Oo。〇 Cc Pp Ss Uu Vv Ww Xx× Zz .・· ,’ 、` ~〜 "”'
)


def _two_byte_rows(encoding: str, first_row: int, last_row: int) -> str:
    codes = (
        bytes([0xA0 + row, 0xA0 + cell])
        for row in range(first_row, last_row + 1)
        for cell in range(1, 95)
    )
    return "".join(text for code in codes if (text := code.decode(encoding, "ignore")) > "\u3400")


@cache
def ideographs(language: str) -> tuple[str, str]:
    """The common ones and the rare ones: levels 1 and 2 of the language's standard."""
    facts = languages.LANGUAGES[language]
    common, rare = (_two_byte_rows(facts.encoding, *rows) for rows in facts.level_rows)
    return common, rare


@cache
def characters(language: str) -> str:
    """Everything that the language's recogniser can answer."""
    facts = languages.LANGUAGES[language]
    return "".join(ideographs(language)) + (KANA if facts.kana else "") + ASCII + facts.marks


@cache
def shapes() -> tuple[str, ...]:
    """The characters of each class of the network that the languages share."""
    shared = {character: group for group in _SAME_SHAPE.split() for character in group}
    every = sorted({character for language in LANGUAGES for character in characters(language)})
    return ("", *dict.fromkeys(shared.get(character, character) for character in every))


@cache
def class_numbers() -> dict[str, int]:
    return {character: number for number, shape in enumerate(shapes()) for character in shape}


def labels(language: str) -> dict[int, str]:
    """The classes of one language, the reject class first, with their characters in it."""
    known = set(characters(language))
    kept = ("".join(filter(known.__contains__, shape)) for shape in shapes())
    return {number: label for number, label in enumerate(kept) if label or number == REJECT}


@cache
def class_shares(language: str) -> NDArray[np.float64]:
    """How often each class is shown: common characters more, but far less so than in text."""
    import wordfreq

    frequency: Counter[str] = Counter()
    for word, share in wordfreq.get_frequency_dict(language, "small").items():
        for character in word:
            frequency[character] += round(share * 1e9)
    rare = set(ideographs(language)[1])
    shares = np.zeros(len(shapes()))
    for character in characters(language):
        weight = (0.2 if character in rare else 1.0) + (frequency[character] / 4e5) ** 0.5
        if character < "\u3400":
            weight = 9.0 if character in KANA else 3.0 if character.isalnum() else 2.0
        number = class_numbers()[character]
        shares[number] = max(shares[number], min(weight, 9.0))
    return shares / float(shares.sum())
