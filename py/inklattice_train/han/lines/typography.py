"""How large people write small kana, letters and marks, and where on the line they put them."""

from __future__ import annotations

from typing import NamedTuple, TypeAlias

Range: TypeAlias = tuple[float, float]


class MarkHabit(NamedTuple):
    """Ranges in em, wide on purpose: each line draws its own habit from them."""

    size: Range  # the longer side; for small kana, the share of the large form's size
    in_row: Range = (-0.03, 0.08)  # how far the centre lies below the line's
    in_column: Range = (-0.05, 0.05)  # how far it lies to the right
    before: Range = (0.0, 0.0)  # extra room ahead of it
    after: Range = (0.0, 0.0)
    half_width: bool = False  # on squared paper, two may share a square


_ROOM: Range = (0.0, 0.15)
_PAUSE: Range = (0.05, 0.55)

HABITS = {
    "small kana": MarkHabit((0.48, 0.78), (0.05, 0.25), (0.0, 0.25)),
    "comma": MarkHabit((0.13, 0.34), (0.18, 0.45), (0.1, 0.45), _ROOM, _PAUSE),
    "ring": MarkHabit((0.16, 0.38), (0.15, 0.4), (0.1, 0.42), _ROOM, _PAUSE),
    "point": MarkHabit((0.02, 0.1), (0.22, 0.42), (0.0, 0.4), _ROOM, (0.05, 0.3), half_width=True),
    "middle dot": MarkHabit((0.03, 0.14), before=(0.05, 0.3), after=(0.05, 0.3)),
    "dash": MarkHabit((0.45, 0.95), (-0.06, 0.06)),
    "hyphen": MarkHabit((0.22, 0.5), half_width=True),
    "opening corner": MarkHabit((0.35, 0.75), (-0.3, -0.08), (0.08, 0.3), before=(0.0, 0.4)),
    "closing corner": MarkHabit((0.35, 0.75), (0.08, 0.3), (-0.3, -0.08), after=(0.0, 0.4)),
    "opening bracket": MarkHabit((0.65, 1.05), before=(0.0, 0.4)),
    "closing bracket": MarkHabit((0.65, 1.05), after=(0.0, 0.4)),
    "quote": MarkHabit((0.15, 0.34), (-0.45, -0.22), (0.1, 0.4), _ROOM, _ROOM),
    "colon": MarkHabit((0.28, 0.58), (0.0, 0.22), (0.0, 0.3), _ROOM, _PAUSE),
    "short letter": MarkHabit((0.33, 0.58), (0.04, 0.22), half_width=True),
    "tall letter": MarkHabit((0.55, 0.88), half_width=True),
    "hanging letter": MarkHabit((0.55, 0.88), (0.12, 0.38), half_width=True),
    "operator": MarkHabit((0.35, 0.65), half_width=True),
    "exclamation": MarkHabit((0.6, 0.95), before=_ROOM, after=_PAUSE),
    "digit": MarkHabit((0.52, 0.9), half_width=True),
    "capital": MarkHabit((0.58, 0.92), half_width=True),
    "symbol": MarkHabit((0.55, 0.9), half_width=True),
}
