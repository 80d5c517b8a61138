"""A page being read: its strokes, its lines, and which of them wait for a step."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import chain

from inklattice.engine.delayed import ReadingOrder
from inklattice.engine.lattice import Recognitions
from inklattice.engine.line_reader import LineReader
from inklattice.engine.pins import Pin, gather_pinned, pins_by_stroke
from inklattice.engine.pipeline import Line, Pipeline
from inklattice.engine.search import Search
from inklattice.engine.settings import Settings
from inklattice.errors import InkError
from inklattice.inference import Steps
from inklattice.ink import Stroke
from inklattice.page.layout.decoration import decorations
from inklattice.page.layout.lines import LaidLine
from inklattice.page.layout.page_layout import OneLine, free_layout, in_reading_order

# After this many strokes elsewhere, the writer has left a line and its last unit is read.
_LEFT_AFTER = 4
_CONTEXT_LENGTH = 64  # characters of preceding text that the language models are shown


class PageReader:
    """`edit` only lays the ink out. `step`, `read_pending` and `finish` read it."""

    def __init__(self, pipeline: Pipeline, settings: Settings, preceding_text: str = "") -> None:
        self.pipeline = pipeline
        self.search = Search(pipeline)
        self.recognitions = Recognitions(pipeline, settings.reuse_lattice)
        self.strokes: dict[int, Stroke] = {}
        self.lines: dict[int, LaidLine] = {}
        self.readers: dict[int, LineReader] = {}  # of the lines that have been read
        self.pending: dict[int, None] = {}  # lines to read, the most urgent last
        self.settings = settings
        self._square = pipeline.square
        self._layout = (
            OneLine() if pipeline.one_line else free_layout(self._square, pipeline.columns)
        )
        self._origin = self.search.origin(preceding_text[-_CONTEXT_LENGTH:])
        self._orders: dict[int, ReadingOrder] = {}
        self._read_as: dict[int, LaidLine] = {}
        self._corrections: list[tuple[Sequence[int], str]] = []
        self._corrected_ids: set[int] = set()
        self._pins: dict[Stroke, Pin] = {}
        self._written = 0  # strokes added so far
        self._last_step = 0  # the value of `_written` then
        self._open: dict[int, int] = {}  # line being written: `_written` at its last stroke

    def edit(
        self, remove: Iterable[int] = (), add: Sequence[Stroke] = (), *, settled: bool = False
    ) -> None:
        """Remove, then add. A refused edit changes nothing.

        One new stroke is taken as writing that will go on, unless it is `settled`.
        """
        removed_ids = set(remove)
        self._check(removed_ids, add)
        removed = [self.strokes.pop(id) for id in removed_ids]
        for stroke in removed:
            self.recognitions.forget(stroke)
        self.strokes.update((stroke.id, stroke) for stroke in add)
        self._written += len(add)
        stale, lines = self._layout.edit(removed, add)
        for id in stale - {line.id for line in lines}:
            for by_line in (self.lines, self.readers, self.pending, self._orders, self._open):
                by_line.pop(id, None)
            self._read_as.pop(id, None)
        is_writing = len(add) == 1 and not removed and not settled
        for line in lines:
            before = self.lines.get(line.id)
            if before is not None and before.vertical != line.vertical:
                self._orders.pop(line.id, None)
            self.lines[line.id] = line
            if before is None or before[:2] != line[:2]:
                self._queue(line.id)
                if is_writing and line.strokes[-1] is add[0]:
                    self._open[line.id] = self._written
                elif not is_writing:
                    self._open.pop(line.id, None)
        if not self._corrected_ids.isdisjoint(chain(removed_ids, (s.id for s in add))):
            self.pin(self._corrections)

    def _check(self, removed_ids: set[int], add: Sequence[Stroke]) -> None:
        for id in removed_ids:
            if id not in self.strokes:
                raise InkError(f"there is no stroke {id} to remove")
        added_ids = set()
        for stroke in add:
            if stroke.id in added_ids or (
                stroke.id in self.strokes and stroke.id not in removed_ids
            ):
                raise InkError(f"there is a stroke {stroke.id} already")
            added_ids.add(stroke.id)

    def pin(self, corrections: Iterable[tuple[Sequence[int], str]]) -> None:
        """Replace all corrections: pairs of stroke ids and their text."""
        self._corrections = list(corrections)
        self._corrected_ids = {id for ids, _ in self._corrections for id in ids}
        before, self._pins = self._pins, pins_by_stroke(self._corrections, self.strokes)
        if changed := {s for s in chain(before, self._pins) if before.get(s) != self._pins.get(s)}:
            for line in self.lines.values():
                if not changed.isdisjoint(line.strokes):
                    self._queue(line.id)

    def is_pinned(self, stroke_id: int) -> bool:
        return self.strokes.get(stroke_id) in self._pins

    def _queue(self, line_id: int) -> None:
        self.pending.pop(line_id, None)
        self.pending[line_id] = None

    def step(self) -> Steps[list[int]]:
        """Read the lines being written, if a step is due. Returns the lines that it read."""
        window = self.settings.window
        if window is None or self._written - self._last_step < window:
            return []
        if not any(map(self._has_moved_on, self._open)):
            return []
        self._last_step = self._written
        return (yield from self.refresh())

    def _has_moved_on(self, line_id: int) -> bool:
        """Whether the line has grown by a stride since it was read, or the pen has left its end."""
        if self._written - self._open[line_id] >= _LEFT_AFTER:
            return True
        if line_id not in self.pending:
            return False
        line, before = self.lines[line_id], self._read_as.get(line_id)
        if before is None or before.vertical != line.vertical:
            return True
        then, now, pen = (
            box.bottom if line.vertical else box.right
            for box in (before.box, line.box, line.strokes[-1].box)
        )
        stride = self.settings.stride * line.size
        return now - then >= stride or now - pen >= 1.5 * stride

    def refresh(self) -> Steps[list[int]]:
        """Read the lines being written now. Their last units may still wait."""
        due = [id for id in self._open if id in self.pending]
        for id, written in list(self._open.items()):
            if self._written - written >= _LEFT_AFTER:
                del self._open[id]
                due.append(id)
        return (yield from self.read_lines(due))

    def backlog(self) -> list[int]:
        """The pending lines that no one is writing on."""
        return [id for id in self.pending if id not in self._open]

    def read_pending(self, limit: int | None = None) -> Steps[list[int]]:
        """Read lines of the backlog, the last touched first."""
        return (yield from self.read_lines(self.backlog()[::-1][:limit]))

    def finish(self) -> Steps[list[int]]:
        """Read all that is left, the last units included."""
        due = [*self.pending, *self._open]
        self._open.clear()
        return (yield from self.read_lines(due))

    def read_all(self) -> Steps[list[int]]:
        """Finish, and also read the lines that were taken off `pending` unread."""
        lines = yield from self.finish()
        return lines + (yield from self.read_lines(self.lines.keys() - self.readers.keys()))

    def read_lines(self, line_ids: Iterable[int]) -> Steps[list[int]]:
        ids = list(dict.fromkeys(line_ids))
        for id in ids:
            laid = self.lines[id]
            strokes = laid.strokes if self.pipeline.one_line else self._arranged(laid)
            strokes, pinned = gather_pinned(strokes, self._pins, self.pipeline.one_line)
            # A reader is put back only after a whole update: a failed one leaves it half changed.
            reader = self.readers.pop(id, None)
            if reader is None or not strokes:
                reader = LineReader(
                    self.pipeline, self.settings, self.search, self.recognitions, self._origin
                )
            self._queue(id)
            if strokes:
                line = Line(strokes, laid.vertical)
                yield from reader.update(line, pinned, finished=id not in self._open)
            self.readers[id], self._read_as[id] = reader, laid
            del self.pending[id]
        return ids

    def _arranged(self, laid: LaidLine) -> Sequence[Stroke]:
        strokes: Sequence[Stroke] = laid.strokes
        if ignored := set(decorations(strokes, self._square)) - self._pins.keys():
            strokes = [stroke for stroke in strokes if stroke not in ignored]
        if not self.settings.delayed_strokes:
            return strokes
        if laid.id not in self._orders:
            self._orders[laid.id] = ReadingOrder(laid.vertical, self._square)
        return self._orders[laid.id].arrange(strokes)

    def release(self, keep: int) -> None:
        """Free the lattices of all but the lines read last. The others count as unread."""
        for id in list(self.readers)[: max(len(self.readers) - keep, 0)]:
            if id not in self._open:
                del self.readers[id]
                self._orders.pop(id, None)
                for stroke in self.lines[id].strokes:
                    self.recognitions.forget(stroke)

    def line_order(self) -> list[int]:
        return [line.id for line in in_reading_order(self.lines.values())]
