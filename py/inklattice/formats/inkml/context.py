"""What gives a trace's numbers their meaning: trace formats, ink sources, brushes, transforms."""

from __future__ import annotations

import re
from typing import NamedTuple
from xml.etree.ElementTree import Element

from inklattice.errors import InkError
from inklattice.formats import limits
from inklattice.formats.page import BLACK, Tool, positive_number

HIMETRIC_MM = 0.01
_MILLIMETRES = {
    "m": 1000.0,
    "cm": 10.0,
    "mm": 1.0,
    "in": 25.4,
    "pt": 25.4 / 72,
    "pc": 25.4 / 6,
    "px": 25.4 / 96,
    "himetric": HIMETRIC_MM,
}
_COLOUR = re.compile(r"#?((?:[0-9a-f]{3}){1,2})")
_MOST_CHANNELS = 100


class Channel(NamedTuple):
    position: int
    sign: int = 1
    unit: str = ""
    lowest: float = 0.0
    highest: float | None = None


class Brush(NamedTuple):
    colour: str = BLACK
    width: float | None = None
    width_unit_mm: float | None = None  # None: the width is in the trace's own unit
    translucent: bool = False
    rectangular: bool = False
    masking: bool = False
    erasing: bool = False

    @property
    def tool(self) -> Tool:
        if self.erasing:
            return "eraser"
        return "highlighter" if self.masking or (self.translucent and self.rectangular) else "pen"


Affine = tuple[list[float], list[float]]  # the rows that give x and y from all the channels


class Context(NamedTuple):
    channels: dict[str, Channel]
    resolutions: dict[str, tuple[float, str]]  # values in one unit, and that unit
    brush: Brush = Brush()
    transform: Affine | None = None
    from_office: bool = False

    def unit_mm(self, axis: str) -> float | None:
        # Office describes the tablet in its ink source, but always writes hundredths of a mm.
        if self.from_office:
            return HIMETRIC_MM
        per_unit, unit = self.resolutions.get(axis, (1.0, ""))
        length = _MILLIMETRES.get(unit or self.channels[axis].unit)
        return length and length / per_unit


DEFAULT_CONTEXT = Context({"X": Channel(0), "Y": Channel(1)}, {})


class Definitions:
    """Everything in a document that has an id, resolved once."""

    def __init__(self, root: Element) -> None:
        self._elements = {
            (name, element.tag): element
            for element in root.iter()
            if (name := element.get("xml:id") or element.get("id"))
        }
        self._contexts: dict[Element, Context] = {}
        self._brushes: dict[Element, Brush] = {}

    def find(self, reference: str | None, *tags: str) -> Element | None:
        name = (reference or "").strip().removeprefix("#")
        # CROHME numbers its traces and its groups apart, so the earlier of `tags` wins.
        for tag in tags:
            if (name, tag) in self._elements:
                return self._elements[name, tag]
        # A lost brush costs only a colour.
        if not name or name.startswith("Default") or tags == ("brush",):
            return None
        raise InkError(f"it refers to a <{tags[0]}> {name[:60]!r} that it does not define")

    def of(self, element: Element, current: Context) -> Context:
        """The context of a trace or group that stands where `current` is in force."""
        if element.get("contextRef"):
            current = self._referred(element, 0)
        if element.get("brushRef"):
            current = current._replace(
                brush=self._brush(self.find(element.get("brushRef"), "brush"))
            )
        return current

    def after(self, element: Element, current: Context) -> Context:
        """The context in force after a child of `<ink>`, as in streamed InkML."""
        if element.tag == "context":
            self._contexts[element] = self._context(element, current, 0)
            return self._contexts[element]
        if element.tag == "traceFormat":
            return current._replace(channels=_channels(element))
        if element.tag == "inkSource":
            return _with_source(current, element)
        if element.tag == "brush":
            return current._replace(brush=self._brush(element))
        return current

    def _referred(self, element: Element, depth: int) -> Context:
        limits.check_nesting(depth)
        context = self.find(element.get("contextRef"), "context")
        if context is None:
            return DEFAULT_CONTEXT
        if context not in self._contexts:
            self._contexts[context] = self._context(context, DEFAULT_CONTEXT, depth + 1)
        return self._contexts[context]

    def _context(self, element: Element, context: Context, depth: int) -> Context:
        if element.get("contextRef"):
            context = self._referred(element, depth)
        if (source := self._part(element, "inkSource")) is not None:
            context = _with_source(context, source)
        if (trace_format := self._part(element, "traceFormat")) is not None:
            context = context._replace(channels=_channels(trace_format))
        if (brush := self._part(element, "brush")) is not None:
            context = context._replace(brush=self._brush(brush))
        if (transform := self._part(element, "canvasTransform")) is not None:
            context = context._replace(transform=_affine(transform))
        return context

    def _part(self, context: Element, tag: str) -> Element | None:
        own = context.find(tag)
        return self.find(context.get(f"{tag}Ref"), tag) if own is None else own

    def _brush(self, element: Element | None, depth: int = 0) -> Brush:
        if element is None:
            return Brush()
        limits.check_nesting(depth)
        if element not in self._brushes:
            brush = self._brush(self.find(element.get("brushRef"), "brush"), depth + 1)
            for setting in element.iter("brushProperty"):
                brush = _with_property(brush, setting)
            # Wacom tells its white eraser from a white pen by name alone.
            erasing = "eraser" in element.get("xml:id", "").lower()
            self._brushes[element] = brush._replace(erasing=erasing or brush.erasing)
        return self._brushes[element]


