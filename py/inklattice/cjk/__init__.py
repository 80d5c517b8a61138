"""The parts that read Japanese and Chinese lines."""

from __future__ import annotations

from dataclasses import replace

from inklattice import context
from inklattice.characters import CharacterRecogniser
from inklattice.cjk.geometry import CharacterGeometry
from inklattice.cjk.lookalikes import LookalikeRecogniser
from inklattice.cjk.punctuation import MarkWidths
from inklattice.cjk.segmenter import OffStrokeSegmenter
from inklattice.cjk.shortlist import Shortlist
from inklattice.engine.parts import Parts, PathWeights
from inklattice.errors import ModelError
from inklattice.models import ModelFolder

SEGMENTER_FILE = "segmenter.onnx"
GEOMETRY_FILE = "geometry.bin"
WEIGHTS_FILE = "path-weights.json"


def load(folder: ModelFolder) -> Parts:
    fitted = folder.read_json(WEIGHTS_FILE)
    try:
        weights = PathWeights.from_json(fitted["weights"])
        join_below, split_above = float(fitted["join_below"]), float(fitted["split_above"])
    except (KeyError, TypeError, ValueError, AttributeError) as error:
        raise ModelError(
            f"{folder.path(WEIGHTS_FILE)}: damaged ({error!r}); reinstall it"
        ) from None
    parts = unweighted(folder)
    return replace(parts, weights=weights, join_below=join_below, split_above=split_above)


def unweighted(folder: ModelFolder) -> Parts:
    """The parts as the fitting of weights and thresholds starts from them."""

    characters = CharacterRecogniser(folder)
    contexts = context.load(folder)
    shortlist = Shortlist(characters, contexts["characters"], folder.language)
    segmenter = OffStrokeSegmenter(folder.network(SEGMENTER_FILE))
    return Parts(
        segmenter=segmenter,
        recogniser=LookalikeRecogniser(shortlist, folder.language),
        geometry=CharacterGeometry(*folder.read_tables(GEOMETRY_FILE)),
        contexts={**contexts, "mark widths": MarkWidths()},
        weights=PathWeights({}),
        join_below=0.003,
        split_above=0.999,
        separator="",
        max_segments=7,
        # Running Chinese script leaves more to the language model, which is also the cheaper one.
        max_candidates=8 if folder.language == "ja" else 18,
        beam=6,
        beam_margin=9.0,
        label_margin=12.0,
        least_arc_score=-9.0,
        columns=folder.language == "ja",
        embed=characters.embed,
        networks=(segmenter.network, characters.network),
    )
