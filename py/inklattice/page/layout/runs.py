"""Runs: stretches of consecutively written strokes that go on along one line."""

from __future__ import annotations

import heapq
from bisect import bisect_right
from collections.abc import Collection, Sequence
from functools import cached_property
from itertools import chain

from inklattice.ink import Box, Stroke, enclosing
from inklattice.page.layout.bands import Band, Moments, misfit

# Strokes that stand for a run at one place: enough to average, few enough to follow a curve.
_WINDOW = 14
_WIDEST_GAP = 5.0  # in text heights


class Run:
    """Immutable, so that a changed run is a new object."""

    def __init__(self, moments: tuple[Moments, ...], box: Box, square: bool) -> None:
        self.moments = moments
        self.box = box
        self.square = square
        self.first_id = moments[0].stroke.id
        self.tail = Band.of(moments[-_WINDOW:], square)

    @cached_property
    def head(self) -> Band:
        if len(self.moments) <= _WINDOW:
            return self.tail
        return Band.of(self.moments[:_WINDOW], self.square)

    def band_near(self, x: float) -> Band:
        if len(self.moments) <= _WINDOW:
            return self.tail
        nearest = heapq.nsmallest(_WINDOW, self.moments, key=lambda each: abs(each.x - x))
        return Band.of(nearest, self.square)

    def is_continued_by(self, following: Run) -> bool:
        tail, head = self.tail, following.head
        size = max(tail.size, head.size)
        return (
            head.box.left - tail.box.right <= _WIDEST_GAP * size
            and tail.box.left - head.box.right <= size
            and misfit(tail, head, self.square, settled=True) < 1
        )


class Runs:
    """The runs of a set of strokes. They depend on that set alone, not on the edits behind it.

    Each stroke is pushed as a run, and the top two runs merge for as long as one continues the
    other. So a run that has shown its height takes in the small strokes that came before it.
    """

    def __init__(self, vertical: bool, square: bool) -> None:
        self._vertical = vertical
        self._square = square
        self.runs: list[Run] = []

    def index_of(self, stroke_id: int) -> int:
        return max(bisect_right(self.runs, stroke_id, key=lambda run: run.first_id) - 1, 0)

    def edit(
        self, removed: Collection[Stroke], added: Sequence[Stroke]
    ) -> tuple[list[Run], list[Run]]:
        """Returns the runs that have gone and those that are new."""
        if not removed and not added:
            return [], []
        fresh = sorted((Moments.of(stroke, self._vertical) for stroke in added), key=_stroke_id)
        ids = [stroke.id for stroke in chain(removed, added)]
        at_end = not self.runs or min(ids) > self.runs[-1].moments[-1].stroke.id
        first = len(self.runs) if at_end else self.index_of(min(ids))
        later = self.runs[first:]
        del self.runs[first:]
        gone: list[Run] = []
        new: list[Run] = []
        dropped, last_edited = set(removed), max(ids)
        fresh.reverse()
        for index, old in enumerate(later):
            gone.append(old)
            for each in old.moments:
                while fresh and fresh[-1].stroke.id <= each.stroke.id:
                    self._push(fresh.pop(), gone, new)
                if each.stroke not in dropped:
                    self._push(each, gone, new)
            if old.first_id > last_edited and self.runs[-1].moments == old.moments:
                # Back in step: nothing after this run ever looked below it.
                new.pop()
                self.runs[-1:] = later[index:]
                gone.remove(old)
                break
        while fresh:
            self._push(fresh.pop(), gone, new)
        return gone, new

    def _push(self, each: Moments, gone: list[Run], new: list[Run]) -> None:
        top = Run((each,), each.box, self._square)
        while self.runs and self.runs[-1].is_continued_by(top):
            below = self.runs.pop()
            if new:
                new.pop()
            else:
                gone.append(below)
            top = Run(below.moments + top.moments, enclosing((below.box, top.box)), self._square)
        self.runs.append(top)
        new.append(top)


def _stroke_id(each: Moments) -> int:
    return each.stroke.id
