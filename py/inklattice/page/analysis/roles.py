"""What a stroke can be."""

from __future__ import annotations

from enum import IntEnum


class Role(IntEnum):
    """The classes of the page network, in the order of its output."""

    TEXT = 0
    FORMULA = 1
    CROSSED_OUT = 2  # writing that has been struck out
    STRIKE = 3  # what strikes it out
    NUMBER = 4  # the "1." of a list, which is text too
    BULLET = 5
    BOX = 6  # a tick box
    TICK = 7
    UNDERLINE = 8
    RULE = 9  # of a table
    DRAWING = 10


# Strokes with these roles are part of a line. The others form drawings.
IN_A_LINE = frozenset(Role) - {Role.RULE, Role.DRAWING}
