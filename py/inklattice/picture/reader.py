"""From a grey picture to its text and its strokes."""

from __future__ import annotations

import time
from collections.abc import Sequence
from operator import itemgetter
from typing import NamedTuple

from inklattice.blocks import Block
from inklattice.engine.unit import Unit
from inklattice.errors import InkError
from inklattice.inference import Steps
from inklattice.ink import Box, Stroke
from inklattice.languages import describe, language_codes, require_choice
from inklattice.models import ModelFolder
from inklattice.page.reading import ALTERNATIVES, TextLine
from inklattice.picture import skeleton
from inklattice.picture.bitmap import Bitmap, box_of_runs
from inklattice.picture.character import CharacterReader
from inklattice.picture.cleaning import clean
from inklattice.picture.frame import Ink
from inklattice.picture.polyline import as_strokes
from inklattice.picture.recovery import ENCODER
from inklattice.picture.splitting import find_lines
from inklattice.pipelines import WRITINGS, load_pipeline
from inklattice.replay import Reading, Timing

_WORKING_PIXELS = 500_000
_WORKING_SIDE = 2400
_MOST_STROKES = 1500
_WIDEST_CHARACTER = 1.45  # the ratio of its sides, when the caller leaves the writing open


class PictureReading(NamedTuple):
    reading: Reading
    strokes: Sequence[Stroke]  # by id, in pixels of the picture at its `working_size`


def picture_languages() -> list[str]:
    """The shipped languages whose script has the models that recover strokes."""
    return [code for code in language_codes() if ModelFolder(code).path(ENCODER).exists()]


def working_size(width: int, height: int) -> tuple[int, int]:
    fitting = (_WORKING_PIXELS / (width * height)) ** 0.5
    scale = min(1, fitting, _WORKING_SIDE / max(width, height))
    return max(1, int(width * scale)), max(1, int(height * scale))


class PictureReader:
    def __init__(self, folder: ModelFolder, writing: str | None) -> None:
        """Without `writing`, ink that is about square is one character."""
        require_choice("writing", writing or "lines", WRITINGS)
        if not folder.path(ENCODER).exists():
            able = " and ".join(f"{describe(c).english_name} ({c})" for c in picture_languages())
            raise InkError(f"pictures are read in {able}, not in {folder.language}")
        if writing == "overlapped":
            raise InkError("a picture is read as one character or as lines, not as overlapped")
        self._folder = folder
        self._writing = writing
        self._characters = CharacterReader(folder)
        if writing == "lines":
            load_pipeline(folder)  # now, so that the reading is timed without it
        self.networks = self._characters.networks

    def read(self, picture: Bitmap) -> Steps[PictureReading]:
        began, cpu_began = time.perf_counter(), time.process_time()
        ink = clean(_shrunk(picture))
        if self._writing == "character" or (self._writing is None and _is_one_character(ink)):
            ranked, strokes = yield from self._read_character(ink)
        else:
            ranked, strokes = yield from self._read_lines(ink)
        texts = tuple("\n".join(line.text for line in lines) for lines in ranked)
        timing = Timing(
            final_ms=1000 * (time.perf_counter() - began),
            cpu_ms=1000 * (time.process_time() - cpu_began),
        )
        lines, numbers = tuple(ranked[0]), tuple(stroke.id for stroke in strokes)
        blocks = (Block("paragraph", texts[0], numbers, tuple(range(len(lines)))),) if lines else ()
        return PictureReading(Reading(texts[0], texts, lines, timing, blocks), strokes)

    def _read_character(self, ink: Ink) -> Steps[tuple[list[list[TextLine]], list[Stroke]]]:
        candidates, paths = yield from self._characters.read(ink)
        labels = tuple(candidate.label for candidate in candidates[:ALTERNATIVES])
        units = [Unit(label, tuple(range(len(paths))), labels) for label in labels]
        return [[TextLine(unit.text, (unit,), False)] for unit in units], list(as_strokes(paths))

    def _read_lines(self, ink: Ink) -> Steps[tuple[list[list[TextLine]], list[Stroke]]]:
        from inklattice.picture.lines import read_line

        paths = skeleton.trace(ink)
        if len(paths) > _MOST_STROKES:
            raise InkError("the picture is too busy to read: crop it to a few lines")
        pipeline = load_pipeline(self._folder)
        strokes: list[Stroke] = []
        ranked: list[tuple[float, list[TextLine]]] = [(0.0, [])]
        for traced in find_lines(paths):
            readings, found = yield from read_line(
                traced, ink, pipeline, self._characters, len(strokes)
            )
            strokes += found
            distinct = {line.text: (score, line) for score, line in reversed(readings)}.values()
            longer = [
                (a + b, [*lines, line]) for a, lines in ranked for b, line in reversed(distinct)
            ]
            ranked = sorted(longer, key=itemgetter(0), reverse=True)[:ALTERNATIVES]
        return [lines for _, lines in ranked], strokes


def _shrunk(picture: Bitmap) -> Bitmap:
    width, height, pixels = picture
    if min(width, height) < 1 or len(pixels) != width * height:
        raise InkError(f"the picture is broken: {len(pixels)} pixels for {width} x {height}")
    size = working_size(width, height)
    return (
        picture if size == (width, height) else picture.resampled(Box(0, 0, width, height), *size)
    )


def _is_one_character(ink: Ink) -> bool:
    box = box_of_runs(ink.mask().runs())
    is_square = box.longer_side <= _WIDEST_CHARACTER * min(box.width, box.height)
    return is_square and len(find_lines(skeleton.trace(ink))) == 1
