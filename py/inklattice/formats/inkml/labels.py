"""Turns annotated trace groups into lines of text with their strokes."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element

from inklattice.formats.page import TextLine, TextUnit

# As CROHME, IAMonDo, MathWriting and others name their labels.
_LABEL_TYPES = ("truth", "transcription", "label", "text")
_LINE_KINDS = ("line", "textline", "column")


class Group(NamedTuple):
    annotations: dict[str, str]
    strokes: list[int]
    children: list[Group]

    @property
    def text(self) -> str:
        return next(filter(None, map(self.annotations.get, _LABEL_TYPES)), "")

    @property
    def kind(self) -> str:
        return self.annotations.get("type", "").lower()

    def labelled_parts(self) -> Iterator[Group]:
        for child in self.children:
            # CROHME labels its list of symbols as if it were ink.
            if child.text and child.text != "Segmentation":
                yield child
            else:
                yield from child.labelled_parts()


def annotations_of(element: Element) -> dict[str, str]:
    found = {
        note.get("type", "").lower(): (note.text or "").strip()
        for note in element.findall("annotation")
    }
    if truth := element.findtext("annotationXML/Tg_Truth"):  # HANDS-VNOnDB
        found["truth"] = truth.strip()
    return found


def lines_of(group: Group) -> list[TextLine]:
    parts = list(group.labelled_parts())
    if not group.text or (
        group.kind not in _LINE_KINDS and group.text == "\n".join(part.text for part in parts)
    ):
        return [line for part in parts for line in lines_of(part)]
    units = [
        TextUnit(part.text, part.strokes, part.annotations.get("source") == "user")
        for part in parts
    ]
    if "".join("".join(unit.text for unit in units).split()) != "".join(group.text.split()):
        units = []
    return [TextLine(group.text, group.strokes, units, group.kind == "column")]
