"""Tells a file's format from its content and reads it. Names and suffixes play no part."""

from __future__ import annotations

from pathlib import Path

from inklattice.errors import InkError
from inklattice.formats import limits
from inklattice.formats.encoding import decode, encoding_of
from inklattice.formats.page import Page
from inklattice.formats.unpacking import Archive, read_bounded, unpack

_EXPECTED = "expected InkML, Xournal, .pptx, .docx, JSON or JSON Lines"
_OTHER_FORMATS = {
    b"%PDF": "a PDF, which holds no pen strokes",
    b"\x89PNG": "a picture, which holds no pen strokes",
    b"\xff\xd8\xff": "a picture, which holds no pen strokes",
    b"\xd0\xcf\x11\xe0": "an old or password-protected Office file: save it as .pptx or .docx",
    b"\xe4\x52\x5c\x7b": "a OneNote section: export it as .docx or InkML",
}


def read_file(path: Path) -> list[Page]:
    return read_pages(read_bounded(path))


def read_pages(data: bytes) -> list[Page]:
    """All pages, or an `InkError` that gives the cause and leaves the file's name to the caller."""
    limits.check_file_size(len(data))
    allowance = limits.Allowance()
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _read_archive(Archive(data, allowance), allowance)
    return _read_text(unpack(data, allowance), allowance)


def _read_archive(archive: Archive, allowance: limits.Allowance) -> list[Page]:
    from inklattice.formats.office import read_office

    if "content.xml" in archive:
        return _read_text(archive.read("content.xml"), allowance)
    return read_office(archive, allowance)


def _read_text(data: bytes, allowance: limits.Allowance) -> list[Page]:
    for magic, description in _OTHER_FORMATS.items():
        if data.startswith(magic):
            raise InkError(f"it is {description}")
    start = data[:4096].decode(encoding_of(data), "replace").lstrip("\ufeff \t\r\n")
    if start and start[0] not in "<{[":
        raise InkError(f"not an ink file ({_EXPECTED})")
    text = decode(data)
    del data
    first = text.lstrip()[:1]
    if not first:
        raise InkError("the file is empty")
    if first == "<":
        return _read_xml(text, allowance)
    from inklattice.formats.jsonink import read_json

    return read_json(text, allowance)


def _read_xml(text: str, allowance: limits.Allowance) -> list[Page]:
    from inklattice.formats.inkml.reader import read_inkml
    from inklattice.formats.xmltree import parse_xml
    from inklattice.formats.xournal import read_xournal

    root = parse_xml(text, allowance)
    if root.tag in ("xournal", "MrWriter"):
        return read_xournal(root, allowance)
    if next(root.iter("ink"), None) is None:
        raise InkError(f"XML with no ink in it: its root is <{root.tag[:40]}> ({_EXPECTED})")
    return read_inkml(root, allowance)
