"""Hands: sources of one writer's characters, each given in its em box."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

from inklattice_train.corpus import Sample

Points: TypeAlias = NDArray[np.float64]  # (n, 2)
Glyph: TypeAlias = Sequence[Points]  # one character's strokes; the em box runs from 0 to 1

USUAL_SIDE = 0.85  # of the em box: the longer side of an ordinary character


class Hand(Protocol):
    """One person's handwriting, recorded or synthetic."""

    @property
    def name(self) -> str: ...

    def covers(self, character: str) -> bool: ...

    def write(self, character: str, rng: np.random.Generator) -> Glyph:
        """The composer asks for plain forms, and itself sizes small kana, letters and marks."""


@dataclass(frozen=True)
class RecordedHand:
    """Characters that were written beforehand."""

    name: str
    glyphs: Mapping[str, Sequence[Glyph]]

    def covers(self, character: str) -> bool:
        return character in self.glyphs

    def write(self, character: str, rng: np.random.Generator) -> Glyph:
        choices = self.glyphs[character]
        return choices[int(rng.integers(len(choices)))]


@dataclass(frozen=True)
class MixedHand:
    """Takes each character from the first of `hands` that has it."""

    name: str
    hands: Sequence[Hand]

    def covers(self, character: str) -> bool:
        return any(hand.covers(character) for hand in self.hands)

    def source(self, character: str) -> Hand:
        return next(hand for hand in self.hands if hand.covers(character))

    def write(self, character: str, rng: np.random.Generator) -> Glyph:
        return self.source(character).write(character, rng)


def bounds(glyph: Glyph) -> tuple[Points, Points]:
    """The top left and bottom right corners."""
    points = np.concatenate(glyph)
    return points.min(axis=0), points.max(axis=0)


def recorded_hands(samples: Iterable[Sample]) -> dict[str, RecordedHand]:
    """A hand for each writer of a corpus of characters. They keep their sizes relative to it."""
    written: dict[str, list[tuple[str, Glyph]]] = defaultdict(list)
    for sample in samples:
        glyph = [np.asarray(stroke, dtype=float).reshape(-1, 2) for stroke in sample.strokes]
        written[sample.writer].append((sample.text, glyph))
    return {writer: _in_em_boxes(writer, glyphs) for writer, glyphs in written.items()}


def _in_em_boxes(writer: str, written: Sequence[tuple[str, Glyph]]) -> RecordedHand:
    corners = np.array([bounds(glyph) for _, glyph in written])
    em = np.median((corners[:, 1] - corners[:, 0]).max(axis=1)) / USUAL_SIDE
    glyphs: dict[str, list[Glyph]] = defaultdict(list)
    for (character, glyph), centre in zip(written, corners.mean(axis=1), strict=True):
        glyphs[character].append([(stroke - centre) / em + 0.5 for stroke in glyph])
    return RecordedHand(writer, dict(glyphs))
