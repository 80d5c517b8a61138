"""Characters written one after another on the same spot."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from inklattice.engine.parts import Context, Parts, PathWeights, Recogniser
from inklattice.ink import Box
from inklattice.models import ModelFolder
from inklattice.overlapped.geometry import PadGeometry
from inklattice.overlapped.segmenter import QuickSegmenter

MODEL = "pad.json"

_SPLIT_ABOVE = 0.999  # geometry alone is seldom sure here
_MOST_SEGMENTS = {"en": 4, "ja": 12, "zh": 10}
_MOST_CANDIDATES = {"en": 12, "ja": 8, "zh": 18}
_BEAM = {"en": 16, "ja": 10, "zh": 6}


def load(folder: ModelFolder) -> Parts:
    return assemble(folder, folder.read_json(MODEL))


def assemble(folder: ModelFolder, model: dict[str, Any]) -> Parts:
    recogniser, network, contexts = _language_parts(folder)
    return Parts(
        QuickSegmenter(model["layers"]),
        recogniser,
        PadGeometry(model["geometry"]),
        contexts,
        PathWeights.from_json(model["weights"]),
        join_below=model["join_below"],
        split_above=_SPLIT_ABOVE,
        separator="",
        max_segments=_MOST_SEGMENTS[folder.language],
        max_candidates=_MOST_CANDIDATES[folder.language],
        beam=_BEAM[folder.language],
        least_arc_score=-9.0,
        one_line=True,
        networks=[network],
    )


def within_pad(parts: Parts, pad: Box) -> Parts:
    """The parts for a pad whose edges are known. A hidden pad has no size, and tells nothing."""
    assert isinstance(parts.geometry, PadGeometry)
    return replace(parts, geometry=parts.geometry.within(pad)) if pad.longer_side else parts


def _language_parts(folder: ModelFolder) -> tuple[Recogniser, str, dict[str, Context]]:
    if folder.language == "en":
        from inklattice.english.letters import LetterContext, LetterRecogniser

        letters = LetterRecogniser(folder)
        return letters, letters.network, {"letters": LetterContext(folder)}
    from inklattice import cjk
    from inklattice.characters import CharacterRecogniser

    rows = cjk.load(folder)
    return rows.recogniser, CharacterRecogniser(folder).network, dict(rows.contexts)
