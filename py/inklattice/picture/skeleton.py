"""The baseline: thins the ink to lines, and joins those into strokes by plain geometry."""

from __future__ import annotations

import math
from collections import defaultdict
from dataclasses import dataclass
from itertools import combinations

from inklattice.picture.bitmap import Mask, Path, Point
from inklattice.picture.frame import Ink
from inklattice.picture.polyline import length, simplified

_STRAIGHT_ENOUGH = 0.72  # the cosine of the sharpest bend that a stroke makes at a junction


@dataclass(eq=False)
class _Branch:
    """A line between two nodes, which are stroke tips or junctions."""

    path: Path
    nodes: list[int]


def trace(ink: Ink) -> list[Path]:
    """Lines along the middle of the ink, in no particular order or direction."""
    mask = ink.mask()
    branches = _branches(thinned(mask))
    branches = _without_spurs(branches, ink.pen_width)
    paths = _joined(_with_crossings_merged(branches, ink.pen_width), ink.pen_width)
    return [simplified(_smoothed(path), 0.5) for path in paths]


def thinned(mask: Mask) -> Mask:
    """Guo and Hall's thinning, on all pixels at once."""
    bits, stride = mask.bits, mask.stride
    while True:
        before = bits
        for side in range(2):
            n, s, w, e = bits << stride, bits >> stride, bits << 1, bits >> 1
            nw, ne, sw, se = n << 1, n >> 1, s << 1, s >> 1
            one_piece, several = _at_least(
                ~n & (ne | e), ~e & (se | s), ~s & (sw | w), ~w & (nw | n)
            )
            pairs = (nw | n, ne | e, se | s, sw | w), (n | ne, e | se, s | sw, w | nw)
            no_tip = _at_least(*pairs[0])[1] & _at_least(*pairs[1])[1]
            inside = -1
            for pair in (*pairs[0], *pairs[1]):
                inside &= pair
            far_side = (n | ne | ~se) & e if side else (s | sw | ~nw) & w
            bits &= ~(one_piece & ~several & no_tip & ~inside & ~far_side)
        if bits == before:
            return mask.with_bits(bits)


def _at_least(a: int, b: int, c: int, d: int) -> tuple[int, int]:
    """The bits that are set in at least one, and in at least two, of four numbers."""
    return a | b | c | d, (a | b) & (c | d) | a & b | c & d


