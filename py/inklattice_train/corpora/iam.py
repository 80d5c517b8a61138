"""IAM-OnDB: `lineStrokes/a01/a01-000/a01-000u-03.xml` is labelled by the third line after `CSR:`
in `ascii/a01/a01-000/a01-000u.txt`."""

from __future__ import annotations

import html
import re
from collections.abc import Iterator
from pathlib import Path

from inklattice.errors import InkError
from inklattice.formats.encoding import decode
from inklattice.formats.limits import Allowance
from inklattice.formats.unpacking import read_bounded
from inklattice.formats.xmltree import parse_xml
from inklattice_train.corpora.sample import Sample

_FORM = re.compile(r"(([a-z]\d\d)-\d{3})[a-z]?")
_INK_FOLDER = "lineStrokes"


def is_list(start: str) -> bool:
    return bool(start and _FORM.fullmatch(start.split()[0]))


def read_listed(list_file: Path) -> Iterator[Sample]:
    """The lines of the listed forms. No other file of the database is opened."""
    ink_folder = _ink_folder_near(list_file.absolute().parent)
    for form in decode(read_bounded(list_file)).split():
        parts = _FORM.fullmatch(form)
        if not parts:
            raise InkError(f"{form[:40]!r} is not the name of an IAM-OnDB form, as a01-000u is")
        # The official lists name a few forms whose ink was never released.
        for path in sorted((ink_folder / parts[2] / parts[1]).glob(f"{form}-*.xml")):
            try:
                yield from read_line(path)
            except InkError as error:
                raise InkError(f"{path}: {error}") from None


def read_line(path: Path) -> Iterator[Sample]:
    form, _, number = path.stem.rpartition("-")
    if _INK_FOLDER not in path.absolute().parts or not number.isdecimal():
        raise InkError(f"IAM-OnDB lines are read from its {_INK_FOLDER}/ folder, beside ascii/")
    labels = _labels(path.absolute(), form)
    if not 1 <= int(number) <= len(labels):
        raise InkError(f"{form}.txt labels {len(labels)} lines, so not line {number}")
    root = parse_xml(decode(read_bounded(path)), Allowance())
    try:
        strokes = [
            [int(point.attrib[axis]) for point in stroke.iter("Point") for axis in "xy"]
            for stroke in root.iter("Stroke")
        ]
    except (KeyError, ValueError):
        raise InkError("a <Point> lacks a whole number for x or y") from None
    yield Sample(labels[int(number) - 1], [stroke for stroke in strokes if stroke], form)


def _ink_folder_near(folder: Path) -> Path:
    for place in (folder, folder.parent):
        for found in (place / _INK_FOLDER, *sorted(place.glob(f"*/{_INK_FOLDER}"))):
            if found.is_dir():
                return found
    raise InkError(f"put this IAM-OnDB list beside the folders {_INK_FOLDER}/ and ascii/")


def _labels(ink_file: Path, form: str) -> list[str]:
    ink_folder = next(parent for parent in ink_file.parents if parent.name == _INK_FOLDER)
    path = ink_folder.with_name("ascii") / ink_file.parent.relative_to(ink_folder) / f"{form}.txt"
    if not path.is_file():
        raise InkError(f"its labels are missing: there is no {path}")
    text = read_bounded(path).decode("latin-1").partition("CSR:")[2]
    return [html.unescape(line.strip()) for line in text.splitlines() if line.strip()]
