"""Reads finished ink from start to end, and times it."""

from __future__ import annotations

import time
from collections.abc import Sequence
from dataclasses import dataclass, replace

from inklattice.blocks import Block
from inklattice.engine.pipeline import Pipeline
from inklattice.engine.settings import Settings
from inklattice.inference import Steps
from inklattice.ink import Stroke
from inklattice.page.reader import PageReader
from inklattice.page.reading import (
    ALTERNATIVES,
    TextLine,
    join_lines,
    public_blocks,
    whole_readings,
)


@dataclass(frozen=True)
class Timing:
    """In milliseconds, without the loading of models."""

    steps_ms: tuple[float, ...] = ()  # the wait after each stroke; none in batch mode
    final_ms: float = 0.0  # from the last stroke to the result
    cpu_ms: float = 0.0  # processor time for the whole sample


@dataclass(frozen=True)
class Reading:
    text: str  # the lines, joined by "\n"
    alternatives: tuple[str, ...]  # whole readings, best first, `text` included
    lines: tuple[TextLine, ...]
    timing: Timing
    blocks: tuple[Block, ...] = ()  # in reading order; every stroke is in exactly one


def reading_of(page: PageReader, timing: Timing, alternatives: int = ALTERNATIVES) -> Reading:
    readings = whole_readings(page, alternatives)
    texts = tuple(dict.fromkeys(join_lines(lines.values()) for lines in readings))
    best = readings[0]
    return Reading(texts[0], texts, tuple(best.values()), timing, public_blocks(page, best))


def replay(page: PageReader, strokes: Sequence[Stroke]) -> Steps[Reading]:
    """Give an empty page the strokes: one at a time, unless its settings are those of a batch."""
    cpu_began = time.process_time()
    last_stroke_at = time.perf_counter()
    steps_ms = []
    if page.settings.window is None:
        page.edit(add=strokes)
    else:
        for stroke in strokes:
            last_stroke_at = time.perf_counter()
            page.edit(add=[stroke])
            yield from page.step()
            steps_ms.append(1000 * (time.perf_counter() - last_stroke_at))
    yield from page.finish()
    reading = reading_of(page, Timing())
    final_ms = 1000 * (time.perf_counter() - last_stroke_at)
    timing = Timing(tuple(steps_ms), final_ms, 1000 * (time.process_time() - cpu_began))
    return replace(reading, timing=timing)


def read_strokes(
    strokes: Sequence[Stroke], pipeline: Pipeline, settings: Settings
) -> Steps[Reading]:
    return replay(PageReader(pipeline, settings), strokes)
