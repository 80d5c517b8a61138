"""Keeps the network's findings up to date, a chunk at a time."""

from __future__ import annotations

from array import array
from collections.abc import Collection, Iterable, Mapping
from itertools import chain
from typing import NamedTuple

from inklattice.inference import Request, Steps, Tensor
from inklattice.ink import Stroke
from inklattice.page.analysis.chunks import Chunk, Chunks
from inklattice.page.analysis.features import POINTS, places_of, shape_of
from inklattice.page.analysis.fragments import Fragment, fragments_of

_BATCH = 8  # chunks; bounds the memory of the answers
# A chunk whose context has changed waits while the pen is about, for it would change again.
_QUIET_AFTER = 40  # strokes


class _Findings(NamedTuple):
    window: tuple[Stroke, ...]
    verdicts: list[bool | None]
    fragments: list[Fragment]


class StrokeClassifier:
    def __init__(self, network: str, square: bool) -> None:
        self._network = network
        self._square = Tensor((1,), array("f", [square]))
        self._chunks = Chunks()
        self._shapes: dict[Stroke, bytes] = {}
        self._findings: dict[Chunk, _Findings] = {}
        self._verdicts: Mapping[Stroke, bool] = {}
        self._written = 0
        self._outdated: dict[Chunk, int] = {}  # `_written` when its context last changed
        self._gone: list[Fragment] = []

    @property
    def is_current(self) -> bool:
        return not (self._outdated or self._gone)

    def edit(self, removed: Collection[Stroke], added: Collection[Stroke]) -> None:
        for stroke in removed:
            self._shapes.pop(stroke, None)
        self._written += len(added)
        gone, new = self._chunks.edit(removed, added)
        for chunk in gone:
            self._outdated.pop(chunk, None)
            if findings := self._findings.pop(chunk, None):
                self._gone += findings.fragments
        self._outdate(chain(gone, new) if self._findings else ())
        self._outdated.update(dict.fromkeys(new, self._written))

    def overrule(self, verdicts: Mapping[Stroke, bool]) -> None:
        """Replace the user's say on which strokes are text."""
        changed = {stroke for stroke, _ in verdicts.items() ^ self._verdicts.items()}
        self._verdicts = verdicts
        self._outdate([chunk for chunk in self._findings if not changed.isdisjoint(chunk.strokes)])

    def _outdate(self, changed: Iterable[Chunk]) -> None:
        for chunk in changed:
            self._outdated.update(dict.fromkeys(self._chunks.watching(chunk), self._written))

    def update(self, thorough: bool) -> Steps[tuple[list[Fragment], list[Fragment]]]:
        """Returns the fragments that have gone and the new ones. A failure changes nothing."""
        due = [
            chunk
            for chunk, since in self._outdated.items()
            if thorough or chunk not in self._findings or self._written - since >= _QUIET_AFTER
        ]
        asked = []
        for chunk in due:
            window = self._chunks.with_context(chunk)
            verdicts = list(map(self._verdicts.get, window))
            if self._findings.get(chunk, ())[:2] != (window, verdicts):
                asked.append((chunk, window, verdicts))
        found = {}
        for first in range(0, len(asked), _BATCH):
            batch = asked[first : first + _BATCH]
            answers = yield [self._request(window) for _, window, _ in batch]
            for (chunk, window, verdicts), answer in zip(batch, answers, strict=True):
                fragments = fragments_of(chunk, window, answer, self._verdicts)
                found[chunk] = _Findings(window, verdicts, fragments)
        for chunk in due:
            del self._outdated[chunk]
        gone, self._gone = self._gone, []
        gone += [f for c in found if c in self._findings for f in self._findings[c].fragments]
        self._findings.update(found)
        return gone, [fragment for findings in found.values() for fragment in findings.fragments]

    def _request(self, window: tuple[Stroke, ...]) -> Request:
        for stroke in window:
            if stroke not in self._shapes:
                self._shapes[stroke] = shape_of(stroke).tobytes()
        shapes = array("f", b"".join(map(self._shapes.__getitem__, window)))
        inputs = {
            "shapes": Tensor((len(window), POINTS, 2), shapes),
            "places": Tensor((len(window), 3), places_of(window)),
            "square": self._square,
        }
        return Request(self._network, inputs)
