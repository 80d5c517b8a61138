"""Makes overlapped writing out of a row of characters, by piling them on one spot."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from inklattice.engine.pipeline import Line
from inklattice.ink import Stroke, box_of
from inklattice.scripts.han.kinds import kind_of
from inklattice_train.han.lines.hands import USUAL_SIDE, Hand
from inklattice_train.han.lines.lines import LabelledLine

# Where marks go, in characters from the middle: anywhere from there to their corner in print.
_CORNERS = {"comma": (-0.25, 0.4), "ring": (-0.25, 0.35), "point": (-0.1, 0.4), "quote": (0, -0.35)}
# How far below the pad's middle a letter lies, for a writer who keeps to a baseline.
_LETTER_DROP = {"short letter": 0.1, "hanging letter": 0.35, "tall letter": -0.1, "capital": -0.1}
_HANDS_TRIED = 30


def piled(row: LabelledLine, rng: np.random.Generator) -> LabelledLine:
    """The same ink, with every character moved to about the same place."""
    characters = [row.line.strokes[start:end] for start, end in row.spans]
    boxes = [box_of(strokes) for strokes in characters]
    side = float(np.quantile([box.longer_side for box in boxes], 0.7))
    scatter, cornering, ruling = rng.uniform(0.02, 0.1), rng.random(), rng.random()
    wander = np.cumsum(rng.normal(0, 0.02, (len(boxes), 2)), axis=0)
    strokes = []
    for label, character, box, drift in zip(row.text, characters, boxes, wander, strict=True):
        kind = kind_of(label)
        centre = drift + rng.normal(0, scatter, 2) + (0, ruling * _LETTER_DROP.get(kind, 0.0))
        centre += np.multiply(_CORNERS.get(kind, (0, 0)), (2 * cornering - 0.7, cornering**0.5))
        dx, dy = (side * centre - (box.centre_x, box.centre_y)).tolist()
        strokes += [Stroke(s.id, [x + dx for x in s.xs], [y + dy for y in s.ys]) for s in character]
    return LabelledLine(Line(strokes), row.text, row.spans)


def printed_word(word: str, hand: Hand, rng: np.random.Generator) -> LabelledLine:
    """A word's letters, not yet piled, between their recorded sizes and one size for all."""
    levelling = max(rng.uniform(-0.5, 1.0), 0.0)
    strokes: list[Stroke] = []
    spans = []
    for letter in word:
        glyph = hand.write(letter, rng)
        side = max(float(np.ptp(np.concatenate(glyph), axis=0).max()), 1e-3)
        scale = (USUAL_SIDE / side) ** (levelling * letter.isalnum()) * math.exp(
            rng.normal(0, 0.08)
        )
        spans.append((len(strokes), len(strokes) + len(glyph)))
        for points in glyph:
            xs, ys = (100 * scale * points).T.tolist()
            strokes.append(Stroke(len(strokes), xs, ys))
    return LabelledLine(Line(strokes), word, spans)


def piled_words(
    sentences: Sequence[str], hands: Sequence[Hand], count: int, rng: np.random.Generator
) -> list[LabelledLine]:
    """Piled words of running text, each in one hand that has all its letters."""
    words = [word.strip('.,;:?!"') for sentence in sentences for word in sentence.split()]
    lines = []
    for index in rng.permutation(len(words)):
        word = words[index]
        tried = (hands[number] for number in rng.integers(len(hands), size=_HANDS_TRIED))
        able = next((hand for hand in tried if all(map(hand.covers, word))), None)
        if word.isalnum() and able:
            lines.append(piled(printed_word(word, able, rng), rng))
            if len(lines) == count:
                break
    return lines