def _branches(skeleton: Mask) -> list[_Branch]:
    stride = skeleton.stride
    pixels = {y * stride + x for y, left, right in skeleton.runs() for x in range(left, right)}
    links: dict[int, list[int]] = {}
    for at in sorted(pixels):
        links[at] = [at + step for step in (1, -1, stride, -stride) if at + step in pixels]
        # A diagonal link beside two straight ones would make a triangle, and a false junction.
        links[at] += [
            at + x + y
            for x in (1, -1)
            for y in (stride, -stride)
            if at + x + y in pixels and at + x not in pixels and at + y not in pixels
        ]
    nodes = {at for at, linked in links.items() if len(linked) != 2}
    walks = [[at] for at, linked in links.items() if not linked]
    # Whatever remains once the nodes are done is a ring.
    for start in [*sorted(nodes), *links]:
        while links[start]:
            walk = [start]
            while links[walk[-1]] and (len(walk) == 1 or walk[-1] not in nodes):
                following = links[walk[-1]].pop()
                links[following].remove(walk[-1])
                walk.append(following)
            walks.append(walk)
    return [
        _Branch([(at % stride + 0.5, at // stride + 0.5) for at in walk], [walk[0], walk[-1]])
        for walk in walks
    ]


def _ends_by_node(branches: list[_Branch]) -> dict[int, list[tuple[_Branch, int]]]:
    ends = defaultdict(list)
    for branch in branches:
        for side, node in enumerate(branch.nodes):
            ends[node].append((branch, side))
    return ends


def _without_spurs(branches: list[_Branch], pen_width: float) -> list[_Branch]:
    """Thinning leaves a short twig at every bump in a stroke's outline."""
    degree = {node: len(ends) for node, ends in _ends_by_node(branches).items()}
    spurs = set()
    for branch in sorted(branches, key=lambda branch: len(branch.path)):
        tip, root = sorted(branch.nodes, key=degree.__getitem__)
        if degree[tip] == 1 and degree[root] > 2 and length(branch.path) < 0.75 * pen_width:
            degree[root] -= 1
            spurs.add(branch)
    return [branch for branch in branches if branch not in spurs]


def _with_crossings_merged(branches: list[_Branch], pen_width: float) -> list[_Branch]:
    """Where two strokes cross, thinning makes two junctions with a short bridge between."""
    ends = _ends_by_node(branches)
    bridges = set()
    for branch in sorted(branches, key=lambda branch: len(branch.path)):
        kept, merged = branch.nodes
        degrees = sorted([len(ends[kept]), len(ends[merged])])
        longest = 1.1 * pen_width if degrees[1] == 3 else 2
        if degrees[0] > 2 and length(branch.path) <= longest:
            bridges.add(branch)
            joint = ends.pop(merged) + (ends.pop(kept) if kept != merged else [])
            ends[kept] = [end for end in joint if end[0] is not branch]
            for other, side in ends[kept]:
                other.nodes[side] = kept
    return [branch for branch in branches if branch not in bridges]


def _joined(branches: list[_Branch], pen_width: float) -> list[Path]:
    """Continue through each junction along the straightest ways."""
    partner: dict[tuple[_Branch, int], tuple[_Branch, int]] = {}
    junctions = set()
    for node, ends in _ends_by_node(branches).items():
        if len(ends) > 2:
            junctions.add(node)
        headings = {end: _heading(*end, pen_width) for end in ends}
        bends = {pair: _dot(headings[pair[0]], headings[pair[1]]) for pair in combinations(ends, 2)}
        for one, other in sorted(bends, key=bends.__getitem__):
            free = one not in partner and other not in partner
            if free and (len(ends) == 2 or bends[one, other] < -_STRAIGHT_ENOUGH):
                partner[one], partner[other] = other, one

    paths, done = [], set()
    every_end = [(branch, side) for branch in branches for side in range(2)]
    for first in sorted(every_end, key=partner.__contains__):
        path: Path = []
        end: tuple[_Branch, int] | None = first
        while end is not None and end[0] not in done:
            branch, side = end
            done.add(branch)
            piece = branch.path[::-1] if side else branch.path
            end = partner.get((branch, 1 - side))
            # Thinning bends a line towards whatever meets it, so go straight across a junction.
            skip = min(round(pen_width / 2), (len(piece) - 1) // 2)
            head = skip if path and branch.nodes[side] in junctions else 0
            tail = skip if end and branch.nodes[1 - side] in junctions else 0
            path += piece[head : len(piece) - tail]
        if path:
            paths.append(path)
    return paths


def _heading(branch: _Branch, side: int, pen_width: float) -> Point:
    """The direction in which a branch leaves its node."""
    path = branch.path[::-1] if side else branch.path
    far = min(len(path) - 1, round(2.5 * pen_width) + 3)
    near = min(far // 3, round(pen_width / 2))
    dx, dy = path[far][0] - path[near][0], path[far][1] - path[near][1]
    size = math.hypot(dx, dy) or 1.0
    return dx / size, dy / size


def _dot(one: Point, other: Point) -> float:
    return one[0] * other[0] + one[1] * other[1]


def _smoothed(path: Path) -> Path:
    for _ in range(3 if len(path) > 2 else 0):
        inner = [
            ((x0 + 2 * x1 + x2) / 4, (y0 + 2 * y1 + y2) / 4)
            for (x0, y0), (x1, y1), (x2, y2) in zip(path, path[1:], path[2:], strict=False)
        ]
        path = [path[0], *inner, path[-1]]
    return path
