"""The lines and figures of a page, as the network finds them."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence

from inklattice.inference import Steps
from inklattice.ink import Stroke, box_of, enclosing
from inklattice.page.analysis.classifier import StrokeClassifier
from inklattice.page.analysis.contents import Contents, contents_of
from inklattice.page.analysis.grouping import Group, Grouping
from inklattice.page.elements import Changes, Figure, LaidLine, Layout
from inklattice.page.layout.bands import Moments

# So many strokes that plainly continue a line are taken for text before the network is asked.
_MOST_ASSUMED, _MOST_ASSUMED_IF_SQUARE = 24, 48
# Other strokes wait for it until there are so many, or they are as long as a word.
_MOST_UNSEEN = 3
_WORD_SHAPE = 2.0  # width over height
_RECENT, _RECENT_IF_SQUARE = 6, 16  # strokes that show where a line ends


class AnalysedLayout(Layout):
    """After a thorough `analyse`, it depends on the ink alone and not on the edits behind it."""

    def __init__(self, network: str, square: bool) -> None:
        self._square = square
        self._most_assumed = _MOST_ASSUMED_IF_SQUARE if square else _MOST_ASSUMED
        self._classifier = StrokeClassifier(network, square)
        self._grouping = Grouping()
        self._contents: dict[Group, list[Contents]] = {}
        self._moments: dict[bool, dict[Stroke, Moments]] = {False: {}, True: {}}
        # The edits that the classifier has not been told of.
        self._removed: set[Stroke] = set()
        self._added: set[Stroke] = set()
        self._unseen: list[Stroke] = []  # those of the added that are in no line yet
        self._is_due = False
        self._newest: Stroke | None = None
        self._found: LaidLine | None = None  # the line of the newest stroke that was analysed
        self._assumed: LaidLine | None = None  # the same, with the strokes since

    def edit(self, removed: Collection[Stroke], added: Sequence[Stroke]) -> Changes:
        for stroke in removed:
            (self._added.remove if stroke in self._added else self._removed.add)(stroke)
            for known in self._moments.values():
                known.pop(stroke, None)
        for stroke in added:
            (self._removed.remove if stroke in self._removed else self._added.add)(stroke)
            self._newest = stroke
        line = self._assumed or self._found
        self._is_due |= bool(removed) or len(added) != 1
        if not self._is_due and not self._unseen and line and self._goes_on(line, added[0]):
            box = enclosing((line.box, added[0].box))
            self._assumed = line._replace(strokes=(*line.strokes, added[0]), box=box)
            self._is_due = len(self._added) >= self._most_assumed
            return {line.id}, [self._assumed]
        if not self._is_due:
            self._unseen += added
            box = box_of(self._unseen)
            self._is_due = len(self._unseen) >= _MOST_UNSEEN or box.width > _WORD_SHAPE * box.height
        return set(), []

    def overrule(self, verdicts: Mapping[Stroke, bool]) -> None:
        self._classifier.overrule(verdicts)

    def analyse(self, thorough: bool) -> Steps[Changes | None]:
        if not (self._is_due or (thorough and (self._added or not self._classifier.is_current))):
            return None
        self._classifier.edit(self._removed, self._added)
        self._removed, self._added, self._is_due = set(), set(), True
        gone, new = self._grouping.edit(*(yield from self._classifier.update(thorough)))
        stale = {line.id for group in gone for line, _ in self._contents.pop(group) if line}
        self._contents.update({g: contents_of(g, self._square, self._measure) for g in new})
        lines = [line for group in new for line, _ in self._contents[group] if line]
        if self._found and self._found.id not in stale:
            stale.add(self._found.id)
            lines.append(self._found)
        self._found = next((line for line in lines if line.strokes[-1] is self._newest), None)
        self._assumed, self._unseen, self._is_due = None, [], False
        return stale, lines

    def figures(self) -> list[Figure]:
        return [f for parts in self._contents.values() for _, figures in parts for f in figures]

    def _measure(self, stroke: Stroke, vertical: bool) -> Moments:
        known = self._moments[vertical]
        if stroke not in known:
            known[stroke] = Moments.of(stroke, vertical)
        return known[stroke]

    def _goes_on(self, line: LaidLine, stroke: Stroke) -> bool:
        recent = _RECENT_IF_SQUARE if self._square else _RECENT
        end, box, size = box_of(line.strokes[-recent:]), stroke.box, line.size
        if line.vertical:
            end, box = end.transposed(), box.transposed()
        return (
            len(line.strokes) >= 3
            and stroke.id > line.strokes[-1].id
            and box.height < 2.5 * size
            and end.top - 0.5 * size < box.centre_y < end.bottom + 0.3 * size
            and end.right - 3 * size < box.left < end.right + 2 * size
        )
