"""The blocks of a reading, as callers and file formats see them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, TypeAlias

Marker: TypeAlias = Literal["bullet", "number", "box", "ticked"]
FigureKind: TypeAlias = Literal["formula", "drawing", "crossed-out"]
BlockKind: TypeAlias = Literal["heading", "paragraph", "list", "table"] | FigureKind


@dataclass(frozen=True)
class ListItem:
    lines: tuple[int, ...]
    level: int  # from 0
    marker: Marker  # a number stays in the text, and the others do not


@dataclass(frozen=True)
class Block:
    """It names lines by their places in the reading's `lines`."""

    kind: BlockKind
    text: str  # its lines, joined by "\n"
    strokes: tuple[int, ...]
    lines: tuple[int, ...] = ()
    items: tuple[ListItem, ...] = ()  # of a list
    rows: tuple[tuple[tuple[int, ...], ...], ...] = ()  # of a table: the lines of each cell
