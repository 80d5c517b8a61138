"""Whether what was read in a line is likely to be text, or junk."""

from __future__ import annotations

from inklattice.engine.line_reader import LineReader
from inklattice.engine.pipeline import Pipeline
from inklattice.page.elements import LaidLine

_DOUBT = 1.2  # nats a character, asked beyond the usual where the page network was not sure
_ONE_CHARACTER = 3  # units, which is as many as a character that we do not know may fall into


def margin(reader: LineReader, pipeline: Pipeline) -> float:
    """How far the recogniser's score lies above the least that is legible, for each character."""
    characters = sum(len(step.option.label) for step in reader.best) or 1
    return (
        sum(step.option.recognition for step in reader.best) / characters - pipeline.legible_above
    )


def is_poor(line: LaidLine, reader: LineReader, pipeline: Pipeline) -> bool:
    if any(step.arc.pinned for step in reader.best):
        return False
    return margin(reader, pipeline) < (
        _DOUBT if line.certainty == "doubtful" or _is_marks(reader) else 0
    )


def is_junk(line: LaidLine, reader: LineReader, pipeline: Pipeline) -> bool:
    """A word or a character that is surely text gets its best reading, however poor."""
    if line.certainty == "doubtful":
        return is_poor(line, reader, pipeline) or (_is_marks(reader) and len(line.strokes) < 4)
    is_short = len(reader.best) <= _ONE_CHARACTER
    return line.certainty == "sure" and not is_short and is_poor(line, reader, pipeline)


def _is_marks(reader: LineReader) -> bool:
    return not any(c.isalnum() for step in reader.best for c in step.option.label)
