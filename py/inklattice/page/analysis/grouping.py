"""Groups fragments into lines and drawings, by correlation clustering.

Two clusters merge while the links between them add up to more than zero, the strongest pair first
(greedy additive edge contraction). So one wrong link does not join two lines.
"""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import TypeAlias

from inklattice.ink import Stroke
from inklattice.page.analysis.fragments import Fragment

Group: TypeAlias = tuple[Fragment, ...]  # in writing order
_Weights: TypeAlias = dict[Fragment, dict[Fragment, int]]


class Grouping:
    """An edit clusters again only what positive links connect with it."""

    def __init__(self) -> None:
        self._fragment_of: dict[Stroke, Fragment] = {}
        self._linked_from: dict[Stroke, set[Fragment]] = defaultdict(set)
        self._components: dict[Fragment, list[Group]] = {}  # members share the one list

    def edit(
        self, gone: Sequence[Fragment], new: Sequence[Fragment]
    ) -> tuple[list[Group], list[Group]]:
        """Returns the groups that have gone and those that are new."""
        old: list[Group] = []
        waiting = list(new)

        def dissolve(fragment: Fragment) -> None:
            for group in self._components.get(fragment, ()):
                old.append(group)
                waiting.extend(group)
                for member in group:
                    del self._components[member]

        for fragment in gone:
            dissolve(fragment)
            self._forget(fragment)
        for fragment in new:
            self._fragment_of.update((member.stroke, fragment) for member in fragment.members)
            for stroke in fragment.links:
                self._linked_from[stroke].add(fragment)
        groups: list[Group] = []
        done = set(gone)
        while waiting:
            weights: _Weights = {}
            frontier = [waiting.pop()]
            while frontier:
                if (fragment := frontier.pop()) not in done:
                    done.add(fragment)
                    dissolve(fragment)
                    weights[fragment] = self._weights(fragment)
                    frontier += [other for other, weight in weights[fragment].items() if weight > 0]
            component = _contracted(weights)
            self._components.update(dict.fromkeys(weights, component))
            groups += component
        unchanged = set(old).intersection(groups)
        return [g for g in old if g not in unchanged], [g for g in groups if g not in unchanged]

    def _forget(self, fragment: Fragment) -> None:
        for member in fragment.members:
            del self._fragment_of[member.stroke]
        for stroke in fragment.links:
            self._linked_from[stroke].remove(fragment)
            if not self._linked_from[stroke]:
                del self._linked_from[stroke]

    def _weights(self, fragment: Fragment) -> dict[Fragment, int]:
        weights: dict[Fragment, int] = defaultdict(int)
        for stroke, weight in fragment.links.items():
            if other := self._fragment_of.get(stroke):
                weights[other] += weight
        for stroke, *_ in fragment.members:
            for other in self._linked_from.get(stroke, ()):
                weights[other] += other.links[stroke]
        return {other: w for other, w in weights.items() if other.in_line == fragment.in_line}


def _contracted(weights: Mapping[Fragment, Mapping[Fragment, int]]) -> list[Group]:
    clusters = {fragment.first_id: [fragment] for fragment in weights}
    between = {
        fragment.first_id: {other.first_id: w for other, w in row.items() if other in weights}
        for fragment, row in weights.items()
    }
    pairs = [(-w, a, b) for a, row in between.items() for b, w in row.items() if a < b and w > 0]
    heapq.heapify(pairs)
    while pairs:
        cost, a, b = heapq.heappop(pairs)
        if a not in clusters or between[a].get(b) != -cost:
            continue
        clusters[a] += clusters.pop(b)
        for other, weight in between.pop(b).items():
            del between[other][b]
            if other != a:
                total = between[a][other] = between[other][a] = between[a].get(other, 0) + weight
                if total > 0:
                    heapq.heappush(pairs, (-total, min(a, other), max(a, other)))
    return [tuple(sorted(members, key=lambda f: f.first_id)) for members in clusters.values()]
