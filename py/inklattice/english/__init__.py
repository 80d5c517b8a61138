"""English, whose unit is the word: whatever stands between spaces, punctuation included."""

from __future__ import annotations

from functools import lru_cache

from inklattice.engine.parts import Parts, PathWeights
from inklattice.english.context import FormContext, WordContext
from inklattice.english.decoder import MOST_CANDIDATES
from inklattice.english.geometry import WordGeometry
from inklattice.english.recogniser import WordRecogniser
from inklattice.english.segmenter import WordSegmenter
from inklattice.english.spelling import Spelling
from inklattice.models import ModelFolder


@lru_cache(maxsize=2)
def language(folder: ModelFolder) -> tuple[Spelling, WordContext]:
    """The large tables, which lines and overlapped writing share."""
    spelling = Spelling(folder)
    return spelling, WordContext(folder, spelling)


def load(folder: ModelFolder) -> Parts:
    spelling, words = language(folder)
    segmenter, recogniser = WordSegmenter(folder), WordRecogniser(folder, spelling)
    search = folder.read_json("weights.json")
    return Parts(
        segmenter,
        recogniser,
        WordGeometry(folder.read_json("geometry.json")),
        contexts={"words": words, "form": FormContext(spelling)},
        weights=PathWeights.from_json(search["weights"]),
        join_below=search["join_below"],
        split_above=search["split_above"],
        separator=" ",
        max_segments=24,  # a long string in print is undecided at nearly every letter
        max_candidates=MOST_CANDIDATES,
        beam=6,
        beam_margin=9.0,
        least_arc_score=-8.0,
        embed=recogniser.embed,
        networks=(segmenter.network, recogniser.network),
    )
