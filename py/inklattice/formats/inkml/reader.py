"""Reads InkML as the standard has it, and as Office, OneNote, Wacom and ink corpora write it."""

from __future__ import annotations

from array import array
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from xml.etree.ElementTree import Element

from inklattice.errors import InkError
from inklattice.formats import limits
from inklattice.formats.inkml.context import DEFAULT_CONTEXT, Channel, Context, Definitions
from inklattice.formats.inkml.labels import Group, annotations_of, lines_of
from inklattice.formats.inkml.values import decode_trace
from inklattice.formats.page import Mark, Page, check_finite, interleaved, positive_number

_INK_TAGS = ("trace", "traceGroup", "traceView")
_Place = Sequence[int]  # a view's `from` or `to`: a child of a child ... counted from 1


@dataclass
class _Trace:
    texts: list[str]  # one for each continuation
    context: Context
    points: slice


def read_inkml(root: Element, allowance: limits.Allowance) -> list[Page]:
    """A page for each `<ink>` at or below `root`, or for each of its groups of type `page`."""
    definitions = Definitions(root)
    pages = []
    for ink in _inks(root):
        annotations = annotations_of(ink)
        parts = [part for part in ink if part.tag in _INK_TAGS]
        paged = parts and all(annotations_of(part).get("type") == "page" for part in parts)
        for element in parts if paged else [ink]:
            allowance.page()
            pages.append(_PageReader(definitions, allowance).read(element, annotations))
    return pages


def read_inkml_part(root: Element, allowance: limits.Allowance) -> Page:
    """Ink that is one of several pieces on a page of another document."""
    ink = next(_inks(root), None)
    if ink is None:
        raise InkError("not InkML")
    return _PageReader(Definitions(root), allowance).read(ink, {})


def _inks(element: Element) -> Iterator[Element]:
    if element.tag == "ink":
        yield element
    else:
        for child in element:
            yield from _inks(child)


class _PageReader:
    def __init__(self, definitions: Definitions, allowance: limits.Allowance) -> None:
        self._definitions = definitions
        self._allowance = allowance
        self._traces: list[_Trace] = []
        self._numbers: dict[Element, int] = {}  # of the traces that stand in the page itself
        self._shown: dict[tuple[Element, int, int | None], int] = {}  # of those in <definitions>
        self._unit_mm: float | None = None

    def read(self, element: Element, inherited: dict[str, str]) -> Page:
        context = self._definitions.of(element, DEFAULT_CONTEXT)
        self._collect(element, context)
        group = self._group(element, context)
        top = positive_number(group.annotations.get("top"))
        decoded = []
        for number, trace in enumerate(self._traces):
            try:
                decoded.append(self._mark(trace))
            except InkError as error:
                raise InkError(f"trace {number} {error}") from None
        # A tip that never touches is a channel that the device declares and does not fill.
        switched = any(any(touches) for _, touches in decoded)
        marks: list[Mark] = []
        places = []
        for mark, touches in decoded:
            pieces = list(_touching(mark, touches)) if switched and touches else [mark]
            self._allowance.ink(len(pieces[1:]), 0)
            places.append(range(len(marks), len(marks) + len(pieces)))
            marks += [piece.placed(1.0, down=-top) if top else piece for piece in pieces]
        group = _renumbered(group, places) if switched else group
        about = inherited | group.annotations
        writer, language = about.get("writer", ""), about.get("language", "")
        return Page(marks, lines_of(group), writer, language, self._unit_mm)

    def _collect(self, parent: Element, context: Context) -> None:
        for child in _in_writing_order(parent):
            if child.tag == "traceGroup":
                self._collect(child, self._definitions.of(child, context))
            elif child.tag != "trace":
                context = self._definitions.after(child, context)
            elif _is_ink(child):
                prior = self._definitions.find(child.get("priorRef"), "trace")
                if prior is not None and prior in self._numbers:
                    self._numbers[child] = self._numbers[prior]
                    self._traces[self._numbers[prior]].texts.append(self._counted(child, 0))
                else:
                    self._numbers[child] = self._add(child, context, slice(None))

    def _add(self, trace: Element, context: Context, points: slice) -> int:
        context = self._definitions.of(trace, context)
        self._traces.append(_Trace([self._counted(trace, 1)], context, points))
        return len(self._traces) - 1

    def _counted(self, trace: Element, strokes: int) -> str:
        text = trace.text or ""
        self._allowance.ink(strokes, text.count(",") + 1)
        return text

    def _group(self, element: Element, context: Context) -> Group:
        strokes: list[int] = []
        children = []
        if element.tag == "traceView" and element.get("traceDataRef"):
            strokes += self._viewed(element, context, (), (), 0)
        for child in element:
            if child in self._numbers:
                strokes.append(self._numbers[child])
            elif child.tag in ("traceGroup", "traceView"):
                children.append(self._group(child, self._definitions.of(child, context)))
                strokes += children[-1].strokes
        return Group(annotations_of(element), sorted(set(strokes)), children)

    def _viewed(
        self, element: Element, context: Context, start: _Place, end: _Place, depth: int
    ) -> list[int]:
        """The strokes that a view selects. A trace from `<definitions>` becomes ink here."""
        limits.check_nesting(depth)
        self._allowance.follow(1 + len(element))
        chosen = slice(start[0] - 1 if start else 0, end[0] if end else None)
        if element.tag == "trace":
            if element in self._numbers:
                return [self._numbers[element]]
            key = (element, chosen.start, chosen.stop)
            if key not in self._shown and _is_ink(element):
                self._shown[key] = self._add(element, context, chosen)
            return [self._shown[key]] if key in self._shown else []
        context = self._definitions.of(element, context)
        target = self._definitions.find(element.get("traceDataRef"), *_INK_TAGS)
        if target is not None:
            start, end = _place(element, "from") or start, _place(element, "to") or end
            return self._viewed(target, context, start, end, depth + 1)
        parts = [part for part in element if part.tag in _INK_TAGS][chosen]
        return [
            number
            for part in parts
            for number in self._viewed(
                part,
                context,
                start[1:] if part is parts[0] else (),
                end[1:] if part is parts[-1] else (),
                depth + 1,
            )
        ]

    def _mark(self, trace: _Trace) -> tuple[Mark, list[float]]:
        """With the state of the tip at each point, if the trace gives it."""
        context, channels = trace.context, trace.context.channels
        if "X" not in channels or "Y" not in channels:
            raise InkError("has a format without the channels X and Y")
        names = [name for name in "XYFTS" if name in channels]
        positions = [channels[name].position for name in names]
        decoded = decode_trace(trace.texts, len(channels), positions)
        values = {name: column[trace.points] for name, column in zip(names, decoded, strict=True)}
        if not values["X"]:
            raise InkError("is viewed outside its points")
        points, scale = self._points(values["X"], values["Y"], context)
        for column in (points, values.get("F", ()), values.get("T", ())):
            check_finite(column)
        brush = context.brush
        width = brush.width and brush.width * scale
        if brush.width and brush.width_unit_mm:
            width = self._unit_mm and brush.width * brush.width_unit_mm / self._unit_mm
        pressures = _pressures(values["F"], channels["F"]) if values.get("F") else None
        times = _times(values["T"], channels["T"]) if values.get("T") else None
        return Mark(points, brush.tool, brush.colour, width, pressures, times), values.get("S", [])

    def _points(
        self, xs: list[float], ys: list[float], context: Context
    ) -> tuple[array[float], float]:
        """The points in the page's unit, which is that of its first trace, and their scale."""
        x, y = context.channels["X"], context.channels["Y"]
        if context.transform:
            (a, b, c), (d, e, f) = (_coefficients(row, x, y) for row in context.transform)
            return interleaved(
                [a * u + b * v + c for u, v in zip(xs, ys, strict=True)],
                [d * u + e * v + f for u, v in zip(xs, ys, strict=True)],
            ), abs(a * e - b * d) ** 0.5
        x_mm, y_mm = context.unit_mm("X"), context.unit_mm("Y")
        self._unit_mm = self._unit_mm or x_mm
        x_scale = x_mm / self._unit_mm if x_mm and self._unit_mm else 1.0
        y_scale = x_scale * y_mm / x_mm if x_mm and y_mm else x_scale
        return interleaved(_scaled(xs, x.sign * x_scale), _scaled(ys, y.sign * y_scale)), x_scale