def _channels(trace_format: Element) -> dict[str, Channel]:
    channels = {}
    for position, element in enumerate(trace_format.iter("channel")):
        limits.check(position, _MOST_CHANNELS, "channels")
        channels[element.get("name", "").upper()] = Channel(
            position,
            -1 if element.get("orientation") == "-ve" else 1,
            element.get("units", ""),
            positive_number(element.get("min")) or 0.0,
            positive_number(element.get("max")),
        )
    return channels or DEFAULT_CONTEXT.channels


def _with_source(context: Context, source: Element) -> Context:
    resolutions = {
        setting.get("channel", "").upper(): (value, setting.get("units", "").removeprefix("1/"))
        for setting in source.iter("channelProperty")
        if setting.get("name") == "resolution" and (value := positive_number(setting.get("value")))
    }
    from_office = source.get("xml:id", "").startswith("inkSrc") and any(
        (channel.get("name"), channel.get("type")) == ("X", "integer")
        and channel.get("units") in ("cm", "in")
        for channel in source.iter("channel")
    )
    return context._replace(
        channels=_channels(source), resolutions=resolutions, from_office=from_office
    )


def _with_property(brush: Brush, setting: Element) -> Brush:
    name, value = setting.get("name"), setting.get("value", "").strip().lower()
    if name == "color" and (colour := _COLOUR.fullmatch(value)):
        digits = colour[1] if len(colour[1]) == 6 else "".join(2 * digit for digit in colour[1])
        return brush._replace(colour=f"#{digits}")
    # A highlighter's tip is narrow and tall, and its height is what shows.
    if name == "width" or (name == "height" and (positive_number(value) or 0) > (brush.width or 0)):
        unit_mm = _MILLIMETRES.get(setting.get("units", ""))
        return brush._replace(width=positive_number(value), width_unit_mm=unit_mm)
    if name == "transparency":
        return brush._replace(translucent=positive_number(value) is not None)
    if name == "tip":
        return brush._replace(rectangular=value == "rectangle")
    if name == "rasterOp":
        return brush._replace(masking=value == "maskpen")
    return brush


def _affine(transform: Element) -> Affine | None:
    mapping = transform.find("mapping")
    if mapping is None or mapping.get("type", "unknown") in ("identity", "unknown"):
        return None
    text = mapping.findtext("affine") or mapping.findtext("matrix") or ""
    try:
        x_row, y_row = ([float(n) for n in row.split()] for row in text[:10_000].split(",")[:2])
        if min(len(x_row), len(y_row)) >= 2:
            return x_row, y_row
    except ValueError:
        pass
    raise InkError("it has a <canvasTransform> that is not an affine matrix")
