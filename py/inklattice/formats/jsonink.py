"""The corpus format: a JSON object for each sample, with `strokes`, `text`, `words`, `writer`."""

from __future__ import annotations

import json
import re
from array import array
from collections.abc import Sequence
from itertools import accumulate
from typing import Any

from inklattice.errors import InkError
from inklattice.formats import limits
from inklattice.formats.page import Mark, Page, TextLine, TextUnit, check_finite

_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)
_FILLED_LINE = re.compile(r"\S[^\n]*")
_NOT_BRACKETS = bytes(set(range(256)) - set(b"[]{}"))
_DEPTH_CHANGE = {ord("["): 1, ord("{"): 1, ord("]"): -1, ord("}"): -1}
# With `words`, a stroke may bring an object, a list and a few values of its own.
_BRACKETS_PER_STROKE = 4


def read_json(text: str, allowance: limits.Allowance) -> list[Page]:
    """One sample, or one on each line."""
    text = text.replace("\r\n", "\n").replace("\r", "\n").rstrip()
    first = _FILLED_LINE.search(text)
    if not first or first.end() == len(text) or not first[0].rstrip().endswith("}"):
        return [_page(parse_json(text), allowance)]
    limits.check(text.count("\n"), 2 * limits.PAGES, "lines")
    limits.check(text.count(",") // 2, limits.POINTS_PER_FILE, "points")
    pages = []
    for line in _FILLED_LINE.finditer(text):
        try:
            pages.append(_page(parse_json(line[0]), allowance))
        except InkError as error:
            number = text.count("\n", 0, line.start()) + 1
            raise InkError(f"line {number}: {error}") from None
    return pages


def parse_json(text: str) -> Any:
    """Parse one sample, once counting has shown that it is safe to."""
    brackets = text.count("[") + text.count("{")
    if len(text) > limits.MEGABYTE:
        # A look at both ends finds most faults of a large sample without parsing it all.
        _check_nesting(text[: limits.MEGABYTE])
        if not text.rstrip().endswith(("}", "]")):
            raise InkError("cut off: the JSON ends early")
    limits.check(brackets // _BRACKETS_PER_STROKE, limits.STROKES_PER_PAGE, "strokes on a page")
    limits.check(text.count(",") // 2, limits.POINTS_PER_PAGE, "points on a page")
    limits.check(text.count('"') // 16, limits.STROKES_PER_PAGE, "labels on a page")
    if brackets > limits.NESTING:
        _check_nesting(text)
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        content = text.rstrip()
        at_the_end = error.pos >= len(content) - 1 and not error.msg.startswith("Extra")
        if error.msg.startswith("Unterminated") or (at_the_end and not content.endswith("}")):
            raise InkError("cut off: the JSON ends early") from None
        place = f"line {error.lineno}, " if "\n" in text.strip() else ""
        raise InkError(f"not valid JSON: {error.msg} ({place}column {error.colno})") from None
    except ValueError:
        raise InkError("holds a number too large to be ink") from None


def _check_nesting(text: str) -> None:
    brackets = _STRING.sub("", text).encode("ascii", "ignore").translate(None, _NOT_BRACKETS)
    limits.check_nesting(max(accumulate(map(_DEPTH_CHANGE.__getitem__, brackets)), default=0))


def checked_strokes(fields: Any) -> list[list[float]]:
    if not isinstance(fields, dict) or "strokes" not in fields:
        raise InkError('a sample must be a JSON object with "strokes"')
    strokes = fields["strokes"]
    if not isinstance(strokes, list):
        raise InkError('"strokes" must be a list of strokes, each [x0, y0, x1, y1, ...]')
    for number, stroke in enumerate(strokes):
        try:
            check_points(stroke)
        except InkError as error:
            raise InkError(f"stroke {number} {error}") from None
    return strokes


def check_points(stroke: Any) -> None:
    if not isinstance(stroke, list) or not set(map(type, stroke)) <= {int, float}:
        raise InkError("is not a flat list of numbers, [x0, y0, x1, y1, ...]")
    if not stroke:
        raise InkError("has no points")
    if len(stroke) % 2:
        raise InkError(f"has {len(stroke)} numbers, but x and y come in pairs")
    try:
        check_finite(stroke)
    except OverflowError:
        raise InkError("holds a number too large to be ink") from None


def checked_units(words: Any, strokes: Sequence[object]) -> list[tuple[str, list[int]]]:
    try:
        units = [(word["text"], word["strokes"]) for word in words or ()]
        if all(
            isinstance(text, str)
            and isinstance(numbers, list)
            and all(type(number) is int and 0 <= number < len(strokes) for number in numbers)
            for text, numbers in units
        ):
            return units
    except (KeyError, TypeError):
        pass
    raise InkError('each of "words" must have a "text" and the numbers of its "strokes", from 0')


def _page(fields: Any, allowance: limits.Allowance) -> Page:
    strokes = checked_strokes(fields)
    allowance.page()
    allowance.ink(len(strokes), sum(map(len, strokes)) // 2)
    marks = [Mark(array("d", stroke)) for stroke in strokes]
    text = fields.get("text")
    if text is not None and not isinstance(text, str):
        raise InkError('"text" must be a string')
    units = [TextUnit(*unit) for unit in checked_units(fields.get("words"), strokes)]
    lines = [TextLine(text, range(len(marks)), units)] if text else []
    return Page(marks, lines, str(fields.get("writer") or ""))


def sample_fields(page: Page) -> dict[str, Any]:
    """The page as a corpus sample, which has only what a pen wrote, and no colours."""
    numbers = {old: new for new, old in enumerate(page.writing())}
    words = [
        {"text": unit.text, "strokes": [numbers[old] for old in unit.strokes if old in numbers]}
        for line in page.lines
        for unit in line.units
    ]
    labels = {"text": page.text, "writer": page.writer, "words": words}
    strokes = [[int(n) if n == int(n) else n for n in page.marks[old].points] for old in numbers]
    return {name: value for name, value in labels.items() if value} | {"strokes": strokes}


def write_jsonl(pages: Sequence[Page], title: str = "") -> bytes:
    return "".join(
        json.dumps(sample_fields(page), ensure_ascii=False, separators=(",", ":")) + "\n"
        for page in pages
    ).encode("utf-8", "replace")


def write_json(pages: Sequence[Page], title: str = "") -> bytes:
    if len(pages) != 1:
        raise InkError(f"a .json file holds one sample, and this has {len(pages)}: write .jsonl")
    return write_jsonl(pages)
