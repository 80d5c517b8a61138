"""Ink inside PowerPoint and Word files, where the slide or page puts it."""

from __future__ import annotations

import math
import posixpath
import re
from collections.abc import Iterator
from typing import NamedTuple
from urllib.parse import unquote
from xml.etree.ElementTree import Element

from inklattice.errors import InkError
from inklattice.formats.encoding import decode
from inklattice.formats.inkml.context import HIMETRIC_MM
from inklattice.formats.inkml.reader import read_inkml_part
from inklattice.formats.limits import Allowance
from inklattice.formats.page import Mark, Page, box_around, check_finite, interleaved
from inklattice.formats.unpacking import Archive
from inklattice.formats.xmltree import parse_xml
from inklattice.ink import Box

# Lengths here are hundredths of a millimetre; the files give them in English Metric Units.
_EMU = 1 / 360
_INK_PART = re.compile(r"(?:^|/)ink/[^/]+\.(?:xml|inkml)$")
# Word stores no layout, so a paragraph's place is estimated from its default style.
_WORD_MARGIN = 2540
_WORD_LINE = 512
_WORD_AFTER_PARAGRAPH = 282
_WORD_LINE_LETTERS = 95
_PIECES_TO_KEEP_CLEAR_OF = 300


class _Frame(NamedTuple):
    """Stretches `source` over `target`, then mirrors and turns it about the centre."""

    source: Box | None  # None: the box of the ink itself
    target: Box
    turn: float = 0.0  # radians, clockwise
    mirror: tuple[int, int] = (1, 1)

    def apply(self, marks: list[Mark]) -> list[Mark]:
        source, target = self.source or box_around(marks), self.target
        # A dot or a straight line has no extent to stretch.
        x_scale = target.width / source.width if source.width and target.width else 1.0
        y_scale = target.height / source.height if source.height and target.height else 1.0
        x_scale, y_scale = x_scale * self.mirror[0], y_scale * self.mirror[1]
        cos, sin = math.cos(self.turn), math.sin(self.turn)
        placed = []
        for mark in marks:
            xs = [(x - source.centre_x) * x_scale for x in mark.points[0::2]]
            ys = [(y - source.centre_y) * y_scale for y in mark.points[1::2]]
            points = interleaved(
                [target.centre_x + x * cos - y * sin for x, y in zip(xs, ys, strict=True)],
                [target.centre_y + x * sin + y * cos for x, y in zip(xs, ys, strict=True)],
            )
            check_finite(points)
            placed.append(mark._replace(points=points))
        return placed


def read_office(archive: Archive, allowance: Allowance) -> list[Page]:
    """A page for each slide, or for each stretch of a document between page breaks."""
    ink_parts = sorted(
        filter(_INK_PART.search, archive.names()), key=lambda name: (len(name), name)
    )
    if not ink_parts:
        office = "[Content_Types].xml" in archive
        raise InkError("the document holds no ink" if office else "a ZIP archive with no ink in it")
    package = _Package(archive, allowance)
    pages: list[list[Mark]] = []
    if "ppt/presentation.xml" in archive:
        pages = list(package.slides())
    elif "word/document.xml" in archive:
        pages = _WordFlow(package).pages
    if not any(pages):
        pages = [package.stacked(ink_parts)]
    return [Page(marks, unit_mm=HIMETRIC_MM) for marks in pages]


