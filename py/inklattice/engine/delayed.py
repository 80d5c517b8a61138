"""Delayed strokes: a late dot, bar or letter is read beside the strokes that it lies among."""

from __future__ import annotations

from collections.abc import Sequence

from inklattice.ink import Box, Stroke, enclosing
from inklattice.page.layout.bands import gap_along

_RECENT = 8  # strokes that give the place and size of the writing front


class ReadingOrder:
    """A line's strokes in the order in which they are read."""

    def __init__(self, vertical: bool, square: bool) -> None:
        self._vertical = vertical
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
            box = stroke.box.transposed() if self._vertical else stroke.box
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
        elif max(other.left for other in recent) - box.right <= slack:
            return len(boxes)
        place = len(boxes)
        while place > earliest and boxes[place - 1].left > box.centre_x:
            place -= 1
        return place
