"""Which strokes are written in columns."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Sequence

from inklattice.engine.layout.runs import Run, Runs
from inklattice.ink import Stroke, box_of

_ONE_CHARACTER = 1.75  # in text heights: a longer run shows its direction
_FEW_STROKES = 80


class Directions:
    """Cuts the ink into runs both ways. A stroke takes the direction of its longer run.

    Where neither is longer than a character, it follows the rest of the page.
    """

    def __init__(self) -> None:
        self._rows = Runs(vertical=False, square=True)
        self._columns = Runs(vertical=True, square=True)
        self._evidence: dict[Stroke, bool | None] = {}
        self._votes: Counter[bool | None] = Counter()
        self._default = False

    def edit(self, removed: Collection[Stroke], added: Sequence[Stroke]) -> dict[Stroke, bool]:
        """Whether each stroke is vertical, for the new ones and those that may have turned."""
        for stroke in removed:
            self._votes[self._evidence.pop(stroke)] -= 1
        new = self._rows.edit(removed, added)[1] + self._columns.edit(removed, added)[1]
        affected = {mark.stroke for run in new for mark in run.marks}
        for stroke in affected:
            if stroke in self._evidence:
                self._votes[self._evidence[stroke]] -= 1
            row = _length(self._rows.holding(stroke))
            column = _length(self._columns.holding(stroke))
            evidence = column > row if max(row, column) > _ONE_CHARACTER else None
            self._evidence[stroke] = evidence
            self._votes[evidence] += 1
        if (default := self._page_is_vertical()) != self._default:
            self._default = default
            affected = set(self._evidence)
        return {s: default if (own := self._evidence[s]) is None else own for s in affected}

    def _page_is_vertical(self) -> bool:
        if self._votes[True] or self._votes[False]:
            return self._votes[True] > self._votes[False]
        if not 1 < len(self._evidence) <= _FEW_STROKES:
            return False
        box = box_of(self._evidence)
        longest = max(stroke.box.longer_side for stroke in self._evidence)
        return box.height > _ONE_CHARACTER * max(box.width, longest)


def _length(run: Run) -> float:
    size = max(run.tail.size, run.tail.longest)
    return run.box.width / size if size else 0.0
