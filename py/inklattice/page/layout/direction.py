"""Which strokes are written in columns."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Sequence
from typing import NamedTuple

from inklattice.ink import Stroke, box_of
from inklattice.page.layout.runs import Run, Runs

# Lengths of runs, in characters.
_SHOWS_DIRECTION = 1.7
_DEFIES_THE_PAGE = 2.8
_FEW_STROKES = 80


class _Evidence(NamedTuple):
    vertical: bool
    strong: bool


class _RunLengths:
    """For each stroke, the length of its run in one direction."""

    def __init__(self, vertical: bool) -> None:
        self._runs = Runs(vertical, square=True)
        self._measured: dict[Run, float] = {}
        self.lengths: dict[Stroke, float] = {}

    def edit(self, removed: Collection[Stroke], added: Sequence[Stroke]) -> set[Stroke]:
        """Returns the strokes whose length has changed."""
        gone, new = self._runs.edit(removed, added)
        for run in gone:
            del self._measured[run]
        for stroke in removed:
            del self.lengths[stroke]
        runs = self._runs.runs
        places = {self._runs.index_of(run.first_id) for run in gone + new}
        changed = set()
        for index in {place + side for place in places for side in (-1, 0, 1)}:
            if 0 <= index < len(runs):
                # A radical such as 氵 is long for its own size, but not for its neighbours'.
                size = max(
                    max(run.tail.size, run.tail.longest)
                    for run in runs[max(index - 1, 0) : index + 2]
                )
                length = runs[index].box.width / size if size else 0.0
                if self._measured.get(runs[index]) != length:
                    self._measured[runs[index]] = length
                    strokes = [each.stroke for each in runs[index].moments]
                    self.lengths.update(dict.fromkeys(strokes, length))
                    changed.update(strokes)
        return changed


class Directions:
    """Cuts the ink into runs both ways, and lets each stroke vote for its longer run.

    A stroke follows the page's majority, unless its own run is clearly of the other direction.
    """

    def __init__(self) -> None:
        self._rows = _RunLengths(vertical=False)
        self._columns = _RunLengths(vertical=True)
        self._evidence: dict[Stroke, _Evidence | None] = {}
        self._votes: Counter[bool | None] = Counter()
        self._default = False

    def edit(self, removed: Collection[Stroke], added: Sequence[Stroke]) -> dict[Stroke, bool]:
        """Whether each stroke is vertical, for the new ones and those that may have turned."""
        for stroke in removed:
            self._vote(self._evidence.pop(stroke), -1)
        changed = []
        for stroke in self._rows.edit(removed, added) | self._columns.edit(removed, added):
            row, column = self._rows.lengths[stroke], self._columns.lengths[stroke]
            longer, evidence = max(row, column), None
            if longer > _SHOWS_DIRECTION:
                evidence = _Evidence(column > row, longer > _DEFIES_THE_PAGE)
            if self._evidence.get(stroke, ()) != evidence:
                self._vote(self._evidence.get(stroke), -1)
                self._vote(evidence, 1)
                self._evidence[stroke] = evidence
                changed.append(stroke)
        if (default := self._page_is_vertical()) != self._default:
            self._default = default
            changed = list(self._evidence)
        return {
            stroke: own.vertical if (own := self._evidence[stroke]) and own.strong else default
            for stroke in changed
        }

    def _vote(self, evidence: _Evidence | None, votes: int) -> None:
        if evidence:
            self._votes[evidence.vertical] += votes

    def _page_is_vertical(self) -> bool:
        if self._votes[True] or self._votes[False]:
            return self._votes[True] > self._votes[False]
        if not 1 < len(self._evidence) <= _FEW_STROKES:
            return False
        box = box_of(self._evidence)
        longest = max(stroke.box.longer_side for stroke in self._evidence)
        return box.height > 1.4 * max(box.width, longest)
