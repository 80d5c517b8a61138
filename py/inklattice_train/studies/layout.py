"""Line segmentation on pages that are put together from real single lines."""

from __future__ import annotations

import argparse
import cmath
import math
import random
import statistics
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from inklattice.ink import Stroke
from inklattice.languages import language_codes
from inklattice.page.layout.page_layout import split_into_lines
from inklattice_train.corpus import Sample, read_corpus

_LINES_A_PAGE = 5


class Difficulty(NamedTuple):
    name: str
    degrees: float = 0.0
    size_range: float = 1.0  # the largest line over the smallest
    going_back: bool = False  # the end of each line is written after the next line


DIFFICULTIES = (
    Difficulty("level"),
    Difficulty("sloping up to 20 degrees", degrees=20),
    Difficulty("sizes up to 1 to 2.5", size_range=2.5),
    Difficulty("going back to earlier lines", going_back=True),
    Difficulty("all three", 20, 2.5, True),
)


def compose_page(
    lines: Sequence[Sample], difficulty: Difficulty, rng: random.Random
) -> tuple[list[Stroke], list[frozenset[int]]]:
    """The strokes of a page in writing order, and the stroke ids of its true lines."""
    turn = cmath.rect(1, math.radians(rng.uniform(-1, 1) * difficulty.degrees))
    written: list[tuple[int, list[complex]]] = []
    postponed: list[tuple[int, list[complex]]] = []
    top = 0.0
    for number, sample in enumerate(lines):
        ink = [[complex(*xy) for xy in zip(s[0::2], s[1::2], strict=True)] for s in sample.strokes]
        points = [point for stroke in ink for point in stroke]
        ys = [point.imag for point in points]
        corner = complex(min(point.real for point in points), min(ys))
        scale = difficulty.size_range ** rng.random() / (statistics.pstdev(ys) or 1)
        placed = [(number, [((p - corner) * scale + top * 1j) * turn for p in s]) for s in ink]
        top += (max(ys) - min(ys)) * scale * rng.uniform(1.0, 1.4)
        cut = len(placed) * 2 // 3 if difficulty.going_back else len(placed)
        written += placed[:cut] + postponed
        postponed = placed[cut:]
    written += postponed
    strokes = [
        Stroke(id, [p.real for p in points], [p.imag for p in points])
        for id, (_, points) in enumerate(written)
    ]
    return strokes, [
        frozenset(id for id, (line, _) in enumerate(written) if line == number)
        for number in range(len(lines))
    ]


def lines_found_whole(samples: Sequence[Sample], difficulty: Difficulty, language: str) -> float:
    """The share of lines that come out with exactly their own strokes."""
    rng, whole = random.Random(0), 0
    for first in range(0, len(samples), _LINES_A_PAGE):
        strokes, truth = compose_page(samples[first : first + _LINES_A_PAGE], difficulty, rng)
        found = split_into_lines(strokes, square=language != "en", columns=language == "ja")
        whole += len({frozenset(s.id for s in line.strokes) for line in found} & set(truth))
    return whole / len(samples)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("corpus", type=Path, help="samples that hold one row of writing each")
    parser.add_argument("--language", choices=language_codes(), default="en")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="take every Nth sample")


def run(arguments: argparse.Namespace) -> None:
    samples = list(read_corpus(arguments.corpus))[:: arguments.every]
    print(f"| Composed pages | Lines found whole, of {len(samples)} |\n|---|---|")
    for difficulty in DIFFICULTIES:
        found = lines_found_whole(samples, difficulty, arguments.language)
        print(f"| {difficulty.name} | {found:.1%} |", flush=True)
