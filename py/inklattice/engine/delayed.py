"""Delayed strokes: a late dot, bar or letter is read beside the strokes that it lies among."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import accumulate

from inklattice.ink import Box, Stroke, enclosing
from inklattice.page.layout.bands import gap_along

_RECENT = 8  # strokes that give the place and size of the writing front
_AMENDED = 32  # strokes back, among which an addition to a finished character is noticed


class ReadingOrder:
    """A line's strokes in the order in which they are read."""

    def __init__(self, vertical: bool, square: bool) -> None:
        self.vertical = vertical
        self._square = square
        self._restart()

    def _restart(self) -> None:
        self._written: tuple[Stroke, ...] = ()
        self._strokes: list[Stroke] = []
        self._boxes: list[Box] = []
        self._last_delayed: int | None = None  # where the stroke before went, if it was delayed

    def arrange(self, written: Sequence[Stroke]) -> list[Stroke]:
        """Only the new strokes cost time when `written` extends that of the last call."""
        written = tuple(written)
        if written[: len(self._written)] != self._written:
            self._restart()
        for stroke in written[len(self._written) :]:
            box = stroke.box.transposed() if self.vertical else stroke.box
            place = self._place(box) if self._boxes else 0
            self._last_delayed = place if place < len(self._boxes) else None
            self._strokes.insert(place, stroke)
            self._boxes.insert(place, box)
        self._written = written
        return self._strokes.copy()

    def _place(self, box: Box) -> int:
        boxes = self._boxes
        recent = boxes[-_RECENT:]
        if self._square:
            # The strokes of one character go back and forth by up to its whole size.
            longest = max(other.longer_side for other in (*recent, box))
            slack = 1.1 * max(longest, enclosing(recent).height)
        else:
            slack = 0.4 * max(other.height for other in (*recent, box))
        earliest = 0
        if self._last_delayed is not None and gap_along(boxes[self._last_delayed], box) <= slack:
            earliest = self._last_delayed + 1  # an insertion of several strokes keeps its order
        elif self._square and (host := self._stroke_amended(box)) is not None:
            return host + 1
        elif max(other.left for other in recent) - box.right <= slack:
            return len(boxes)
        place = len(boxes)
        while place > earliest and boxes[place - 1].left > box.centre_x:
            place -= 1
        return place

    def _stroke_amended(self, box: Box) -> int | None:
        """The stroke that this one is added to, if white space parts it from the newest ink."""
        first = max(len(self._boxes) - _AMENDED, 0)
        boxes = self._boxes[first:]
        if boxes[-1].left <= box.right:
            return None
        size = enclosing(boxes).height
        rights = list(accumulate((other.right for other in boxes), max))
        left = boxes[-1].left
        for cut in range(len(boxes) - 1, 0, -1):
            left = min(left, boxes[cut].left)
            if left - rights[cut - 1] > 0.1 * size and box.right < min(
                rights[cut - 1], left - 0.4 * size
            ):
                nearest = min(range(cut), key=lambda n: _distance(boxes[n], box))
                return first + nearest if _distance(boxes[nearest], box) < 0.3 * size else None
        return None


def _distance(a: Box, b: Box) -> float:
    return math.hypot(a.centre_x - b.centre_x, a.centre_y - b.centre_y)
