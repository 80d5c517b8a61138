"""How well off-strokes are classed, before and after the search (equations 9 to 15)."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from inklattice.page.reader import PageReader
from inklattice_train.corpus import LabelledUnit
from inklattice_train.evaluation.accuracy import share


class SegmentationCounts:
    def __init__(self) -> None:
        self._counts: Counter[str] = Counter()

    def add(self, page: PageReader, units: Sequence[LabelledUnit]) -> None:
        """Count a finished page against the true units. Unlabelled strokes are passed over."""
        unit_of = {stroke: number for number, unit in enumerate(units) for stroke in unit.strokes}
        for (before, _, _), (after, kind, chosen) in pairwise(_strokes_as_read(page)):
            if before in unit_of and after in unit_of:
                names = ["all", "split" if kind == "fixed" else kind, *["chosen"] * chosen]
                self._counts.update(names)
                if unit_of[before] != unit_of[after]:
                    self._counts.update(f"true {name}" for name in names)

    def measures(self) -> dict[str, float | None] | None:
        n = self._counts
        if not n["all"]:
            return None
        precision = share(n["true split"], n["split"])
        recall = share(n["true split"] + n["true undecided"], n["true all"])
        final_precision = share(n["true chosen"], n["chosen"])
        final_recall = share(n["true chosen"], n["true all"])
        return {
            "precision": precision,
            "recall": recall,
            "f_measure": _harmonic_mean(precision, recall),
            "detection_rate": share(n["split"], n["split"] + n["undecided"]),
            "final_precision": final_precision,
            "final_recall": final_recall,
            "final_f_measure": _harmonic_mean(final_precision, final_recall),
        }


def _strokes_as_read(page: PageReader) -> Iterator[tuple[int, str, bool]]:
    """Each stroke's id, the kind of the off-stroke before it, and whether it begins a unit."""
    for line_id in page.layout.order():
        reader = page.readers[line_id]
        starts = {step.arc.start for step in reader.best}
        for position, stroke in enumerate(reader.line.strokes):
            yield stroke.id, reader.kinds[position], position in starts


def _harmonic_mean(a: float | None, b: float | None) -> float | None:
    return None if a is None or b is None else share(2 * a * b, a + b)
