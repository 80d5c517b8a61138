"""Erases the lines of ruled and squared paper, and keeps the strokes that cross them."""

from __future__ import annotations

import re
from statistics import median
from typing import NamedTuple

from inklattice.picture.bitmap import Bitmap

_STEEPEST = 0.12
_SAMPLES = 24  # columns at which a line is looked for
_MOST_GAPS = 2
_SMALLEST_RULED = 48  # pixels
_MARKED = re.compile(b"\xff+")


class _Rule(NamedTuple):
    """A straight line from the left edge of the picture to the right."""

    left_y: float
    right_y: float
    thickness: float
    darkness: float


def without_rules(darkness: Bitmap, floor: float, ink_level: float) -> Bitmap:
    """`floor` is the faintest darkness that is not grain."""
    if min(darkness.width, darkness.height) < _SMALLEST_RULED:
        return darkness
    # Both ways are searched before either is erased, which would leave gaps in the other.
    across = _find_rules(darkness, floor, ink_level)
    down = _find_rules(darkness.transposed(), floor, ink_level)
    if across:
        darkness = _erase(darkness, across, floor, ink_level)
    if down:
        darkness = _erase(darkness.transposed(), down, floor, ink_level).transposed()
    return darkness


def _find_rules(darkness: Bitmap, floor: float, ink_level: float) -> list[_Rule]:
    width, height = darkness.width, darkness.height
    shares = [(1 + index * (width - 3) // (_SAMPLES - 1)) / width for index in range(_SAMPLES)]
    columns = [darkness.pixels[round(share * width) :: width] for share in shares]
    marking = _above(floor)
    marked = [column.translate(marking) for column in columns]
    slack = 1 + width // 400  # paper is never quite flat
    thickest = max(4, min(width, height) / 30)

    def middles(sample: int) -> list[float]:
        spans = (match.span() for match in _MARKED.finditer(marked[sample]))
        return [(top + bottom) / 2 for top, bottom in spans if bottom - top <= thickest][:200]

    def follow(left_y: float, right_y: float) -> _Rule | None:
        thicknesses, levels, gaps = [], [], 0
        for share, column, marks in zip(shares, columns, marked, strict=True):
            y = int(left_y + (right_y - left_y) * share)
            if not 0 <= y < height:
                continue  # a slanting rule may leave by the top or the bottom
            hit = marks.find(255, max(0, y - slack), y + slack + 1)
            if hit < 0:
                if (gaps := gaps + 1) > _MOST_GAPS or share in (shares[0], shares[-1]):
                    return None
                continue
            top, bottom = _span(marks, hit)
            thicknesses.append(bottom - top)
            levels.append(max(column[top:bottom]))
        if len(levels) < _SAMPLES / 4 or median(thicknesses) > thickest:
            return None
        return _Rule(left_y, right_y, sorted(thicknesses)[len(levels) // 3], median(levels))

    rules: list[_Rule] = []
    # Writing may hide a rule at any one column, and a slanting rule may reach only one side.
    for first, second in ((0, -1), (2, -3), (0, _SAMPLES // 3), (-1 - _SAMPLES // 3, -1)):
        apart = shares[second] - shares[first]
        ends = middles(second)
        for start in middles(first):
            for end in sorted(ends, key=lambda end: abs(end - start)):
                rise = (end - start) / apart
                if abs(rise) > _STEEPEST * width:
                    break
                left_y = start - rise * shares[first]
                if any(_coincide(rule, left_y, left_y + rise, shares[first]) for rule in rules):
                    break
                if rule := follow(left_y, left_y + rise):
                    rules.append(rule)
                    break
    # In a tight crop a straight stroke also runs from edge to edge, but it is as dark as the ink.
    if any(rule.darkness > 0.75 * ink_level for rule in rules) and _is_tight(darkness, ink_level):
        return [rule for rule in rules if rule.darkness <= 0.75 * ink_level]
    return rules


def _is_tight(darkness: Bitmap, ink_level: float) -> bool:
    """Whether what touches the picture's edges looks like the tips of a few strokes."""
    pixels, width = darkness.pixels, darkness.width
    marking = _above(ink_level / 2)
    inset = 1 + min(width, darkness.height) // 40
    rows = darkness.rows()
    edges = [
        pixels[inset::width],
        pixels[width - 1 - inset :: width],
        rows[inset],
        rows[-1 - inset],
    ]
    left, right, top, bottom = (len(_MARKED.findall(edge.translate(marking))) for edge in edges)
    return min(left, right, top, bottom) > 0 and max(min(left, right), min(top, bottom)) < 3


def _above(floor: float) -> bytes:
    return bytes(255 * (level > floor) for level in range(256))


def _coincide(rule: _Rule, left_y: float, right_y: float, share: float) -> bool:
    apart = (rule.left_y - left_y) * (1 - share) + (rule.right_y - right_y) * share
    return abs(apart) <= rule.thickness + 1


def _span(marks: bytes, inside: int) -> tuple[int, int]:
    bottom = marks.find(0, inside)
    return marks.rfind(0, 0, inside) + 1, len(marks) if bottom < 0 else bottom


def _erase(darkness: Bitmap, rules: list[_Rule], floor: float, ink_level: float) -> Bitmap:
    columns = [bytearray(column) for column in darkness.transposed().rows()]
    marking = _above(floor)
    slack = 1 + darkness.width // 400
    for x, column in enumerate(columns):
        marks = bytes(column.translate(marking))
        for rule in rules:
            y = int(rule.left_y + (rule.right_y - rule.left_y) * x / darkness.width)
            if y < -slack or (hit := marks.find(255, max(0, y - slack), y + slack + 1)) < 0:
                continue
            top, bottom = _span(marks, hit)
            # Ink that runs along a paler rule is told from it by its darkness.
            if bottom - top <= rule.thickness + 2:
                if max(column[top:bottom]) < 1.3 * rule.darkness + floor:
                    top, bottom = max(0, top - 1), min(len(column), bottom + 1)
                    column[top:bottom] = bytes(bottom - top)
            elif rule.darkness < 0.6 * ink_level:
                reach = int(rule.thickness / 2) + slack
                for at in range(max(top, y - reach), min(bottom, y + reach + 1)):
                    if column[at] < 1.2 * rule.darkness:
                        column[at] = 0
    return Bitmap(darkness.height, darkness.width, b"".join(columns)).transposed()
