"""Reads one row or column of a picture through the engine's lattice.

A first search reads the traced lines by shape alone, and settles where the characters are. Only
those are worth recovering; a second search then reads them with both recognisers.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

from inklattice.engine.lattice import build_lattice
from inklattice.engine.pipeline import Candidate, Line, Pattern, Pipeline, Recogniser, Writer
from inklattice.engine.search import Path as LatticePath
from inklattice.engine.search import Search
from inklattice.engine.unit import Unit
from inklattice.inference import Steps
from inklattice.ink import Box, Stroke, enclosing
from inklattice.page.reading import ALTERNATIVES, TextLine
from inklattice.picture import order
from inklattice.picture.bitmap import Path
from inklattice.picture.character import CharacterReader
from inklattice.picture.fit import drawn_on
from inklattice.picture.frame import Ink
from inklattice.picture.polyline import as_strokes, box_of_path, path_of
from inklattice.picture.splitting import GapSegmenter, TracedLine
from inklattice.scripts.han.lookalikes import LookalikeRecogniser
from inklattice.scripts.han.recogniser import CharacterRecogniser

_MOST_PIECES = 7  # in one character
_PATHS = 3 * ALTERNATIVES  # several may spell the same text


def read_line(
    traced: TracedLine, ink: Ink, pipeline: Pipeline, characters: CharacterReader, first_id: int
) -> Steps[tuple[list[tuple[float, TextLine]], list[Stroke]]]:
    """The line's readings with their scores, best first, and its recovered strokes."""
    language = characters.folder.description
    by_shape = replace(
        pipeline,
        segmenter=GapSegmenter(traced.em),
        recogniser=LookalikeRecogniser(_ByShape(characters.recogniser), language),
        join_below=0.01,
        split_above=0.99,
        max_segments=_MOST_PIECES,
    )
    arcs = yield from build_lattice(Line(as_strokes(traced.paths), traced.vertical), by_shape)
    (best,) = Search(by_shape).best_paths(arcs)

    strokes: list[Stroke] = []
    known = {}
    for step in best.steps:
        own, left, top = _cut_out(ink, traced.paths[step.arc.start : step.arc.end])
        candidates, paths = yield from characters.read(own)
        moved = ([(x + left, y + top) for x, y in path] for path in paths)
        character = as_strokes(moved, first_id + len(strokes))
        known[character[0]] = candidates
        strokes += character
    settled = _Settled(known, characters.recogniser)
    by_both = replace(
        by_shape, segmenter=settled, recogniser=LookalikeRecogniser(settled, language)
    )
    line = Line(strokes, traced.vertical)
    search = Search(by_both)
    ranked = search.best_paths((yield from build_lattice(line, by_both)), _PATHS)
    return [(path.score, _text_line(line, path, search)) for path in ranked], strokes


def _text_line(line: Line, path: LatticePath, search: Search) -> TextLine:
    units = [
        Unit(
            step.option.label,
            tuple(stroke.id for stroke in line.strokes[step.arc.start : step.arc.end]),
            search.alternatives(step, ALTERNATIVES),
        )
        for step in path.steps
    ]
    return TextLine("".join(path.labels), tuple(units), line.vertical)


def _cut_out(ink: Ink, paths: list[Path]) -> tuple[Ink, int, int]:
    """The ink under `paths` without that of their neighbours, and its left and top."""
    reach = round(0.75 * ink.pen_width) + 2
    box = enclosing(map(box_of_path, paths))
    left, top = max(0, int(box.left) - reach), max(0, int(box.top) - reach)
    right = min(ink.darkness.width, int(box.right) + reach + 1)
    bottom = min(ink.darkness.height, int(box.bottom) + reach + 1)
    part = ink._replace(darkness=ink.darkness.cropped(Box(left, top, right, bottom)))
    own = drawn_on(part.mask(), [[(x - left, y - top) for x, y in path] for path in paths])
    # The lines themselves are added, so that a sliver of a cut stroke is never left without ink.
    darkness = part.darkness.within(own.grown(reach))
    pixels = bytes(map(max, darkness.pixels, own.bitmap().pixels))
    return part._replace(darkness=darkness._replace(pixels=pixels)), left, top


class _Unviewed:
    def view(self, line: Line, start: int, end: int) -> None:
        return None


class _ByShape(_Unviewed):
    """The offline recogniser, on lines put in an order that keeps the way between them short."""

    def __init__(self, recogniser: CharacterRecogniser) -> None:
        self._recogniser = recogniser

    def recognise(
        self, patterns: Sequence[Pattern], writer: Writer
    ) -> Steps[list[list[Candidate]]]:
        ordered = [order.as_written(list(map(path_of, pattern.strokes))) for pattern in patterns]
        found = yield from self._recogniser.read(list(map(as_strokes, ordered)), shape_only=True)
        return [recognition.candidates for recognition in found]


class _Settled(_Unviewed):
    """The segmenter and recogniser of characters that are already read, by their first strokes."""

    def __init__(self, known: Mapping[Stroke, list[Candidate]], online: Recogniser) -> None:
        self._known = known
        self._online = online

    def boundaries(self, line: Line, start: int) -> Steps[list[float]]:
        yield from ()
        return [float(stroke in self._known) for stroke in line.strokes[start:]]

    def recognise(
        self, patterns: Sequence[Pattern], writer: Writer
    ) -> Steps[list[list[Candidate]]]:
        # In a column, single strokes are also tried turned on their side.
        turned = [pattern for pattern in patterns if pattern.strokes[0] not in self._known]
        found = iter((yield from self._online.recognise(turned, writer)) if turned else ())
        return [self._known.get(pattern.strokes[0]) or next(found) for pattern in patterns]
