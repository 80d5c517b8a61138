"""`inklattice train data`: turns public releases into the `ink/` files that the recipes read."""

from __future__ import annotations

import argparse
import json
import lzma
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain
from pathlib import Path

from tqdm import tqdm

from inklattice.errors import InkError
from inklattice.formats.encoding import decode
from inklattice.formats.limits import Allowance
from inklattice.formats.unpacking import Archive, read_bounded
from inklattice_train.corpora.sample import Sample
from inklattice_train.corpora.unipen import read_segments

# The release's folders under data/, which overlap.
_UNIPEN_CATEGORIES = {
    "characters": ("1a", "1b", "1c", "1d", "2", "3"),
    "words": ("7", "6"),
    "lines": ("8",),
}
# Omniglot only numbers its classes. These names are model-labelled.
_KATAKANA = (
    "アイウエオカキクコサシスセソタチツテトナニヌネノハヒフヘホマミムメモヤユヨラリルレロワヰヱヲン"
)
# Writers 1 to 7; the others are kept for measuring.
_OMNIGLOT_DRAWING = re.compile(r"japanese_\(katakana\)/character(\d\d)/\d+_(0[1-7])\.txt$")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--unipen", type=Path, metavar="DIR", help="train_r01_v07, with data/ and include/ in it")
    add("--tomoe", type=Path, metavar="FILE", help="tomoe's all.tdic")
    add("--omniglot", type=Path, metavar="FILE", help="Omniglot's strokes_background_small2.zip")


def run(arguments: argparse.Namespace) -> None:
    if not (arguments.unipen or arguments.tomoe) or (arguments.omniglot and not arguments.tomoe):
        arguments.wrong_usage("give --unipen, or --tomoe with or without --omniglot")
    folder = arguments.data / "ink"
    if arguments.tomoe:
        katakana = _omniglot(arguments.omniglot) if arguments.omniglot else ()
        _write(folder / "ja-characters-train.jsonl.xz", chain(_tomoe(arguments.tomoe), katakana))
    for kind in _UNIPEN_CATEGORIES if arguments.unipen else ():
        _write(folder / f"en-{kind}-train.jsonl.xz", _unipen(arguments.unipen / "data", kind))


def _write(target: Path, samples: Iterable[Sample]) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    unfinished = target.with_suffix(".part")
    count = 0
    try:
        with lzma.open(unfinished, "wt", encoding="utf-8", preset=1) as file:
            for sample in samples:
                fields = {**vars(sample), "words": [vars(word) for word in sample.words]}
                print(json.dumps(fields, ensure_ascii=False, separators=(",", ":")), file=file)
                count += 1
        if not count:
            raise InkError(f"{target}: its source holds no such ink")
        unfinished.replace(target)
    finally:
        unfinished.unlink(missing_ok=True)
    print(f"{target}: {count:,} samples")


def _unipen(data: Path, kind: str) -> Iterator[Sample]:
    """Writers become `g<donor>-<number>`, as UNIPEN asks that neither be named."""
    donors = sorted({folder.name for folder in data.glob("*/*") if folder.is_dir()})
    writers: dict[tuple[str, str], int] = {}
    seen = set()
    paths = [
        path for name in _UNIPEN_CATEGORIES[kind] for path in sorted(data.glob(f"{name}/*/**/*"))
    ]
    for path in tqdm([path for path in paths if path.is_file()], kind, unit="file", disable=None):
        _, donor, *rest = path.relative_to(data).parts
        word_files = (data.joinpath(name, donor, *rest) for name in _UNIPEN_CATEGORIES["words"])
        words = next(filter(Path.is_file, word_files), None) if kind == "lines" else None
        try:
            samples = list(read_segments(path, words))
            if words:  # a word that lies in no line is not a line
                texts = {sample.text for sample in read_segments(path)}
                samples = [sample for sample in samples if sample.text in texts]
        except InkError as error:
            tqdm.write(f"Skipped {path}: {error}")
            continue
        for sample in samples:
            if (key := hash((sample.text, *map(tuple, sample.strokes)))) not in seen:
                seen.add(key)
                number = writers.setdefault((donor, sample.writer), len(writers))
                yield replace(sample, writer=f"g{donors.index(donor):02}-{number:03}")


def _tomoe(path: Path) -> Iterator[Sample]:
    """An entry is a character, its number of strokes, and a line of `(x y)` for each."""
    try:
        text = decode(read_bounded(path))
    except InkError as error:
        raise InkError(f"{path}: {error}") from None
    for entry in re.split(r"\n\s*\n", text.strip()):
        label, _, lines = entry.partition("\n")
        strokes = [
            [int(value) for point in points for value in point]
            for line in lines.splitlines()
            if (points := re.findall(r"\((-?\d+) (-?\d+)\)", line))
        ]
        if len(label.strip()) == 1 and strokes:
            yield Sample(label.strip(), strokes, "tomoe")


def _omniglot(path: Path) -> Iterator[Sample]:
    """A drawing has a line of `x,y,time` for each point, y up, and BREAK after each stroke."""
    try:
        archive = Archive(read_bounded(path), Allowance())
        drawings = list(filter(None, map(_OMNIGLOT_DRAWING.search, sorted(archive.names()))))
        if not drawings:
            raise InkError("it holds no katakana strokes")
        for drawing in drawings:
            strokes = [
                [value for x, y in points for value in (float(x), -float(y))]
                for part in decode(archive.read(drawing.string)).split("BREAK")
                if (points := re.findall(r"^(-?[\d.]+),(-?[\d.]+),", part, re.MULTILINE))
            ]
            yield Sample(_KATAKANA[int(drawing[1]) - 1], strokes, f"omniglot-{drawing[2]}")
    except InkError as error:
        raise InkError(f"{path}: {error}") from None
