"""The notebook's own sample ink, with every character written on the same spot."""

import json

from inklattice_build.tools import ROOT


def piled(language, size=130, left=60, top=40):
    """The sample's text, and each of its characters' strokes on a quarter-pixel grid."""
    sample = json.loads((ROOT / f"models/{language}/sample.json").read_text("utf-8"))
    units = [unit["strokes"] for unit in sample["units"]]
    ys = [y for strokes in units for stroke in strokes for y in stroke[1::2]]
    scale, corner = size / (max(ys) - min(ys)), (left, top)
    origin = (0, min(ys))
    return sample["text"], [
        [
            [round(4 * (corner[i % 2] + scale * (v - origin[i % 2]))) / 4 for i, v in enumerate(s)]
            for s in strokes
        ]
        for strokes in units
    ]