def _touching(mark: Mark, touches: list[float]) -> Iterator[Mark]:
    start = 0
    for down, run in groupby(touches, bool):
        end = start + len(list(run))
        if down:
            yield mark._replace(
                points=mark.points[2 * start : 2 * end],
                pressures=mark.pressures and mark.pressures[start:end],
                times=mark.times and mark.times[start:end],
            )
        start = end


def _renumbered(group: Group, places: list[range]) -> Group:
    strokes = [place for trace in group.strokes for place in places[trace]]
    return Group(group.annotations, strokes, [_renumbered(g, places) for g in group.children])


def _is_ink(trace: Element) -> bool:
    return trace.get("type") != "penUp" and bool((trace.text or "").strip(", \t\r\n"))


def _in_writing_order(parent: Element) -> list[Element]:
    """Office lists a word's traces in an order of its own, but gives their times."""
    children = list(parent)
    traces = [child for child in children if child.tag == "trace"]
    others = children[: len(children) - len(traces)]
    if any(child.tag == "trace" for child in others) or not traces:
        return children
    untimed = sum(trace.get("timeOffset") is None for trace in traces)  # the earliest has none
    if untimed > 1 or len({trace.get("contextRef") for trace in traces}) > 1:
        return children
    try:
        return others + sorted(traces, key=lambda trace: float(trace.get("timeOffset", 0)))
    except ValueError:
        return children


def _place(view: Element, name: str) -> _Place:
    text = view.get(name, "").strip()
    steps = text.split(":", limits.NESTING) if text else []
    if not all(step.isdecimal() and len(step) < 10 and int(step) for step in steps):
        raise InkError(f'a <traceView> has {name}="{text[:40]}", not numbers from 1')
    return [int(step) for step in steps]


def _coefficients(row: list[float], x: Channel, y: Channel) -> tuple[float, float, float]:
    last = max(x.position, y.position)
    if len(row) <= last:
        raise InkError("has a <canvasTransform> with too few columns")
    return row[x.position], row[y.position], row[-1] if len(row) > last + 1 else 0.0


def _scaled(values: list[float], scale: float) -> list[float]:
    return values if scale == 1 else [value * scale for value in values]


def _pressures(values: list[float], channel: Channel) -> array[float] | None:
    span = (channel.highest or max(1.0, *values)) - channel.lowest
    if span <= 0 or not any(values):
        return None
    return array("d", [min(1.0, max(0.0, (value - channel.lowest) / span)) for value in values])


def _times(values: list[float], channel: Channel) -> array[float]:
    return array("d", _scaled(values, 1000 if channel.unit == "s" else 1))