class _Package:
    def __init__(self, archive: Archive, allowance: Allowance) -> None:
        self._archive = archive
        self.allowance = allowance

    def xml(self, name: str) -> Element:
        try:
            return parse_xml(decode(self._archive.read(name)), self.allowance)
        except InkError as error:
            raise InkError(f"{name}: {error}") from None

    def links(self, name: str) -> dict[str | None, str]:
        """The parts that a part refers to, by relationship id."""
        folder, file = posixpath.split(name)
        listing = f"{folder}/_rels/{file}.rels"
        return {
            link.get("Id"): posixpath.normpath(
                posixpath.join(folder, unquote(link.get("Target", "")))
            ).lstrip("/")
            for link in (self.xml(listing) if listing in self._archive else ())
            if link.get("TargetMode") != "External"
        }

    def ink(self, name: str) -> list[Mark]:
        root = self.xml(name)
        try:
            page = read_inkml_part(root, self.allowance)
        except InkError as error:
            raise InkError(f"{name}: {error}") from None
        scale = (page.unit_mm or HIMETRIC_MM) / HIMETRIC_MM
        return [mark if scale == 1 else mark.placed(scale) for mark in page.marks]

    def ink_below(self, element: Element, links: dict[str | None, str]) -> list[Mark]:
        """The ink of the content parts at or below `element`, in its coordinates."""
        if element.tag == "contentPart":
            name = links.get(element.get("r:id"), "")
            marks = self.ink(name) if _INK_PART.search(name.lower()) else []
            transform = element.find("xfrm")
        else:
            marks = [mark for child in _children(element) for mark in self.ink_below(child, links)]
            transform = element.find("grpSpPr/xfrm") if marks else None
        frame = _frame(transform) if marks and transform is not None else None
        return frame.apply(marks) if frame else marks

    def slides(self) -> Iterator[list[Mark]]:
        links = self.links("ppt/presentation.xml")
        for slide in self.xml("ppt/presentation.xml").iterfind("sldIdLst/sldId"):
            self.allowance.page()
            name = links.get(slide.get("r:id"))
            yield self.ink_below(self.xml(name), self.links(name)) if name else []

    def stacked(self, names: list[str]) -> list[Mark]:
        """Parts whose places are unknown, one below another."""
        marks: list[Mark] = []
        bottom = None
        for name in names:
            part = self.ink(name)
            box = box_around(part)
            down = 0.0 if bottom is None else bottom + _WORD_LINE - box.top
            marks += [mark.placed(1.0, down=down) for mark in part]
            bottom = box.bottom + down
        return marks


