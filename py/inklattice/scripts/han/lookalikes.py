"""Adds the labels that a character's shape alone cannot rule out.

The character recogniser sees ink without its size, place or direction of writing. Whatever
differs only in those must reach the lattice, for geometry and context to choose.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from operator import attrgetter
from typing import NamedTuple

from inklattice.engine.pipeline import Candidate, Line, Pattern, Recogniser, Writer
from inklattice.inference import Steps
from inklattice.ink import Stroke, box_of
from inklattice.languages import Language
from inklattice.scripts.han.kinds import TURNED_IN_COLUMNS
from inklattice.scripts.han.punctuation import NARROW_IN_NUMBERS, wide_forms

_TWINS_EVERYWHERE = "。0Oo〇 1lI cC sS vV wW xX zZ pP uU kK"
# Twins have the same shape, and cousins nearly. A language lists its own in its options.
_TWIN_COST, _COUSIN_COST = 0.3, 2.5

# Blown up to a character's size, a quick dot, tick or ring may look like anything.
_SMALL_MARK_SCORE = -4.0
_SMALL, _SIZE_REACH = 0.6, 12  # a share of the longest of so many strokes before
_UNTURNED_COST = 2.0  # for a dash or bracket that lies in a column as it would in a row
_MOST_CANDIDATES = 24


class _View(NamedTuple):
    turned: bool = False  # it may be a dash or a bracket that a column has turned
    small: bool = False  # it may be a mark


class LookalikeRecogniser:
    def __init__(self, recogniser: Recogniser, language: Language) -> None:
        self._recogniser = recogniser
        self._small_marks = language.marks.get("small", "")
        self._wide = wide_forms(language)
        self._relatives: dict[str, dict[str, float]] = defaultdict(dict)
        twins = f"{_TWINS_EVERYWHERE} {language.options.get('twins', '')}"
        cousins = language.options.get("cousins", "")
        for families, cost in ((cousins, _COUSIN_COST), (twins, _TWIN_COST)):
            for family in families.split():
                for label in family:
                    self._relatives[label].update(dict.fromkeys(family, cost))
        self._narrow = {self._wide.get(mark, mark): mark for mark in NARROW_IN_NUMBERS}

    def view(self, line: Line, start: int, end: int) -> _View | None:
        # Only earlier strokes count, so that a view stays the same while the line grows.
        earlier = line.strokes[max(0, start - _SIZE_REACH) : start]
        if end - start > 2:
            return None
        longest = max([stroke.box.longer_side for stroke in earlier], default=0.0)
        small = box_of(line.strokes[start:end]).longer_side < _SMALL * longest
        return _View(turned=line.vertical and end - start == 1, small=small)

    def recognise(
        self, patterns: Sequence[Pattern], writer: Writer
    ) -> Steps[list[list[Candidate]]]:
        views = [p.view if isinstance(p.view, _View) else _View() for p in patterns]
        upright = [Pattern(pattern.strokes) for pattern in patterns]
        turned = [
            Pattern(tuple(map(_turned_back, pattern.strokes)))
            for pattern, view in zip(patterns, views, strict=True)
            if view.turned
        ]
        found = yield from self._recogniser.recognise(upright + turned, writer)
        found_turned = iter(found[len(patterns) :])
        results = []
        for view, candidates in zip(views, found, strict=False):
            offers = list(self._with_relatives(candidates))
            if view.turned:
                offers = _in_column(offers, self._with_relatives(next(found_turned)))
            if view.small:
                offers += [Candidate(mark, _SMALL_MARK_SCORE) for mark in self._small_marks]
            results.append(self._best_of(offers))
        return results

    def _with_relatives(self, candidates: Iterable[Candidate]) -> Iterator[Candidate]:
        for found, score in candidates:
            label = self._wide.get(found, found)
            yield Candidate(label, score)
            for relative, cost in self._relatives.get(label, {}).items():
                yield Candidate(relative, score - cost)

    def _best_of(self, offers: list[Candidate]) -> list[Candidate]:
        scores: dict[str, float] = {}
        for label, score in sorted(offers, key=attrgetter("score"), reverse=True):
            scores.setdefault(label, score)
            if label in self._narrow:
                scores.setdefault(self._narrow[label], score)
        return [Candidate(*scored) for scored in scores.items()][:_MOST_CANDIDATES]


def _turned_back(stroke: Stroke) -> Stroke:
    return Stroke(stroke.id, stroke.ys, [-x for x in stroke.xs])


def _in_column(upright: Iterable[Candidate], turned: Iterable[Candidate]) -> list[Candidate]:
    return [
        Candidate(label, score - _UNTURNED_COST * (label in TURNED_IN_COLUMNS))
        for label, score in upright
    ] + [candidate for candidate in turned if candidate.label in TURNED_IN_COLUMNS]
