"""Punctuation and signs that no stroke-order dictionary has."""

from __future__ import annotations

from collections.abc import Iterator

from inklattice_train.han.characters.sources import Drawing, Polyline

# A point is two digits, x then y, on a grid from 0 to 9. "/" lifts the pen; "|" parts forms.
_MARKS = {
    ".": "44 | 44 55 | 44 54 55 45 44 55",
    ",": "53 54 45 36 | 52 36 | 43 53 54 46 37",
    "、": "33 66 | 33 54 66",
    "「": "72 32 37 | 32 72 / 32 38 | 38 32 72 | 32 38 / 32 72",
    "」": "72 78 38 | 38 78 72 | 72 78 / 38 78",
    "『": "71 21 28 48 43 73 71 | 71 21 28 / 73 43 48 | 21 28 48 43 73 / 21 71 73",
    "』": "71 78 28 26 56 51 71 | 71 78 28 / 51 56 26 | 51 56 26 28 / 51 71 78 28",
    "【": "60 30 39 69 56 53 60 | 30 39 69 / 30 60 53 56 69",
    "】": "30 60 69 39 46 43 30 | 30 60 69 39 / 30 43 46 39",
    "《": "51 24 58 / 71 44 78 | 50 25 59 / 72 55 78",
    "》": "21 54 28 / 41 74 48 | 22 45 28 / 40 75 49",
    "“": "42 34 35 46 / 72 64 65 76 | 32 46 / 62 76 | 46 35 34 42 / 76 65 64 72",
    "”": "32 43 44 36 / 62 73 74 66 | 42 36 / 72 66",
    "‘": "52 44 45 56 | 56 45 44 52",
    "…": "14 / 44 / 74 | 04 15 / 44 55 / 84 95 | 04 14 / 44 54 / 84 94",
    "~": "05 13 33 55 75 93",
    "※": "11 88 / 81 18 / 41 51 / 14 15 / 84 85 / 48 58 | "
    "81 18 / 11 88 / 40 51 / 04 15 / 48 59 / 84 95",
    "→": "04 94 / 62 94 66 | 04 94 62 / 94 66 | 04 94 72 94 76",
    "←": "94 04 / 32 04 36 | 32 04 36 / 04 94",
    "÷": "14 84 / 41 52 / 47 58 | 41 / 14 84 / 47",
    "¥": "10 44 / 70 44 49 / 14 74 / 16 76 | 10 44 70 / 14 74 / 16 76 / 44 49",
}


def grid_forms(notation: str) -> list[list[Polyline]]:
    """The forms that `notation` spells, in a box from 0 to 1."""
    return [
        [[complex(int(x), int(y)) / 9 for x, y in map(tuple, s.split())] for s in form.split("/")]
        for form in notation.split("|")
    ]


def drawn_marks() -> Iterator[Drawing]:
    for character, notation in _MARKS.items():
        for strokes in grid_forms(notation):
            yield Drawing(character, strokes, [])