class _WordFlow:
    """Walks down a Word document, keeping track of roughly where each paragraph lies."""

    def __init__(self, package: _Package) -> None:
        self._package = package
        self._links = package.links("word/document.xml")
        self.pages: list[list[Mark]] = []
        document = package.xml("word/document.xml")
        # A section's properties stand at its end, and say how it begins.
        sections = [
            part
            for path in (".//p/pPr/sectPr", ".//body/sectPr")
            for part in document.iterfind(path)
        ]
        self._section_starts = iter([_setting(part.find("type")) for part in sections[1:]])
        self._pieces: list[list[Mark]] = []  # the ink of the paragraph at hand
        self._new_page()
        self._walk(document)
        self._settle()

    def _new_page(self) -> None:
        self._settle()
        self._package.allowance.page()
        self.pages.append([])
        self._settled: list[Box] = []
        self._top = self._left = float(_WORD_MARGIN)
        self._inline_height = 0.0
        self._letters = 0

    def _walk(self, element: Element) -> None:
        if element.tag in ("anchor", "inline", "contentPart"):
            self._place(element)
        elif element.tag == "t":
            self._letters += len(element.text or "")
        elif element.tag == "br" and element.get("w:type") == "page":
            self._new_page()
        elif element.tag == "lastRenderedPageBreak":
            # Word also notes this just after a break that the author put in.
            if self.pages[-1] or self._top > _WORD_MARGIN + _WORD_LINE + _WORD_AFTER_PARAGRAPH:
                self._new_page()
        elif element.tag == "pageBreakBefore":
            if self._top > _WORD_MARGIN and _setting(element) not in ("0", "false", "off"):
                self._new_page()
        elif element.tag != "pPrChange":  # which holds what tracked changes have replaced
            for child in _children(element):
                self._walk(child)
        if element.tag == "p":
            self._end_paragraph(ends_section=element.find("pPr/sectPr") is not None)

    def _end_paragraph(self, ends_section: bool) -> None:
        self._settle()
        lines = 1 + self._letters // _WORD_LINE_LETTERS
        self._top += max(lines * _WORD_LINE, self._inline_height) + _WORD_AFTER_PARAGRAPH
        self._left, self._inline_height, self._letters = _WORD_MARGIN, 0.0, 0
        if ends_section and next(self._section_starts, "") not in ("continuous", "nextColumn"):
            self._new_page()

    def _settle(self) -> None:
        """Ink that would lie on an earlier paragraph's shows that the estimate fell short."""
        if not self._pieces:
            return
        boxes, earlier = list(map(box_around, self._pieces)), self._settled
        down = 0.0
        if any(_collide(a, b) for a in boxes for b in earlier[-_PIECES_TO_KEEP_CLEAR_OF:]):
            down = max(b.bottom for b in earlier) + _WORD_LINE - min(a.top for a in boxes)
        self.pages[-1] += [mark.placed(1.0, down=down) for piece in self._pieces for mark in piece]
        earlier += [box._replace(top=box.top + down, bottom=box.bottom + down) for box in boxes]
        self._top += down
        self._pieces = []

    def _place(self, element: Element) -> None:
        marks = self._package.ink_below(element, self._links)
        box = box_around(marks)
        if element.tag == "inline":
            right, down = self._left - box.left, self._top - box.top
            extent = element.find("extent")
            self._left += box.width
            height = box.height if extent is None else _number(extent.get("cy")) * _EMU
            self._inline_height = max(self._inline_height, height)
        elif element.tag == "anchor":
            right = _offset(element.find("positionH"), _WORD_MARGIN) - box.left
            down = _offset(element.find("positionV"), self._top) - box.top
        else:
            right, down = _WORD_MARGIN, self._top
        if marks:
            self._pieces.append([mark.placed(1.0, right, down) for mark in marks])


def _setting(element: Element | None) -> str:
    return "" if element is None else element.get("w:val", "")


def _collide(a: Box, b: Box) -> bool:
    """Whether one lies on the other. A dot, an underline or a descender may reach into a line."""
    low, high = sorted((a.height, b.height))
    shared = min(a.bottom, b.bottom) - max(a.top, b.top)
    return a.left < b.right and b.left < a.right and shared > low / 3 and 5 * low > high


def _children(element: Element) -> list[Element]:
    """Of alternative contents only the first counts; the rest are pictures or copies of it."""
    return list(element)[:1] if element.tag == "AlternateContent" else list(element)


def _offset(position: Element | None, in_flow: float) -> float:
    if position is None:
        return in_flow
    origin = {"page": 0.0, "margin": _WORD_MARGIN}.get(position.get("relativeFrom", ""), in_flow)
    return origin + _number(position.findtext("posOffset")) * _EMU


def _frame(transform: Element) -> _Frame | None:
    target = _box(transform.find("off"), transform.find("ext"))
    if target is None:
        return None
    flip_x, flip_y = (transform.get(name) in ("1", "true") for name in ("flipH", "flipV"))
    return _Frame(
        _box(transform.find("chOff"), transform.find("chExt")),
        target,
        math.radians(_number(transform.get("rot")) / 60_000),
        (-1 if flip_x else 1, -1 if flip_y else 1),
    )


def _box(offset: Element | None, extent: Element | None) -> Box | None:
    if offset is None or extent is None:
        return None
    left, top = (_number(offset.get(name)) * _EMU for name in ("x", "y"))
    width, height = (_number(extent.get(name)) * _EMU for name in ("cx", "cy"))
    return Box(left, top, left + width, top + height)


def _number(text: str | None) -> float:
    try:
        return float(int((text or "0")[:20]))
    except ValueError:
        raise InkError(f"a shape's position is {(text or '')[:20]!r}, not a number") from None
