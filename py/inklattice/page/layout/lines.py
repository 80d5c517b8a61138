"""Lines of one direction: runs, linked where the writer came back to an earlier line."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from inklattice.ink import Stroke, enclosing
from inklattice.page.elements import Changes, LaidLine, Layout
from inklattice.page.layout.bands import Band, gap_along, is_accent, misfit
from inklattice.page.layout.runs import Run, Runs

_WIDEST_GAP = 12.0  # in text heights; further apart, two runs are columns of a table
_AS_GOOD = 0.25  # a difference in cost that counts for less than the order of writing
_LATER_HOST = 0.7  # the extra cost of joining ink that was not there yet


class Lines(Layout):
    """Every run joins the run that it fits best, if any. A line is a group of joined runs."""

    def __init__(self, vertical: bool, square: bool) -> None:
        self._vertical = vertical
        self._runs = Runs(vertical, square)
        self._hosts: dict[Run, dict[Run, float]] = {}  # run: {a run it may join: the cost}
        self._guests: dict[Run, set[Run]] = {}  # the reverse
        self._groups: dict[Run, list[Run]] = {}

    def edit(self, removed: Collection[Stroke], added: Sequence[Stroke]) -> Changes:
        gone, new = self._runs.edit(removed, added)
        stale = {self._groups[run][0].first_id for run in gone}
        touched = {member for run in gone for member in self._groups[run]}
        for run in gone:
            touched |= self._forget(run)
        for run in new:
            self._meet_neighbours(run)
        for run in new:
            touched |= {run, *self._guests[run]}
        lines = []
        waiting = sorted(touched.difference(gone), key=_first_id)
        done = set(gone)
        while waiting:
            if (run := waiting.pop()) in done:
                continue
            group = self._group_of(run)
            done.update(group)
            if group == self._groups.get(run):
                continue
            for member in group:
                if before := self._groups.get(member):
                    stale.add(before[0].first_id)
                    waiting += before
                self._groups[member] = group
            lines.append(self._laid(group))
        return stale, lines

    def _forget(self, run: Run) -> set[Run]:
        for host in self._hosts.pop(run):
            self._guests[host].discard(run)
        guests = self._guests.pop(run)
        for guest in guests:
            del self._hosts[guest][run]
        del self._groups[run]
        return guests

    def _meet_neighbours(self, run: Run) -> None:
        top, bottom, size = run.box.top, run.box.bottom, run.tail.size
        near = [
            other
            for other in self._hosts
            if other.box.top - bottom <= (reach := 1.5 * (size + other.tail.size))
            and top - other.box.bottom <= reach
        ]
        self._hosts[run], self._guests[run] = {}, set()
        for other in near:
            if link := _link(*sorted((run, other), key=_first_id)):
                guest, host, cost = link
                self._hosts[guest][host] = cost
                self._guests[host].add(guest)

    def _host_of(self, run: Run) -> Run | None:
        costs = self._hosts[run]
        limit = min(costs.values(), default=0.0) + _AS_GOOD
        good = (host for host, cost in costs.items() if cost <= limit)
        # Of hosts that fit about as well, the one written last before the run, or else next.
        return min(
            good,
            key=lambda host: (host.first_id > run.first_id, abs(host.first_id - run.first_id)),
            default=None,
        )

    def _group_of(self, run: Run) -> list[Run]:
        group, waiting = {run}, [run]
        while waiting:
            member = waiting.pop()
            joined = [guest for guest in self._guests[member] if self._host_of(guest) is member]
            for other in [*joined, self._host_of(member)]:
                if other is not None and other not in group:
                    group.add(other)
                    waiting.append(other)
        return sorted(group, key=_first_id)

    def _laid(self, group: list[Run]) -> LaidLine:
        box = enclosing(run.box for run in group)
        main = max(group, key=lambda run: run.box.width)
        level, size = main.head.y_at(box.left), main.head.size
        strokes = tuple([each.stroke for run in group for each in run.moments])
        page_box = box.transposed() if self._vertical else box
        return LaidLine(
            strokes, self._vertical, level, size, page_box, main.first_id, main.head.slope
        )


def _first_id(run: Run) -> int:
    return run.first_id


def _link(earlier: Run, later: Run) -> tuple[Run, Run, float] | None:
    """The guest, the host and the cost, if the two runs can be parts of one line."""
    gap = gap_along(earlier.box, later.box)
    if gap > 3 * _WIDEST_GAP * max(earlier.tail.size, later.tail.size):
        return None
    # The middle of the stretch that they share, or of the gap between them.
    x = (max(earlier.box.left, later.box.left) + min(earlier.box.right, later.box.right)) / 2
    a, b = earlier.band_near(x), later.band_near(x)
    size = max(a.size, b.size)
    if not size or gap > _WIDEST_GAP * size:
        return None
    cost = misfit(a, b, earlier.square, settled=False)
    if cost >= 1 and earlier.square:
        cost = 0.9 if _is_part_of_a_character(earlier, later, a, b) else cost
    if cost >= 1 or _overwrites(earlier, later, size):
        return None
    cost += 0.15 * gap / size
    is_enclosed = later.box.left <= earlier.box.left and earlier.box.right <= later.box.right
    if is_accent(a, b) or (is_enclosed and 3 * len(earlier.moments) < len(later.moments)):
        return earlier, later, cost + _LATER_HOST
    return later, earlier, cost


def _overwrites(earlier: Run, later: Run, size: float) -> bool:
    """Whether several letters' worth of one run lies on the other's ink, not in its gaps."""
    left, right = max(earlier.box.left, later.box.left), min(earlier.box.right, later.box.right)
    if right - left < 3 * size or min(len(earlier.moments), len(later.moments)) < 3:
        return False
    cells = 4 * min(int((right - left) / size), 100)
    step = (right - left) / cells

    def inked(run: Run) -> set[int]:
        return {
            cell
            for each in run.moments
            if each.box.height > 0.3 * size and each.length > 1.1 * each.box.width
            for cell in range(
                int((max(each.box.left, left) - left) / step),
                int((min(each.box.right, right) - left) // step) + 1,
            )
        }

    below, above = inked(earlier), inked(later)
    return len(below & above) > max(0.3 * min(len(below), len(above)), 8)


def _is_part_of_a_character(earlier: Run, later: Run, a: Band, b: Band) -> bool:
    """The top and bottom of a character such as 意 can look like two lines."""
    size = max(a.longest, b.longest, a.size, b.size)
    if min(earlier.box.width, later.box.width) > 2 * size or gap_along(a.box, b.box) > 0.3 * size:
        return False
    lower, taller = sorted((a.box, b.box), key=lambda box: box.height)
    is_within = taller.top < lower.centre_y < taller.bottom and taller.height < 2.5 * size
    return is_within or enclosing((a.box, b.box)).height <= 1.9 * size
