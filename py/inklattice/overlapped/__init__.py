"""Characters written one after another on the same spot."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from inklattice.engine.pipeline import PathWeights, Pipeline
from inklattice.ink import Box
from inklattice.models import ModelFolder
from inklattice.overlapped.geometry import PadGeometry
from inklattice.overlapped.segmenter import QuickSegmenter
from inklattice.scripts import script_of

MODEL = "pad.json"

_SPLIT_ABOVE = 0.999  # geometry alone is seldom sure here


def load(folder: ModelFolder) -> Pipeline:
    return assemble(folder, folder.read_json(MODEL))


def assemble(folder: ModelFolder, model: dict[str, Any]) -> Pipeline:
    recogniser, network, contexts = script_of(folder).character_models(folder)
    return Pipeline(
        QuickSegmenter(model["layers"]),
        recogniser,
        PadGeometry(model["geometry"]),
        contexts,
        PathWeights.from_json(model["weights"]),
        join_below=model["join_below"],
        split_above=_SPLIT_ABOVE,
        separator="",
        one_line=True,
        networks=[network],
        **folder.description.pad,
    )


def within_pad(pipeline: Pipeline, pad: Box) -> Pipeline:
    """The pipeline for a pad whose edges are known. A hidden pad has no size, and tells nothing."""
    assert isinstance(pipeline.geometry, PadGeometry)
    return (
        replace(pipeline, geometry=pipeline.geometry.within(pad)) if pad.longer_side else pipeline
    )
