"""Labelled ink, as training and evaluation see it."""

from __future__ import annotations

import json
import lzma
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path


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


def read_corpus(path: Path) -> Iterator[Sample]:
    with (lzma.open if path.suffix == ".xz" else open)(path, "rt", encoding="utf-8") as lines:
        for line in lines:
            fields = json.loads(line)
            words = [LabelledUnit(w["text"], w["strokes"]) for w in fields.get("words") or ()]
            yield Sample(fields["text"], fields["strokes"], fields.get("writer", ""), words)
