"""Strokes in the shapes that libraries save as JSON."""

from __future__ import annotations

import math
from array import array
from collections.abc import Iterable, Sequence
from itertools import pairwise
from statistics import median
from typing import Any

from inklattice.errors import InkError
from inklattice.formats.css import css_colour
from inklattice.formats.limits import Allowance
from inklattice.formats.page import Mark, Tool, check_finite, interleaved, positive_number

_COLUMN_KEYS = ("drawing", "ink")  # Quick, Draw! and Google Input Tools
_SAMPLE_KEYS = ("strokes", *_COLUMN_KEYS, "strokeGroups")
_NAMES = (("x", "X"), ("y", "Y"), ("t", "time", "timestamp", "T"), ("p", "pressure", "F"))
_MOST_VALUES = 4  # of a point that is a list
_TELLING_POINTS = 12
_STROKES_TO_JUDGE_BY = 50
_TELLING_STROKES = 8
_TELLING_SHARE = 0.8


def is_sample(fields: Any) -> bool:
    return isinstance(fields, dict) and any(key in fields for key in _SAMPLE_KEYS)


def marks_of(sample: dict[str, Any], allowance: Allowance) -> list[Mark]:
    """A mark for each stroke, even for one without points."""
    key = next(key for key in _SAMPLE_KEYS if key in sample)
    strokes = sample[key]
    if key == "strokeGroups" and _all_are(strokes, dict):  # MyScript
        groups = [group.get("strokes", []) for group in strokes]
        strokes = [each for group in groups for each in group] if _all_are(groups, list) else None
    if not isinstance(strokes, list):
        raise InkError(f'"{key}" must be a list of strokes, each [x0, y0, x1, y1, ...]')
    allowance.ink(len(strokes), 0)
    filled = [stroke for stroke in strokes if stroke]
    if _are_points_of_one_path(filled):
        raise InkError(
            "every stroke is a single point, so these look like the points of one path: "
            "put the points of each stroke in a list of their own"
        )
    in_columns, stride = _are_columns(filled, key in _COLUMN_KEYS), _stride(filled)
    marks = []
    for number, stroke in enumerate(strokes):
        try:
            marks.append(_mark(stroke, in_columns, stride))
        except InkError as error:
            raise InkError(f"stroke {number} {error}") from None
        allowance.ink(0, len(marks[-1].points) // 2)
    return marks


def checked_numbers(values: Any) -> array[float]:
    if not isinstance(values, list) or not set(map(type, values)) <= {int, float}:
        raise InkError("is not a flat list of numbers, [x0, y0, x1, y1, ...], or a list of points")
    try:
        checked = array("d", values)
    except OverflowError:
        raise InkError("holds a number too large to be ink") from None
    check_finite(checked)
    return checked


def looks_upside_down(marks: Iterable[Mark]) -> bool:
    """In every script that is read here, most upright strokes are written from the top down."""
    rising = falling = 0
    for mark in marks:
        box, drop = mark.box(), mark.points[-1] - mark.points[1]
        if abs(drop) > 0.3 * box.longer_side:
            rising += drop < 0
            falling += drop > 0
    return rising >= max(_TELLING_STROKES, _TELLING_SHARE * (rising + falling))


def _all_are(values: Any, *kinds: type) -> bool:
    return isinstance(values, list) and set(map(type, values)) <= set(kinds)


def _are_points_of_one_path(strokes: list[Any]) -> bool:
    if len(strokes) < 2 * _TELLING_POINTS or not all(
        _all_are(stroke, int, float) and len(stroke) in (2, 3) for stroke in strokes
    ):
        return False
    points = [checked_numbers(stroke[:2]) for stroke in strokes[:1000]]
    reach = max(math.dist(points[0], point) for point in points)
    return 0 < median(math.dist(*step) for step in pairwise(points)) < reach / 10


def _are_columns(strokes: list[Any], expected: bool) -> bool:
    """Whether a stroke is `[xs, ys, times]`. Two or three points have that shape too."""
    if not all(_all_are(stroke, list) and 2 <= len(stroke) <= _MOST_VALUES for stroke in strokes):
        return False
    return expected or any(not 2 <= len(stroke[0]) <= _MOST_VALUES for stroke in strokes)


def _stride(strokes: list[Any]) -> int:
    """How many values a point has in flat lists. Taken as pairs, triples jump to and fro."""
    for stride in (3, 4):
        if not all(isinstance(stroke, list) and len(stroke) % stride == 0 for stroke in strokes):
            continue
        try:
            flat = [checked_numbers(stroke[:1200]) for stroke in strokes[:_STROKES_TO_JUDGE_BY]]
        except InkError:
            break
        # Every second point of a zigzag is smooth too, so one of four values must be a pressure.
        credible = stride == 3 or any(
            all(0 <= value <= 1 for stroke in flat for value in stroke[at::4])
            and any(value % 1 for stroke in flat for value in stroke[at::4])
            for at in (2, 3)
        )
        enough = sum(map(len, flat)) >= _TELLING_POINTS * stride
        if credible and enough and 3 * _length(flat, stride) < _length(flat, 2):
            return stride
    return 2


def _length(strokes: Iterable[Sequence[float]], stride: int) -> float:
    paths = (zip(stroke[0::stride], stroke[1::stride], strict=False) for stroke in strokes)
    return sum(math.dist(*step) for path in paths for step in pairwise(path))


def _mark(stroke: Any, in_columns: bool, stride: int) -> Mark:
    if not isinstance(stroke, dict):
        return _from_list(stroke, in_columns, stride)
    if "points" in stroke or "pointers" in stroke:
        mark = _from_list(stroke.get("points", stroke.get("pointers")), False, 2)
    else:
        columns = [next((stroke[n] for n in names if n in stroke), None) for names in _NAMES]
        if not isinstance(columns[0], list):
            raise InkError('has neither "points" nor lists "x" and "y"')
        mark = _from_columns(*columns)
    # signature_pad gives the least and the most that its pen's radius may be.
    radii = [positive_number(str(stroke.get(name))) or 0.0 for name in ("minWidth", "maxWidth")]
    tool: Tool = "eraser" if stroke.get("compositeOperation") == "destination-out" else "pen"
    colour = "white" if tool == "eraser" else stroke.get("penColor", stroke.get("color"))
    width = sum(radii) or positive_number(str(stroke.get("width")))
    return mark._replace(tool=tool, colour=css_colour(colour)[0], width=width)


def _from_list(stroke: Any, in_columns: bool, stride: int) -> Mark:
    if stroke and _all_are(stroke, dict):
        keys = [next((name for name in names if name in stroke[0]), "") for names in _NAMES]
        mark = _from_columns(*([point.get(key) for point in stroke] for key in keys))
        return mark._replace(colour=css_colour(stroke[0].get("color"))[0])
    if stroke and _all_are(stroke, list):
        if not in_columns and not all(2 <= len(point) <= _MOST_VALUES for point in stroke):
            raise InkError("has a point that is not [x, y], with perhaps a time and a pressure")
        columns = stroke if in_columns else list(map(list, zip(*stroke, strict=False)))
    else:
        values = checked_numbers(stroke)
        if len(values) % stride:
            raise InkError(f"has {len(values)} numbers, but x and y come in pairs")
        if stride == 2:
            return Mark(values)
        columns = [stroke[at::stride] for at in range(stride)]
    xs, ys, *others = columns
    pressures = next((c for c in others if _all_are(c, int, float) and c and max(c) <= 1), None)
    return _from_columns(xs, ys, next((c for c in others if c is not pressures), None), pressures)


def _from_columns(xs: Any, ys: Any, times: Any, pressures: Any) -> Mark:
    if not (_all_are(xs, int, float) and _all_are(ys, int, float) and len(xs) == len(ys)):
        raise InkError("has a point without a number for each of x and y")
    times, pressures = (
        checked_numbers(column) if _all_are(column, int, float) and len(column) == len(xs) else None
        for column in (times, pressures)
    )
    timed = times and all(earlier <= later for earlier, later in pairwise(times))
    pressed = pressures and min(pressures) >= 0 and 0 < max(pressures) <= 1
    return Mark(
        interleaved(checked_numbers(xs), checked_numbers(ys)),
        pressures=pressures if pressed else None,
        times=times if timed else None,
    )
