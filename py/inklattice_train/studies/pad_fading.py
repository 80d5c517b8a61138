"""Measures the two thresholds of the quick segmenter, and the rule of `web/src/pad/fading.ts`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from inklattice.ink import Stroke, box_of
from inklattice.overlapped.segmenter import LOOK_AHEAD, QuickSegmenter
from inklattice_train.han.lines.lines import LabelledLine
from inklattice_train.overlapped.thresholds import probabilities

_COVERED_SHARE = 0.5


class Grouping(NamedTuple):
    whole_characters: float  # in one group, at the display threshold
    characters_begun: float  # that start a new group there
    characters_kept: float  # none of whose strokes disappears while it is being written
    pure_groups: float  # within one character, at the pre-segmentation threshold


def first_visible(strokes: Sequence[Stroke], begins: Sequence[bool]) -> Iterator[int]:
    """After each stroke, the first one that still shows."""
    previous = current = 0
    for index, begins_group in enumerate(begins):
        if index and begins_group:
            if previous == current or _covers(strokes[current:index], strokes[previous:current]):
                previous = current
            current = index
        yield previous


def _covers(later: Sequence[Stroke], earlier: Sequence[Stroke]) -> bool:
    a, b = box_of(later), box_of(earlier)
    across = min(a.right, b.right) - max(a.left, b.left)
    down = min(a.bottom, b.bottom) - max(a.top, b.top)
    return across >= _COVERED_SHARE * min(a.width, b.width) and down >= _COVERED_SHARE * min(
        a.height, b.height
    )


def measure_grouping(
    lines: Sequence[LabelledLine],
    segmenter: QuickSegmenter,
    display_above: float,
    join_below: float,
) -> Grouping:
    characters = whole = begun = kept = groups = pure = 0
    for line, _, spans in lines:
        begins = [p > display_above for p in probabilities(segmenter, line.strokes, 0)]
        visible = list(first_visible(line.strokes, begins))
        characters += len(spans)
        for start, end in spans:
            whole += not any(begins[start + 1 : end])
            begun += begins[start] and start > 0
            kept += visible[end - 1] <= start
        seen = probabilities(segmenter, line.strokes, LOOK_AHEAD)
        cuts = [i for i, p in enumerate(seen) if p >= join_below] + [len(seen)]
        groups += len(cuts) - 1
        pure += sum(not any(a < start < b for start, _ in spans) for a, b in pairwise(cuts))
    later_characters = max(characters - len(lines), 1)
    return Grouping(whole / characters, begun / later_characters, kept / characters, pure / groups)
