"""Reading order: downwards through each text, and from text to text as they were written."""

from __future__ import annotations

import heapq
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain, pairwise

from inklattice.page.blocks.rows import Row, connect

_OVERWRITTEN = 0.4  # text heights between the middles of two lines, one of which hides the other
_NEAR = 2.0  # times the sum of two text heights


def reading_order(rows: Sequence[Row]) -> list[Row]:
    """Also connects the rows."""
    screens = defaultdict(list)
    restarts = _restarts(rows)
    for row in rows:
        screens[bisect_right(restarts, row.time)].append(row)
    return [row for _, screen in sorted(screens.items()) for row in _ordered(screen)]


def _restarts(rows: Sequence[Row]) -> list[int]:
    """The times at which the writer began to write over earlier lines, as on a wiped screen."""
    lines = sorted(rows, key=lambda row: (row.level, row.id))
    clashes = sorted(
        (max(a.time, b.time), min(a.time, b.time))
        for a, b in pairwise(lines)
        if abs(a.drop_to(b)) < _OVERWRITTEN * min(a.size, b.size) and a.overlap(b) > 3 * a.size
    )
    restarts: list[int] = []
    for newer, older in clashes:
        if not restarts or older >= restarts[-1]:
            restarts.append(newer)
    return restarts


def _ordered(rows: Sequence[Row]) -> list[Row]:
    """A topological sort in which a row comes after all that lie above it."""
    connect(rows)
    for row in rows:
        row.later += [other for other in row.beside if _is_read_across(row, other)]
    blockers = Counter(later for row in rows for later in row.later)
    ready = [(row.time, row.id, row) for row in rows if not blockers[row]]
    heapq.heapify(ready)
    unread = dict.fromkeys(sorted(rows, key=lambda row: (row.level, row.id)))
    ordered: list[Row] = []
    while unread:
        waiting = chain(_successors(ordered[-1]) if ordered else (), _earliest_first(ready))
        free = (row for row in waiting if row in unread and not blockers[row])
        row = next(free, None) or next(iter(unread))  # sloping lines can block each other in a ring
        del unread[row]
        ordered.append(row)
        for later in row.later:
            blockers[later] -= 1
            if not blockers[later]:
                heapq.heappush(ready, (later.time, later.id, later))
    return ordered


def _earliest_first(ready: list[tuple[int, int, Row]]) -> Iterator[Row]:
    while ready:
        yield heapq.heappop(ready)[2]


def _is_read_across(left: Row, right: Row) -> bool:
    """Whether two rows on one level go together, because they do not lie in two columns."""
    if left.left >= right.left:
        return False
    in_columns = _is_in_a_column(left, right), _is_in_a_column(right, left)
    is_near = right.left - left.right < _NEAR * (left.size + right.size)
    return not any(in_columns) or (is_near and not all(in_columns))


def _is_in_a_column(row: Row, beside: Row) -> bool:
    return any(other and other.overlap(beside) < 0 for other in (row.above, row.below))


def _successors(row: Row) -> list[Row]:
    """What may follow at once, the likeliest first."""
    across = sorted((r for r in row.beside if _is_read_across(row, r)), key=lambda r: r.left)
    if (below := row.below) is None:
        return across
    # Lines that were written in turn with those of the next column are read across too.
    in_turn = [
        other
        for other in (*row.beside, *below.beside)
        if row.time < other.time < below.time
        and (other.below is None or other.below.time > below.time)
    ]
    leading = [other for other in below.beside if _is_read_across(other, below)]
    return [*across, *sorted(in_turn, key=lambda other: other.time), *leading, below]
