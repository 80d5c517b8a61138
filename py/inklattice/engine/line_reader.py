"""Augmented incremental recognition of one line."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import compress, count
from operator import ne
from typing import Any

from inklattice.engine.lattice import Arc, Kind, Recognitions, Span, arcs_between, classify
from inklattice.engine.pipeline import Line, Pipeline
from inklattice.engine.revision import Draft, Searched, revise, with_gains
from inklattice.engine.search import Hypothesis, Search
from inklattice.engine.settings import Settings
from inklattice.inference import Steps

# Bounds a scope where the segmenter finds no boundary at all, as in a drawing.
_MOST_STROKES_IN_A_UNIT = 32
# Most doubts about the newest off-strokes vanish with the next few strokes, so reading waits.
_LIKELY_BOUNDARY = 0.5


class LineReader:
    """Keeps a line's segmentation, lattice and search, and resumes them as its strokes change."""

    def __init__(
        self,
        pipeline: Pipeline,
        settings: Settings,
        search: Search,
        recognitions: Recognitions,
        origin: Hypothesis,
    ) -> None:
        self._pipeline = pipeline
        self._settings = settings
        self._search = search
        self._recognitions = recognitions
        self._pins: Mapping[Span, str] = {}
        self._nodes = {0: [origin]}
        self.line = Line(())
        self.probabilities: list[float] = [1.0]  # one a position, like `kinds`
        self.kinds: list[Kind] = ["split"]
        self.arcs: list[Arc] = []
        self.last_node = [origin]
        self.best: list[Hypothesis] = []
        self._unrevised: list[Hypothesis] = []  # the best path through `arcs`
        self._revised: Searched | None = None
        self._gains: Mapping[str, float] = {}
        self.segmentation_start = 0
        self.recognition_start = 0

    @property
    def read_to(self) -> int:
        return next(reversed(self._nodes))

    @property
    def complete(self) -> bool:
        return self.read_to == len(self.line.strokes)

    def update(self, line: Line, pins: Mapping[Span, str], *, finished: bool) -> Steps[None]:
        """Read `line`, which may differ from the last in any way.

        Unless `finished`, more strokes are expected at its end.
        """
        self.favour({})
        old, strokes = self.line.strokes, line.strokes
        changed = _first_difference(old, strokes)
        extended = changed == len(old)
        was_complete = self.complete and bool(old)
        if line.vertical != self.line.vertical or not (extended or set(old) <= set(strokes)):
            # Decisions that rested on the removed ink are void. Recognised patterns are reused.
            changed, extended = 0, False
        if repinned := [start for (start, _), _ in pins.items() ^ self._pins.items()]:
            changed, extended = min(changed, *repinned), False
        self.line, self._pins = line, pins

        stable = len(strokes)
        if changed < len(strokes):
            stable = yield from self._segment(changed, keep_fixed=extended)
        stays_complete = was_complete and strokes[-1] is old[-1]
        end = len(strokes) if finished or stays_complete else self._last_whole_position()
        if end != self.read_to or stable <= self.read_to:
            yield from self._recognise(min(stable - 1, self.read_to, end), end)
            self._fix_undecided_points()
        if (finished or stays_complete) and self._revised is None:
            yield from self._revise()

    def _revise(self) -> Steps[None]:
        draft = Draft(
            self.line, self.probabilities, self.arcs, self.best, self._pipeline, self._recognitions
        )
        revised = yield from revise(draft, self._search, self._nodes[0][0])
        self._revised = revised or Searched(self.arcs, self.last_node)
        self.last_node = self._revised.last_node
        self.best = self.last_node[0].trail()

    def favour(self, gains: Mapping[str, float]) -> bool:
        """Read a finished line with `gains` added for their labels. Says whether they are new."""
        if gains == self._gains or (found := self._revised) is None:
            return False
        if gains:
            found = with_gains(found.arcs, gains, self._search, self._nodes[0][0])
        self._gains, self.last_node = gains, found.last_node
        self.best = self.last_node[0].trail()
        return True

    def _units_back(self, position: int, units: int | None) -> int:
        """Where the given number of recognised units before `position` begin."""
        if units is None:
            return 0
        start, furthest = position, max(position - units * _MOST_STROKES_IN_A_UNIT, 0)
        for step in reversed(self._unrevised):
            if units and step.arc.start < position:
                start, units = step.arc.start, units - 1
            if not units:
                return max(start, furthest)
        return furthest

    def _segment(self, changed: int, keep_fixed: bool) -> Steps[int]:
        """Classify the off-strokes in the scope. Returns the first position that has changed."""
        self.segmentation_start = self._units_back(changed, self._settings.segmentation_scope)
        first, length = max(self.segmentation_start, 1), len(self.line.strokes)
        fresh = []
        if first < length:
            fresh = yield from self._pipeline.segmenter.boundaries(self.line, first)
        before = self.kinds[first : changed + 1]
        kinds = [classify(probability, self._pipeline) for probability in fresh]
        if keep_fixed:
            for index, kind in enumerate(before):
                if kind == "fixed":
                    kinds[index] = kind
        self.probabilities[first:] = [*fresh, 1.0]
        self.kinds[first:] = [*kinds, "split"]
        for start, end in self._pins:
            if end >= first:
                self.kinds[start:end] = ["join"] * (end - start)
                self.kinds[start] = self.kinds[end] = "split"
        return min(first + _first_difference(before, self.kinds[first:]), changed + 1)

    def _last_whole_position(self) -> int:
        """The end of the lattice that leaves out patterns which the next stroke may still join."""
        position = len(self.line.strokes)
        if self._settings.skip_partial and all(end < position for _, end in self._pins):
            position -= 1
            furthest = position - _MOST_STROKES_IN_A_UNIT
            while self.kinds[position] == "join" or (
                self.kinds[position] == "undecided"
                and self.probabilities[position] < _LIKELY_BOUNDARY
                and position > furthest
            ):
                position -= 1
        return position

    def _recognise(self, stable: int, end: int) -> Steps[None]:
        """Rebuild the lattice after `stable`, or from further back, and resume the search there."""
        in_scope = self._units_back(min(self.read_to, end), self._settings.recognition_scope)
        start = self.recognition_start = min(stable, in_scope)
        arcs = yield from arcs_between(
            self.line,
            self.probabilities,
            self.kinds,
            range(start + 1, end + 1),
            self._pipeline,
            self._recognitions,
            self._pins,
        )
        while self.arcs and self.arcs[-1].end > start:
            self.arcs.pop()
        self.arcs += arcs
        if not self._settings.resume_search:
            start, arcs = 0, self.arcs
        while self.read_to > start:
            self._nodes.popitem()
        self._search.extend(self._nodes, arcs)
        self.last_node = self._nodes[end]
        if self.complete:
            self.last_node = self._search.ended(self.last_node)
        self.best = self._unrevised = self.last_node[0].trail()
        self._revised = None

    def _fix_undecided_points(self) -> None:
        if (units := self._settings.fix_after) is None:
            return
        for step in self._unrevised[: max(len(self._unrevised) - units, 0)]:
            if self.kinds[step.arc.end] == "undecided":
                self.kinds[step.arc.end] = "fixed"


def _first_difference(a: Sequence[Any], b: Sequence[Any]) -> int:
    return next(compress(count(), map(ne, a, b)), min(len(a), len(b)))
