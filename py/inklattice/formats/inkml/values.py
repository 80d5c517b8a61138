"""The text of a `<trace>`: points of explicit values, differences and second differences."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress

from inklattice.errors import InkError

_VALUE = re.compile(
    r"""(?:([!'"])\s*)?([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|-?\#[0-9A-Fa-f]+|[TF*?])|(\S)"""
)
_CODED = re.compile(r"[^-\d\s.,]|[\d.]-")  # anything but plain numbers that spaces part
_LONGEST_POINT = 2000  # characters
_SPARE_VALUES = 3  # corpora often add times or pressures that they do not declare


class _Channel:
    """Decodes one channel. A prefix stays in force until the next one."""

    __slots__ = ("acceleration", "prefix", "values", "velocity")

    def __init__(self) -> None:
        self.values: list[float] = []
        self.prefix = "!"
        self.velocity = self.acceleration = 0.0

    def add(self, prefix: str, token: str) -> None:
        self.prefix = prefix = prefix or self.prefix
        last = self.values[-1] if self.values else 0.0
        if token == "?":  # unknown: hold the last value
            self.values.append(last)
            return
        if prefix == "!":
            value = last if token == "*" else _number(token)
            self.velocity = value - last if self.values else 0.0
            self.values.append(value)
            return
        if prefix == '"':
            if token != "*":
                self.acceleration = _number(token)
            self.velocity += self.acceleration
        elif token != "*":
            self.velocity = _number(token)
        self.values.append(last + self.velocity)


def decode_trace(texts: Sequence[str], channels: int, wanted: Sequence[int]) -> list[list[float]]:
    """The values of the `wanted` channels, of which the first two are X and Y.

    `texts` are a trace and its continuations, each of which starts with explicit values.
    A point that leaves another channel out keeps that channel's last value. A channel that
    never has a value comes back empty.
    """
    points: list[str] = []
    starts = set()
    for text in texts:
        starts.add(len(points))
        points += [point for point in text.split(",") if point and not point.isspace()]
    if max(map(len, points), default=0) > _LONGEST_POINT:
        raise InkError("has a point with far too many values: commas must part the points")
    needed = max(wanted[:2]) + 1
    if not any(map(_CODED.search, texts)):
        rows = [point.split() for point in points]
        lengths = set(map(len, rows))
        if len(lengths) == 1 and needed <= (length := lengths.pop()) <= channels + _SPARE_VALUES:
            with suppress(ValueError):  # the long way says where
                return [[float(row[c]) for row in rows] if c < length else [] for c in wanted]
    return _decode_coded(points, starts, channels, wanted, needed)


def _decode_coded(
    points: list[str], starts: set[int], channels: int, wanted: Sequence[int], needed: int
) -> list[list[float]]:
    decoders = [(index, _Channel()) for index in wanted]
    given = 0
    for number, point in enumerate(points, 1):
        tokens = _VALUE.findall(point)
        if any(stray for _, _, stray in tokens):
            raise InkError(f"has {point.strip()[:40]!r} in place of numbers, at point {number}")
        if not needed <= len(tokens) <= channels + _SPARE_VALUES:
            raise InkError(f"has {len(tokens)} values for {channels} channels, at point {number}")
        given = max(given, len(tokens))
        for index, decoder in decoders:
            prefix, token, _ = tokens[index] if index < len(tokens) else ("", "?", "")
            decoder.add(prefix or ("!" if number - 1 in starts else ""), token)
    return [decoder.values if index < given else [] for index, decoder in decoders]


def _number(token: str) -> float:
    try:
        return float(token)
    except ValueError:
        if "#" in token:
            return float(int(token.replace("#", "")[:64], 16))
        return float(token == "T")
