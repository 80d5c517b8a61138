"""What every corpus reader gives."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from inklattice.formats.jsonink import sample_fields
from inklattice.formats.page import Page


@dataclass(frozen=True)
class LabelledUnit:
    text: str
    strokes: Sequence[int]


@dataclass(frozen=True)
class Sample:
    text: str
    strokes: Sequence[Sequence[float]]  # each [x0, y0, x1, y1, ...]
    writer: str = ""
    words: Sequence[LabelledUnit] = ()  # or characters, in Japanese and Chinese


def sample_of(page: Page) -> Sample:
    """The page's writing with its label; highlighter is left out."""
    fields = sample_fields(page)
    words = [LabelledUnit(**word) for word in fields.get("words", ())]
    return Sample(page.text, fields["strokes"], page.writer, words)
