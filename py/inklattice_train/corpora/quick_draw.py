"""Raw drawings of Google's Quick, Draw! data set."""

from __future__ import annotations

import json
from collections.abc import Iterator
from pathlib import Path

_MOST_STROKES = 60
_MEASURING_ONE_IN = 10
# These are often drawn with writing on them.
_WITH_WRITING = ("calculator", "stop sign", "passport", "postcard", "calendar", "camouflage")


def quick_draw(clone: Path, *, measuring: bool) -> Iterator[list[list[float]]]:
    """The drawings for training, or the tenth that is kept for measuring."""
    for path in sorted(clone.glob("public/sketches/*.ndjson")):
        lines = path.read_text("utf-8").splitlines() if path.stem not in _WITH_WRITING else ()
        for row in map(json.loads, lines):
            is_kept = int(row["key_id"]) // 1024 % 97 % _MEASURING_ONE_IN == 0
            # Those that the game did not recognise are often a word in place of a drawing.
            if is_kept == measuring and row["recognized"] and len(row["drawing"]) <= _MOST_STROKES:
                yield [[v for p in zip(*s[:2], strict=True) for v in p] for s in row["drawing"]]
