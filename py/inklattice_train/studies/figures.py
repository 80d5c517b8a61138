"""Sets real drawings and formulas between two real lines of text, and sees what is read."""

from __future__ import annotations

import argparse
import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from random import Random
from typing import NamedTuple

from tqdm import tqdm

from inklattice import recognize
from inklattice.api import as_strokes
from inklattice.ink import box_of
from inklattice.page.layout.page_layout import split_into_lines
from inklattice_train.corpora.quick_draw import quick_draw
from inklattice_train.corpora.sources import clone_folder
from inklattice_train.corpus import Sample, read_corpus
from inklattice_train.evaluation.accuracy import Edits, words

Ink = Sequence[Sequence[float]]

HEADINGS = (
    *("Between two lines", "Number", "No text"),
    *("Formula blocks", "Words alone", "Words around"),
)

_SAMPLES = 300
_TWO_DIMENSIONAL = re.compile(r"\^|_|\\frac|\\sqrt")
_TRUTH = re.compile(r'<annotation type="truth">(.*?)</annotation>', re.DOTALL)
_TRACE = re.compile(r"<trace\b[^>]*>([^<]*)</trace>")
# In text heights.
_DRAWING_SIZES, _SYMBOL_SIZES, _GAPS = (3.0, 9.0), (0.7, 1.2), (0.4, 1.5)
_WHOLE_FORMULA = 0.9  # of its strokes


class Outcome(NamedTuple):
    figures: int
    silent: float  # the share that gave no text
    formulas: float  # the share that are formula blocks
    text_alone: float  # word accuracy of the two lines, without the figure and with it
    text_around: float


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("lines", type=Path, help="a corpus of single lines, such as IAM-OnDB's")
    parser.add_argument("--crohme", type=Path, help="the folder of CROHME's 2014 test")
    parser.add_argument("--samples", type=int, default=_SAMPLES, help="of each kind")


def run(arguments: argparse.Namespace) -> None:
    lines = read_corpus(arguments.lines)
    found = rows(lines, arguments.data, arguments.crohme, arguments.samples, arguments.models)
    for row in (HEADINGS, ["---"] * len(HEADINGS), *found):
        print(f"| {' | '.join(row)} |")


def rows(
    texts: Iterable[Sample],
    data: Path,
    crohme: Path | None,
    samples: int = _SAMPLES,
    models: Path | None = None,
) -> Iterator[list[str]]:
    random = Random(0)
    lines = [s for s in texts if "\n" not in s.text and len(s.strokes) > 5]
    kinds = {"drawings": list(quick_draw(clone_folder("exupery", data), measuring=True))}
    if crohme:
        kinds["formulas"] = list(two_dimensional_formulas(crohme))
    for kind, figures in kinds.items():
        chosen = random.sample(figures, min(samples, len(figures)))
        count, *shares = measure(chosen, kind == "formulas", lines, models)
        yield [kind.capitalize(), str(count), *(f"{share:.1%}" for share in shares)]


def two_dimensional_formulas(folder: Path) -> Iterator[list[list[float]]]:
    for path in sorted(folder.glob("*.inkml")):
        content = path.read_text("utf-8", "replace")
        if (truth := _TRUTH.search(content)) and _TWO_DIMENSIONAL.search(truth[1]):
            traces = (trace.split(",") for trace in _TRACE.findall(content))
            yield [[float(v) for point in trace for v in point.split()[:2]] for trace in traces]


def measure(
    figures: Sequence[Ink], are_formulas: bool, lines: Sequence[Sample], models: Path | None
) -> Outcome:
    random = Random(0)
    alone, around, silent, formulas = Edits(), Edits(), 0, 0
    for figure in tqdm(figures, disable=None, leave=False):
        first, second = random.sample(lines, 2)
        above, middle, below = _stacked(first.strokes, figure, second.strokes, are_formulas, random)
        own = set(range(len(above), len(above) + len(middle)))
        reading = recognize([*above, *middle, *below], mode="batch", models=models)
        units = [unit for line in reading.lines for unit in line.units]
        silent += all(own.isdisjoint(unit.strokes) for unit in units)
        found = {n for block in reading.blocks if block.kind == "formula" for n in block.strokes}
        formulas += len(own & found) >= _WHOLE_FORMULA * len(own)
        truth = words(f"{first.text} {second.text}")
        around.add(truth, words(" ".join(u.text for u in units if not own.issuperset(u.strokes))))
        alone.add(truth, words(recognize([*above, *below], mode="batch", models=models).text))
    count = len(figures)
    return Outcome(
        count, silent / count, formulas / count, alone.accuracy or 0, around.accuracy or 0
    )


def _stacked(first: Ink, figure: Ink, second: Ink, is_formula: bool, random: Random) -> list[Ink]:
    boxes = [stroke.box for stroke in as_strokes(figure)]
    if is_formula:
        size = sorted(box.height for box in boxes)[len(boxes) * 3 // 4] / random.uniform(
            *_SYMBOL_SIZES
        )
    else:
        size = box_of(as_strokes(figure)).longer_side / random.uniform(*_DRAWING_SIZES)
    placed: list[Ink] = []
    top = 0.0
    for ink, unit, left in (
        (first, _text_height(first), 0.0),
        (figure, size or 1.0, random.uniform(0, 6)),
        (second, _text_height(second), 0.0),
    ):
        box = box_of(as_strokes(ink))
        shift = (left - box.left / unit, top - box.top / unit)
        placed.append([[v / unit + shift[n % 2] for n, v in enumerate(stroke)] for stroke in ink])
        top += box.height / unit + random.uniform(*_GAPS)
    return placed


def _text_height(line: Ink) -> float:
    return max(split_into_lines(as_strokes(line)), key=lambda found: len(found.strokes)).size
