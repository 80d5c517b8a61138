"""What the readers of other apps' own formats share."""

from __future__ import annotations

import struct
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from inklattice.errors import InkError
from inklattice.formats.apps.paths import flat
from inklattice.formats.limits import Allowance
from inklattice.formats.page import Mark, Tool, with_widths


@contextmanager
def expecting(app: str) -> Iterator[None]:
    """Inside, a reader may take the file's structure for granted."""
    try:
        yield
    except InkError:
        raise
    except (LookupError, TypeError, ValueError, AttributeError, ArithmeticError) as error:
        cause = f"{error} is missing" if isinstance(error, KeyError) else str(error)
        raise InkError(
            f"damaged, or from a version of {app} not known here ({cause[:80]})"
        ) from None


def drawn(
    points: Sequence[complex],
    widths: Sequence[float],
    tool: Tool,
    colour: str,
    allowance: Allowance,
) -> Mark:
    """`widths` has one for each point, or one for all."""
    allowance.ink(1, len(points))
    mark = with_widths(Mark(flat(points), tool, colour), widths)
    return mark if len(widths) == len(points) else mark._replace(pressures=None)


class Cursor:
    """Reads little-endian binary data."""

    def __init__(self, data: bytes, at: int = 0) -> None:
        self._data = data
        self._at = at

    def __bool__(self) -> bool:
        return self._at < len(self._data)

    def take(self, size: int) -> bytes:
        self._at += size
        if self._at > len(self._data):
            raise InkError("cut off or damaged: a part of it ends early")
        return self._data[self._at - size : self._at]

    def unpack(self, layout: str) -> tuple[Any, ...]:
        return struct.unpack(f"<{layout}", self.take(struct.calcsize(f"<{layout}")))

    def count(self) -> int:
        return int.from_bytes(self.take(4), "little")

    def counted(self, item_size: int = 1) -> bytes:
        """A count, and then that many items."""
        return self.take(self.count() * item_size)


def rows(layout: str, data: bytes, allowance: Allowance) -> list[tuple[Any, ...]]:
    size = struct.calcsize(f"<{layout}")
    if len(data) % size:
        raise InkError("cut off or damaged: a stroke ends in the middle of a point")
    allowance.records(len(data) // size)
    return list(struct.iter_unpack(f"<{layout}", data))
