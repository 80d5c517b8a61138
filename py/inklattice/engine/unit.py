"""A recognised unit, as callers see it."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Unit:
    """A word in languages that have spaces, and otherwise a character."""

    text: str
    strokes: tuple[int, ...]
    alternatives: tuple[str, ...]  # best first, `text` included
