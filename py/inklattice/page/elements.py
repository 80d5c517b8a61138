"""What a page is laid out into: lines of text, and figures, which are all other ink."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Literal, NamedTuple, TypeAlias

from inklattice.blocks import FigureKind, Marker
from inklattice.inference import Steps
from inklattice.ink import Box, Stroke, box_of

# "declared" is for what the user has called text, and where no network was asked.
Certainty: TypeAlias = Literal["doubtful", "sure", "declared"]


class LaidLine(NamedTuple):
    strokes: tuple[Stroke, ...]  # its text, in writing order
    vertical: bool
    level: float  # across the writing direction, at the start of the line: y, or x for a column
    size: float  # the height of the writing
    box: Box
    begun: int  # the id of one of its strokes, which says when most of it was written
    slope: float = 0.0
    extent: Box | None = None  # with its marks and formulas, where it may have some
    marks: tuple[Stroke, ...] = ()  # bullets, tick boxes and underlines
    marker: Marker | None = None  # if it begins an item of a list
    underlined: bool = False
    certainty: Certainty = "declared"  # that it is text

    @property
    def id(self) -> int:
        return self.strokes[0].id

    def reads_like(self, other: LaidLine | None) -> bool:
        return other is not None and self[:2] == other[:2] and self.certainty == other.certainty


class Figure(NamedTuple):
    kind: FigureKind
    strokes: tuple[Stroke, ...]  # in writing order
    box: Box
    ruled: bool  # whether it looks like the rules of a table

    @classmethod
    def of(cls, kind: FigureKind, strokes: Iterable[Stroke], ruled: bool = False) -> Figure:
        ordered = tuple(sorted(strokes, key=lambda stroke: stroke.id))
        return cls(kind, ordered, box_of(ordered), ruled)


# The ids of the lines that have gone or changed, and the lines in their place.
Changes: TypeAlias = tuple[set[int], list[LaidLine]]


class Layout:
    """Keeps a page's lines up to date. The defaults are for one that takes all ink for text."""

    def edit(self, removed: Collection[Stroke], added: Sequence[Stroke]) -> Changes:
        """What can be said without a network."""
        raise NotImplementedError

    def overrule(self, verdicts: Mapping[Stroke, bool]) -> None:
        """Replace the user's say on which strokes are text."""

    def analyse(self, thorough: bool) -> Steps[Changes | None]:
        """The rest, if any. Unless `thorough`, it may put off what later strokes could change."""
        yield from ()
        return None

    def figures(self) -> list[Figure]:
        return []
