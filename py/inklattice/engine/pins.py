"""Pins: corrections that tie some strokes to a text, whatever is written later."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from inklattice.engine.lattice import Span
from inklattice.ink import Stroke, box_of


class Pin(NamedTuple):
    strokes: tuple[Stroke, ...]  # in writing order; the first says which line shows the text
    text: str


def pins_by_stroke(
    corrections: Iterable[tuple[Iterable[int], str]], strokes: Mapping[int, Stroke]
) -> dict[Stroke, Pin]:
    """Erased strokes drop out of their pin, and a later pin wins a stroke that two claim."""
    pins: dict[Stroke, Pin] = {}
    for ids, text in reversed(list(corrections)):
        present = (strokes[id] for id in sorted(set(ids)) if id in strokes)
        pin = Pin(tuple(stroke for stroke in present if stroke not in pins), text)
        pins.update(dict.fromkeys(pin.strokes, pin))
    return pins


def gather_pinned(
    strokes: Sequence[Stroke], pins: Mapping[Stroke, Pin], overlapped: bool
) -> tuple[Sequence[Stroke], dict[Span, str]]:
    """A line's strokes with those of each pin brought together, and the pinned spans.

    A stroke written later over a pinned unit, such as a forgotten dot, becomes part of it,
    unless the writing is `overlapped` anyway.
    """
    if pins.keys().isdisjoint(strokes):
        return strokes, {}
    groups = {s: list(pins[s].strokes) for s in strokes if s in pins and pins[s].strokes[0] is s}
    boxes = [(box_of(group), group[-1].id, group) for group in groups.values() if not overlapped]
    heads = []
    for stroke in strokes:
        if stroke in groups:
            heads.append(stroke)
        elif stroke not in pins:
            x, y = stroke.box.centre_x, stroke.box.centre_y
            for box, last_id, group in boxes:
                if (
                    stroke.id > last_id
                    and box.left <= x <= box.right
                    and _within_height(y, box.top, box.bottom, stroke)
                ):
                    group.append(stroke)
                    break
            else:
                heads.append(stroke)
    gathered: list[Stroke] = []
    spans = {}
    for head in heads:
        start = len(gathered)
        gathered += groups.get(head, [head])
        if head in groups:
            spans[start, len(gathered)] = pins[head].text
    return gathered, spans


def _within_height(y: float, top: float, bottom: float, stroke: Stroke) -> bool:
    is_dot = stroke.box.height < 0.3 * (bottom - top)
    return top - (bottom - top if is_dot else 0) <= y <= bottom
