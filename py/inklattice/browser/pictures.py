"""The worker's method for pictures. `web/src/picture/reading.ts` has its types."""

from __future__ import annotations

from typing import Any

from inklattice.inference import Steps
from inklattice.models import ModelFolder
from inklattice.picture.bitmap import Bitmap
from inklattice.picture.reader import PictureReader


def read_picture(
    language: str, width: int, height: int, data: bytes, writing: str | None = None
) -> Steps[dict[str, Any]]:
    """`data` holds one grey byte a pixel."""
    reader = PictureReader(ModelFolder.open(language), writing)
    reading, strokes = yield from reader.read(Bitmap(width, height, data))
    lines = [
        {
            "vertical": line.vertical,
            "units": [
                {
                    "text": unit.text,
                    "alternatives": unit.alternatives,
                    "strokes": [[round(v, 2) for v in strokes[id].flat()] for id in unit.strokes],
                }
                for unit in line.units
            ],
        }
        for line in reading.lines
    ]
    return {"lines": lines}
