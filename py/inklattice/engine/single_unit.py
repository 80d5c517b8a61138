"""A pipeline for ink that is one unit, and so needs no segmenter, geometry or language model."""

from __future__ import annotations

import math

from inklattice.engine.pipeline import Line, PathWeights, Pipeline, Recogniser
from inklattice.inference import Steps


class NoBoundaries:
    def boundaries(self, line: Line, start: int) -> Steps[list[float]]:
        yield from ()
        return [0.0] * (len(line.strokes) - start)


class NoGeometry:
    def place(self, line: Line, start: int, end: int) -> None:
        return None

    def unary(self, placement: None, label: str) -> tuple[float, float, float]:
        return 0.0, 0.0, 0.0

    def pair(self, left: None, left_label: str, right: None, right_label: str) -> float:
        return 0.0


def single_unit(recogniser: Recogniser) -> Pipeline:
    """Reads all the ink as one unit, by its shape alone."""
    return Pipeline(
        NoBoundaries(),
        recogniser,
        NoGeometry(),
        contexts={},
        weights=PathWeights({"recognition": (1.0, 0.0)}),
        join_below=0.5,
        split_above=0.5,
        separator="",
        max_candidates=20,
        beam=20,
        beam_margin=math.inf,
        one_line=True,
    )
