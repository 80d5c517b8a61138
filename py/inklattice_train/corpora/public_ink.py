"""Reads the public releases of ink: UNIPEN, tomoe and Omniglot."""

from __future__ import annotations

import hashlib
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import count, groupby
from pathlib import Path

from tqdm import tqdm

from inklattice.errors import InkError
from inklattice.formats.encoding import decode
from inklattice.formats.limits import Allowance
from inklattice.formats.unpacking import Archive, read_bounded
from inklattice_train.common.measuring_writers import DEVELOPMENT_DONORS, TEST_DONORS
from inklattice_train.corpora.sample import Sample
from inklattice_train.corpora.unipen import read_segments

# The release's folders under data/, which overlap.
UNIPEN_CATEGORIES = {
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
# UNIPEN asks that no donor be named. A donor's number is the place here of its folder's digest,
# so that it is the same in a partial copy of the release.
_DONOR_DIGESTS = (
    "1c53ca 0c07ca 4b9d56 b3e188 292aee a3ab74 21ce88 eb3cad a172ce d3cec9 f745a1 aaee9d 324e8d "
    "3e744b 77e6f7 16332a 40588c edf28f 56d1b0 a89899 5a0007 5d9c97 0a4657 ccc335 134185 1c7590 "
    "916a98 9bd65b 913f75 6da88c f844ad f429d4 e9138f 15e38a 6e1a5d 01459f 0e1733 254bb9 4f4ddb "
    "c9d9d2 845566 7f754d e1c49b 1569ec 07ac44 70f0b8 bc904d ed415d 76f762 404f89 70a433 97dfc6 "
)


def donor_numbers(folder_names: Iterable[str]) -> dict[str, int]:
    """A donor that is not in train_r01_v07 gets the lowest training number that is free."""
    places = {digest: place for place, digest in enumerate(_DONOR_DIGESTS.split())}
    found = {
        name: places.get(hashlib.sha256(name.encode()).hexdigest()[:6])
        for name in sorted(folder_names)
    }
    taken = {*found.values(), *DEVELOPMENT_DONORS, *TEST_DONORS}
    free = (number for number in count() if number not in taken)
    return {name: next(free) if place is None else place for name, place in found.items()}


def unipen(release: Path, kind: str, is_wanted: Callable[[int], bool]) -> Iterator[Sample]:
    """The samples of the donors whose numbers are wanted. Writers become `g<donor>-<number>`."""
    data = release / "data"
    donors = donor_numbers(folder.name for folder in data.glob("*/*") if folder.is_dir())
    writers: dict[str, dict[str, int]] = defaultdict(dict)
    seen = set()
    paths = [
        path
        for name in UNIPEN_CATEGORIES[kind]
        for path in sorted(data.glob(f"{name}/*/**/*"))
        if path.is_file() and is_wanted(donors[path.relative_to(data).parts[1]])
    ]
    for path in tqdm(paths, kind, unit="file", disable=None):
        _, donor, *rest = path.relative_to(data).parts
        word_files = (data.joinpath(name, donor, *rest) for name in UNIPEN_CATEGORIES["words"])
        words = next(filter(Path.is_file, word_files), None) if kind == "lines" else None
        try:
            samples = list(read_segments(path, words))
            if words:  # a word that lies in no line is not a line
                texts = {sample.text for sample in read_segments(path)}
                samples = [sample for sample in samples if sample.text in texts]
        except InkError as error:
            tqdm.write(f"Skipped {path}: {error}")
            continue
        for sample in map(_without_repeated_points, samples):
            if (key := hash((sample.text, *map(tuple, sample.strokes)))) not in seen:
                seen.add(key)
                number = writers[donor].setdefault(sample.writer, len(writers[donor]))
                yield replace(sample, writer=f"g{donors[donor]:02}-{number:03}")


def _without_repeated_points(sample: Sample) -> Sample:
    def moving(flat: Sequence[float]) -> list[float]:
        points = zip(flat[0::2], flat[1::2], strict=True)
        return [value for point, _ in groupby(points) for value in point]

    return replace(sample, strokes=list(map(moving, sample.strokes)))


def tomoe(path: Path) -> Iterator[Sample]:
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


def omniglot(path: Path) -> Iterator[Sample]:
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
