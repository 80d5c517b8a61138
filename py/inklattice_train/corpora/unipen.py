"""UNIPEN 1.0: pen components, and `.SEGMENT`s that label ranges of them."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from inklattice.errors import InkError
from inklattice.formats import limits
from inklattice.formats.encoding import decode
from inklattice.formats.unpacking import read_bounded
from inklattice.ink import Stroke
from inklattice_train.corpora.sample import LabelledUnit, Sample

_KEYWORD = re.compile(r"^\.([A-Z][A-Z_]+)", re.MULTILINE)
_SEGMENT = re.compile(r'\s*(\S+)\s+(\S+)\s+(?:([^\s"]+)\s+)?"(.*)"', re.DOTALL)
_RANGE = re.compile(r"(\d{1,9})(?::(\d{1,9}))?(?:-(\d{1,9})(?::(\d{1,9}))?)?")
_OPENING = re.compile(r"^\.(VERSION|INCLUDE|COORD|SEGMENT|PEN_DOWN|COMMENT|DATA_\w+)\b", re.M)
_MOST_INCLUDES = 1000


class _Piece(NamedTuple):
    """Points `start` to `end` of a pen-down component."""

    component: int
    start: int
    end: int


class _Segment(NamedTuple):
    level: str
    label: str
    pieces: list[_Piece]
    writer: str


@dataclass
class _Set:
    """Components are numbered from 0 in each set. A pen-up one is kept as an empty list."""

    components: list[list[float]] = field(default_factory=list)
    segments: list[tuple[str, str]] = field(default_factory=list)  # arguments and writer


def recognises(start: str) -> bool:
    return bool(_OPENING.search(start))


def read_segments(path: Path, more_segments: Path | None = None) -> Iterator[Sample]:
    """A sample for each labelled segment that is no part of a larger one.

    `more_segments` labels the same ink at another level, as a release does for words and lines.
    """
    text = _read_text(path)
    if more_segments:
        text += "\n" + "\n".join(re.findall(r"^\.SEGMENT.*", _read_text(more_segments), re.M))
    if ".SEGMENT" not in text and ".INCLUDE" not in text:
        return  # ink or documentation for other files to include
    for pen_set in _sets(_statements(path, text, [path.resolve()], [])):
        segments = [
            segment
            for arguments, writer in pen_set.segments
            if (segment := _segment(arguments, writer, pen_set.components))
        ]
        yield from _samples(segments, pen_set.components)


def _read_text(path: Path) -> str:
    data = read_bounded(path)
    try:
        text = decode(data)
    except InkError:
        text = data.decode("latin-1")  # the format is older than UTF-8
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _statements(
    path: Path, text: str, chain: list[Path], included: list[Path]
) -> Iterator[tuple[str, str]]:
    parts = _KEYWORD.split(text)
    for keyword, arguments in zip(parts[1::2], parts[2::2], strict=True):
        if keyword != "INCLUDE":
            yield keyword, arguments
            continue
        other = _find_included(arguments.strip(), path)
        if other in chain:
            raise InkError(f"{other.name} includes itself")
        included.append(other)
        limits.check_nesting(len(chain))
        limits.check(len(included), _MOST_INCLUDES, "included files")
        yield from _statements(other, _read_text(other), [*chain, other], included)


def _find_included(name: str, including: Path) -> Path:
    folders = including.absolute().parents
    for folder in (*(parent / "include" for parent in folders), folders[0]):
        if (folder / name).is_file():
            return (folder / name).resolve()
    raise InkError(f"it includes {name[:200]}, which is neither beside it nor in an include/ above")


def _sets(statements: Iterator[tuple[str, str]]) -> Iterator[_Set]:
    current = _Set()
    declared = {"COORD": "X Y", "WRITER_ID": ""}
    for keyword, arguments in statements:
        if keyword == "START_SET" and current.components:
            yield current
            current = _Set()
        elif keyword == "SEGMENT":
            current.segments.append((arguments, declared["WRITER_ID"]))
        elif keyword not in ("PEN_DOWN", "PEN_UP"):
            declared[keyword] = arguments.strip()
        elif arguments.strip():  # empty components have no number
            number = len(current.components)
            down = keyword == "PEN_DOWN"
            current.components.append(_points(number, arguments, declared) if down else [])
    yield current


def _points(number: int, arguments: str, declared: dict[str, str]) -> list[float]:
    channels, values = declared["COORD"].split(), arguments.split()
    if "X" not in channels or "Y" not in channels:
        raise InkError(".COORD names no X and Y")
    if len(values) % len(channels):
        raise InkError(f"component {number} is cut off: .COORD asks for {len(channels)} a point")
    try:
        xs, ys = (values[channels.index(axis) :: len(channels)] for axis in "XY")
        y_scale = -_resolution("X", declared) / _resolution("Y", declared)  # its y points up
        flat = [n for x, y in zip(xs, ys, strict=True) for n in (float(x), float(y) * y_scale)]
    except ValueError as error:
        raise InkError(f"component {number}: {str(error)[:100]}") from None
    Stroke.from_flat(number, flat)
    return flat


def _resolution(axis: str, declared: dict[str, str]) -> float:
    value = declared.get(f"{axis}_POINTS_PER_INCH") or declared.get(f"{axis}_POINTS_PER_MM")
    return (float(value.split()[0]) if value else 0.0) or 1.0


def _segment(arguments: str, writer: str, components: list[list[float]]) -> _Segment | None:
    fields = _SEGMENT.match(arguments)
    if not fields or fields[2] == "?" or fields[3] == "BAD":
        return None
    pieces = []
    for part in fields[2].split(","):
        bounds = _RANGE.fullmatch(part)
        if not bounds:
            raise InkError(f".SEGMENT has {part[:40]!r} in place of a range of components")
        first, last = int(bounds[1]), int(bounds[3] or bounds[1])
        if last >= len(components):
            raise InkError(f"cut off: .SEGMENT needs component {last} of {len(components)}")
        for number in range(first, last + 1):
            length = len(components[number]) // 2
            start = int(bounds[2] or 0) if number == first else 0
            end = min(int(bounds[4]) + 1, length) if number == last and bounds[4] else length
            if start < end:
                pieces.append(_Piece(number, start, end))
    label = re.sub(r"\\(.)", lambda m: {"n": "\n", "t": " "}.get(m[1], m[1]), fields[4]).strip()
    return _Segment(fields[1], label, pieces, writer) if label and pieces else None


def _samples(segments: list[_Segment], components: list[list[float]]) -> Iterator[Sample]:
    starting_in = defaultdict(list)
    for index, segment in enumerate(segments):
        starting_in[segment.pieces[0].component].append(index)
    parts: dict[int, list[int]] = {}
    for index, whole in enumerate(segments):
        own = {piece.component for piece in whole.pieces}
        parts[index] = [
            other
            for component in sorted(own)
            for other in starting_in[component]
            if segments[other].level != whole.level
            and all(piece.component in own for piece in segments[other].pieces)
            and (len(segments[other].label), -other) < (len(whole.label), -index)
        ]
    inner = {part for indices in parts.values() for part in indices}
    for index, whole in enumerate(segments):
        if index not in inner:
            strokes = [components[c][2 * start : 2 * end] for c, start, end in whole.pieces]
            words = _words(whole, [segments[part] for part in parts[index]])
            yield Sample(whole.label, strokes, whole.writer, words)


def _words(whole: _Segment, parts: list[_Segment]) -> list[LabelledUnit]:
    """The words, if they share out the whole's strokes exactly."""
    words = [part for part in parts if part.level == "WORD"]
    if sorted(piece for word in words for piece in word.pieces) != sorted(whole.pieces):
        return []
    numbers = {piece: number for number, piece in enumerate(whole.pieces)}
    return [LabelledUnit(word.label, [numbers[piece] for piece in word.pieces]) for word in words]
