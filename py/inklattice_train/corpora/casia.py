"""CASIA-OLHWDB POT files: one writer's isolated characters."""

from __future__ import annotations

import struct
from collections.abc import Iterator
from pathlib import Path

from inklattice.errors import InkError
from inklattice_train.corpora.sample import Sample

_HEADER = struct.Struct("<HIH")  # bytes in the record, GB code, strokes
_END_OF_STROKE = (-1, 0)
_END_OF_CHARACTER = (-1, -1)


def read_pot(path: Path) -> Iterator[Sample]:
    writer = path.stem.removesuffix("-c")
    with path.open("rb") as file:
        number = 0
        while header := file.read(_HEADER.size):
            number += 1
            if len(header) < _HEADER.size:
                raise InkError(f"cut off in character {number}")
            size, code, _ = _HEADER.unpack(header)
            if size <= _HEADER.size or size % 4:
                raise InkError(f"not a POT file: character {number} claims {size} bytes")
            body = file.read(size - _HEADER.size)
            if len(body) < size - _HEADER.size:
                raise InkError(f"cut off in character {number}")
            if strokes := _strokes(body, number):
                yield Sample(_character(code, number), strokes, writer)


def _character(code: int, number: int) -> str:
    try:
        character = code.to_bytes(4, "big").strip(b"\0").decode("gb18030")
    except UnicodeDecodeError:
        character = ""
    if len(character) != 1:
        raise InkError(f"not a POT file: character {number} has no GB code (0x{code:X})")
    return character


def _strokes(body: bytes, number: int) -> list[list[float]]:
    strokes: list[list[float]] = [[]]
    for point in struct.iter_unpack("<hh", body):
        if point == _END_OF_CHARACTER:
            return [stroke for stroke in strokes if stroke]
        if point == _END_OF_STROKE:
            strokes.append([])
        else:
            strokes[-1] += point
    raise InkError(f"not a POT file: character {number} has no end mark")
