"""The same printed letters, drawn by other moves: from the bottom up, or the bar before the stem.

Many people print in a way that no school teaches, and the corpora hold few of them. Lengths are in
standard deviations of the word's y, of which a small letter is about two high.
"""

from __future__ import annotations

import numpy as np
from numpy.random import random, uniform

from inklattice_train.common.jit import compiled
from inklattice_train.latin.slurring import Coordinates, Ends, as_path, evenly_spaced

_STEP = 0.2
_WIDEST_LETTER = 4.2  # a wider stroke is joined writing, which everybody draws from the left
_CUSP = -0.55  # the cosine of the gentlest turn at which a pen might as well have been lifted
_TOUCHING = 0.42


@compiled
def redrawn(path: Coordinates, ends: Ends) -> tuple[Coordinates, Ends]:
    """By a writer with random habits."""
    oddity, is_upward = uniform(0.3, 1.0), random() < 0.5
    strokes = [path][:0]
    for stroke, end in enumerate(ends):
        points = path[ends[stroke - 1] if stroke else 0 : end]
        if np.ptp(points[:, 0]) > _WIDEST_LETTER or random() > oddity:
            strokes.append(points)
            continue
        drawn = _by_other_moves(evenly_spaced(points, _STEP), is_upward)
        if strokes and _is_same_letter(strokes[-1], points) and random() < 0.4:
            drawn.append(strokes.pop())
        strokes.extend(drawn)
    return as_path(strokes)


@compiled
def _by_other_moves(points: Coordinates, is_upward: bool) -> list[Coordinates]:
    moves = _moves(points) if random() < 0.6 else [points]
    strokes = moves[:0]
    for move in moves[::-1] if random() < 0.3 else moves:
        sinks = move[-1, 1] > move[0, 1]
        turned = move[::-1].copy() if (sinks if is_upward else random() < 0.5) else move
        if strokes and np.abs(strokes[-1][-1] - turned[0]).sum() < 2 * _TOUCHING:
            turned = np.vstack((strokes.pop(), turned))
        strokes.append(turned)
    return strokes


@compiled
def _moves(points: Coordinates) -> list[Coordinates]:
    """The stretches between cusps, without those that only go over another's ink again."""
    moves, start = [points][:0], 0
    for at in range(3, len(points) - 3):
        before, after = points[at] - points[at - 2], points[at + 2] - points[at]
        lengths = np.sqrt((before**2).sum() * (after**2).sum())
        if at > start + 3 and (before * after).sum() < _CUSP * lengths:
            moves.append(points[start : at + 1])
            start = at
    moves.append(points[start:])
    kept = moves[:1]
    for move in moves[1:]:
        if not _lies_on(move, kept[-1]):
            if _lies_on(kept[-1], move):
                kept.pop()
            kept.append(move)
    return kept


@compiled
def _lies_on(move: Coordinates, other: Coordinates) -> bool:
    off = 0
    for x, y in move:
        off += np.hypot(other[:, 0] - x, other[:, 1] - y).min() > _TOUCHING
    return off <= 1


@compiled
def _is_same_letter(first: Coordinates, second: Coordinates) -> bool:
    """Whether the narrower stroke stands over, under or across the wider."""
    left = max(first[:, 0].min(), second[:, 0].min())
    right = min(first[:, 0].max(), second[:, 0].max())
    narrower = min(np.ptp(first[:, 0]), np.ptp(second[:, 0]))
    return bool(np.ptp(first[:, 0]) < _WIDEST_LETTER and right - left > 0.7 * narrower - 0.3)
