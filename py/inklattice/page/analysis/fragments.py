"""Fragments: strokes of one chunk that surely belong together, with their links to other ink."""

from __future__ import annotations

from array import array
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from inklattice.inference import Answer
from inklattice.ink import Box, Stroke
from inklattice.page.analysis.chunks import Chunk
from inklattice.page.analysis.roles import Role

_DRAWING_ABOVE = 0.9  # a probability; below it, the stroke's neighbours in a line have a say
# Links are log-odds in whole steps, so that their sums do not depend on the order of adding.
_STEPS_PER_NAT = 16
_FEW_STROKES = 4
_SURE_LINK, _STRONGEST_LINK = 3.0, 6.0


class Classed(NamedTuple):
    stroke: Stroke
    roles: Sequence[float]  # probabilities, by `Role`
    vertical: float  # the log-odds that it lies in a column
    declared: bool  # whether the user has said what it is


class Fragment:
    def __init__(self, first: Classed, in_line: bool) -> None:
        self.members = [first]
        self.first_id = first.stroke.id
        self.in_line = in_line
        self.links: dict[Stroke, int] = {}  # above zero where they should be in one group


def fragments_of(
    chunk: Chunk, window: Sequence[Stroke], answer: Answer, verdicts: Mapping[Stroke, bool]
) -> list[Fragment]:
    """From the network's answer for `window`. `verdicts` say whether a stroke is text."""
    roles, vertical = answer["roles"].values, answer["vertical"].values
    (_, width), neighbours = answer["neighbours"]
    strengths = answer["links"].values
    if len(window) <= _FEW_STROKES:
        verdicts = {**_lone_text(window, roles), **verdicts}
    walls = [
        stroke.box
        for stroke, rule in zip(window, roles[Role.RULE :: len(Role)], strict=True)
        if rule > _DRAWING_ABOVE and stroke.box.height > 4 * stroke.box.width
    ]
    # The network linked these as parts of a drawing, which says nothing of their line.
    rescued = {
        index
        for index, stroke in enumerate(window if verdicts else ())
        if verdicts.get(stroke) and _is_drawing(roles, index)
    }
    fragments: list[Fragment] = []
    start, to_next = window.index(chunk.strokes[0]), 0.0
    for index, stroke in enumerate(chunk.strokes, start):
        row = slice(index * width, (index + 1) * width)
        links = dict(zip(neighbours[row], strengths[row], strict=True))
        links.pop(index, None)
        for other in links if index in rescued else rescued.intersection(links):
            links[other] = _SURE_LINK * (
                1 if _side_by_side(stroke.box, window[other].box) else -0.3
            )
        own, in_line = (
            roles[index * len(Role) : (index + 1) * len(Role)],
            not _is_drawing(roles, index),
        )
        if (is_text := verdicts.get(stroke)) is not None:
            own, in_line = _certain(Role.TEXT if is_text else Role.DRAWING), is_text
        for other in links if walls and in_line else ():
            if any(_parts(wall, stroke.box, window[other].box) for wall in walls):
                links[other] = -_STRONGEST_LINK
        classed = Classed(stroke, own, vertical[index], is_text is not None)
        if min(to_next, links.get(index - 1, 0)) > _SURE_LINK and fragments[-1].in_line == in_line:
            fragments[-1].members.append(classed)
        else:
            fragments.append(Fragment(classed, in_line))
        to_next, held = links.get(index + 1, 0), fragments[-1].links
        for other, strength in links.items():
            strength = max(-_STRONGEST_LINK, min(strength, _STRONGEST_LINK))
            step = int(_STEPS_PER_NAT * strength)
            held[window[other]] = held.get(window[other], 0) + step
    for fragment in fragments:
        for member in fragment.members:
            fragment.links.pop(member.stroke, None)
    return fragments


def _lone_text(page: Sequence[Stroke], roles: Sequence[float]) -> dict[Stroke, bool]:
    """Alone, a few strokes have no size to tell a ring from an O, so some of them are read."""
    text, formula = (roles[role :: len(Role)] for role in (Role.TEXT, Role.FORMULA))
    likely = [stroke for stroke, chance in zip(page, text, strict=True) if chance > 0.5]
    return dict.fromkeys(likely or (page if max(formula) < 0.5 else ()), True)


def _parts(wall: Box, a: Box, b: Box) -> bool:
    """Whether the wall of a table's cell stands between two strokes."""
    is_between = (a.centre_x < wall.centre_x) != (b.centre_x < wall.centre_x)
    return is_between and wall.top < (a.centre_y + b.centre_y) / 2 < wall.bottom


def _is_drawing(roles: Sequence[float], index: int) -> bool:
    row = index * len(Role)
    return roles[row + Role.DRAWING] + roles[row + Role.RULE] > _DRAWING_ABOVE


def _certain(role: Role) -> array[float]:
    return array("f", [each == role for each in Role])


def _side_by_side(a: Box, b: Box) -> bool:
    height = max(a.height, b.height, min(a.width, b.width))
    apart = max(a.left - b.right, b.left - a.right)
    return abs(a.centre_y - b.centre_y) < 0.8 * height and apart < 3 * height
