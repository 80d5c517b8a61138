"""Chooses the two thresholds of the pad's quick segmenter."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from inklattice.ink import Stroke
from inklattice.overlapped.segmenter import LOOK_AHEAD, QuickSegmenter, window
from inklattice_train.han.lines.lines import LabelledLine

# Shares aimed at on hands that the segmenter has not seen.
_WHOLE_CHARACTERS = 0.968
_LOST_BOUNDARIES = 0.002


def probabilities(segmenter: QuickSegmenter, strokes: Sequence[Stroke], ahead: int) -> list[float]:
    """That each stroke begins a character, when `ahead` later strokes are known."""
    later = range(1, len(strokes))
    return [1.0, *(segmenter.probability(*window(strokes, i, ahead)) for i in later)]


def thresholds(lines: Sequence[LabelledLine], layers: Sequence[dict[str, Any]]) -> dict[str, float]:
    """`display_above` leaves most characters whole, and `join_below` loses few true boundaries."""
    segmenter = QuickSegmenter(layers)
    peaks, boundaries = [], []
    for line, _, spans in lines:
        at_pen_up = probabilities(segmenter, line.strokes, ahead=0)
        peaks += [max(at_pen_up[start + 1 : end], default=0.0) for start, end in spans]
        later = probabilities(segmenter, line.strokes, LOOK_AHEAD)
        boundaries += [later[start] for start, _ in spans[1:]]
    return {
        "display_above": round(max(float(np.quantile(peaks, _WHOLE_CHARACTERS)), 0.5), 4),
        "join_below": round(float(np.quantile(boundaries, _LOST_BOUNDARIES)), 5),
    }
