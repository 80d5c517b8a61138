"""The lines of a page and its blocks, as the layout last reported them."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise

from inklattice.engine.pipeline import Pipeline
from inklattice.inference import Steps
from inklattice.ink import Stroke
from inklattice.page.analysis.layout import AnalysedLayout
from inklattice.page.blocks.structure import LaidBlock, blocks_of
from inklattice.page.elements import Changes, LaidLine, Layout
from inklattice.page.layout.page_layout import OneLine, free_layout, split_into_lines


class PageLines:
    """Each edit returns the ids of the lines that have gone, and of those to be read again."""

    def __init__(self, pipeline: Pipeline) -> None:
        self.lines: dict[int, LaidLine] = {}
        self._pipeline = pipeline
        self._layout = _layout_for(pipeline)
        self._regrouped: dict[int, list[int]] = {}  # a line of the layout: those that stand for it
        self._blocks: list[LaidBlock] | None = []
        self._is_exact = True  # whether no line has grown since the blocks were made
        self._previous: dict[int, int] = {}
        self._following: dict[int, int] = {}

    def edit(
        self, removed: Collection[Stroke], added: Sequence[Stroke]
    ) -> tuple[set[int], list[int]]:
        return self._apply(self._layout.edit(removed, added))

    def overrule(self, verdicts: Mapping[Stroke, bool]) -> None:
        self._layout.overrule(verdicts)

    def analyse(self, thorough: bool) -> Steps[tuple[set[int], list[int]]]:
        changes = yield from self._layout.analyse(thorough)
        if changes is None:
            return set(), []
        return self._apply(changes)

    def other_grouping(self, line_id: int) -> list[LaidLine]:
        """The line's strokes as geometry alone groups them, if that is another way."""
        line, pipeline = self.lines[line_id], self._pipeline
        if pipeline.page_network is None or any(line_id in ids for ids in self._regrouped.values()):
            return []
        first, *others = split_into_lines(line.strokes, pipeline.square, pipeline.columns)
        if not others and first.vertical == line.vertical:
            return []
        first = first._replace(marks=line.marks, marker=line.marker)
        return [each._replace(certainty=line.certainty) for each in (first, *others)]

    def regroup(self, line_id: int, lines: Sequence[LaidLine]) -> tuple[set[int], list[int]]:
        """`lines` stand for the line until the layout reports it again."""
        self._regrouped[line_id] = [line.id for line in lines]
        return self._replace({line_id}, lines)

    def _apply(self, changes: Changes) -> tuple[set[int], list[int]]:
        stale, lines = changes
        stale = {id for old in stale for id in self._regrouped.pop(old, [old])}
        return self._replace(stale, lines)

    def _replace(self, stale: set[int], lines: Sequence[LaidLine]) -> tuple[set[int], list[int]]:
        gone = stale - {line.id for line in lines}
        for id in gone:
            del self.lines[id]
        if gone or any(line.id not in self.lines for line in lines):
            self._blocks = None
        changed = [line.id for line in lines if not line.reads_like(self.lines.get(line.id))]
        self.lines.update((line.id, line) for line in lines)
        self._is_exact = False
        return gone, changed

    def blocks(self, exact: bool = True) -> list[LaidBlock]:
        """Unless `exact`, they are made again only when a line has come or gone."""
        if self._blocks is None or (exact and not self._is_exact):
            self._blocks = blocks_of(self.lines.values(), self._layout.figures())
            self._is_exact = True
            texts = (text for block in self._blocks for text in block.wrapped_texts())
            self._following = {a: b for text in texts for a, b in pairwise(text)}
            self._previous = {b: a for a, b in self._following.items()}
        return self._blocks

    def order(self, exact: bool = True) -> list[int]:
        return [id for block in self.blocks(exact) for id in block.lines]

    def wrapped_from(self, line_id: int) -> int | None:
        """The line whose text runs on in this one."""
        self.blocks(exact=False)
        return self._previous.get(line_id)

    def wraps_to(self, line_id: int) -> int | None:
        self.blocks(exact=False)
        return self._following.get(line_id)


def _layout_for(pipeline: Pipeline) -> Layout:
    if pipeline.one_line:
        return OneLine()
    if pipeline.page_network is None:
        return free_layout(pipeline.square, pipeline.columns)
    return AnalysedLayout(pipeline.page_network, pipeline.square)
