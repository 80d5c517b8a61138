"""Writes InkML with its text: traces in writing order, then lines and units that view them."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal

from inklattice.formats.page import Mark, Page, TextLine, TextUnit, box_around
from inklattice.formats.text import xml_text

_CHANNELS = {
    "X": 'type="decimal"',
    "Y": 'type="decimal"',
    "F": 'type="decimal" min="0" max="1"',
    "T": 'type="decimal" units="ms"',
}
_HIGHLIGHTER = {"transparency": "127", "tip": "rectangle", "rasterOp": "maskPen"}  # as in Office


def write_inkml(pages: Sequence[Page], title: str = "") -> bytes:
    definitions = _Definitions()
    body: list[str] = []
    if len(pages) == 1:
        body += _page(pages[0], "t", definitions)
    else:
        for number, (page, top) in enumerate(zip(pages, _tops(pages), strict=True)):
            body += ["<traceGroup>", *_annotations(type="page", top=str(top or ""))]
            body += [*_page(page, f"p{number}t", definitions, top), "</traceGroup>"]
    parts = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<ink xmlns="http://www.w3.org/2003/InkML">',
        *_annotations(description=title),
        *definitions.lines(),
        *body,
        "</ink>\n",
    ]
    return "\n".join(parts).encode()


class _Definitions:
    """Each distinct context and brush, written once."""

    def __init__(self) -> None:
        self._contexts: dict[tuple[str, float | None], str] = {}
        self._brushes: dict[tuple[str, str], str] = {}

    def context(self, channels: str, unit_mm: float | None) -> str:
        return self._contexts.setdefault((channels, unit_mm), f"context{len(self._contexts)}")

    def brush(self, mark: Mark, unit_mm: float | None) -> str:
        settings = {"color": mark.colour} | (_HIGHLIGHTER if mark.tool == "highlighter" else {})
        properties = [f'name="{name}" value="{value}"' for name, value in settings.items()]
        if mark.width is not None:
            size = f'value="{_number(mark.width * (unit_mm or 1))}"' + ' units="mm"' * bool(unit_mm)
            properties += [f'name="{name}" {size}' for name in ("width", "height")]
        content = "".join(f"<brushProperty {each}/>" for each in properties)
        return self._brushes.setdefault((mark.tool, content), f"{mark.tool}{len(self._brushes)}")

    def lines(self) -> Iterator[str]:
        yield "<definitions>"
        for (channels, unit_mm), name in self._contexts.items():
            yield f'<context xml:id="{name}"><inkSource xml:id="{name}source"><traceFormat>'
            for channel in channels:
                units = ' units="mm"' if unit_mm and channel in "XY" else ""
                yield f'<channel name="{channel}" {_CHANNELS[channel]}{units}/>'
            yield "</traceFormat>"
            if unit_mm:
                resolution = f'name="resolution" value="{_number(1 / unit_mm)}" units="1/mm"'
                yield "<channelProperties>"
                yield from (f'<channelProperty channel="{axis}" {resolution}/>' for axis in "XY")
                yield "</channelProperties>"
            yield "</inkSource></context>"
        for (_, content), name in self._brushes.items():
            yield f'<brush xml:id="{name}">{content}</brush>'
        yield "</definitions>"


def _tops(pages: Sequence[Page]) -> Iterator[int]:
    """InkML has no pages, so each is moved below the one before, for apps that show all ink."""
    free = -math.inf
    for page in pages:
        box = box_around(page.marks)
        top = math.ceil(max(0.0, free - box.top)) if page.marks else 0
        if page.marks:
            free = box.bottom + top + box.longer_side / 8
        yield top


def _page(page: Page, prefix: str, definitions: _Definitions, top: int = 0) -> Iterator[str]:
    yield from _annotations(truth=page.text, language=page.language, writer=page.writer)
    for number, mark in enumerate(page.marks):
        points = mark.placed(1.0, down=top).points if top else mark.points
        given = {"X": points[0::2], "Y": points[1::2], "F": mark.pressures, "T": mark.times}
        columns = {name: map(_number, values) for name, values in given.items() if values}
        context = definitions.context("".join(columns), page.unit_mm)
        brush = definitions.brush(mark, page.unit_mm)
        text = ",".join(map(" ".join, zip(*columns.values(), strict=True)))
        yield (
            f'<trace xml:id="{prefix}{number}" contextRef="#{context}" brushRef="#{brush}">'
            f"{text}</trace>"
        )
    for line in page.lines:
        yield from _line(line, prefix)


def _line(line: TextLine, prefix: str) -> Iterator[str]:
    yield "<traceGroup>"
    yield from _annotations(type="column" if line.vertical else "line", truth=line.text)
    yield from (_unit(unit, prefix) for unit in line.units)
    in_units = {number for unit in line.units for number in unit.strokes}
    yield from _views((number for number in line.strokes if number not in in_units), prefix)
    yield "</traceGroup>"


def _unit(unit: TextUnit, prefix: str) -> str:
    notes = _annotations(truth=unit.text, source="user" if unit.pinned else "")
    return "".join(["<traceGroup>", *notes, *_views(unit.strokes, prefix), "</traceGroup>"])


def _views(strokes: Iterable[int], prefix: str) -> list[str]:
    return [f'<traceView traceDataRef="#{prefix}{number}"/>' for number in strokes]


def _annotations(**texts: str) -> list[str]:
    return [
        f'<annotation type="{kind}">{xml_text(text)}</annotation>'
        for kind, text in texts.items()
        if text
    ]


def _number(value: float) -> str:
    """Fifteen digits, without the exponent that InkML's grammar lacks."""
    text = f"{value:.15g}"
    return f"{Decimal(text):f}" if "e" in text else text
