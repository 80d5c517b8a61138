"""A file's content, unpacked and parsed only as far as the readers ask."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Any

from inklattice.formats.encoding import decode, encoding_of
from inklattice.formats.limits import Allowance
from inklattice.formats.unpacking import Archive

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

_SNIFFED_BYTES = 4096
_WHITE_SPACE = "\ufeff \t\r\n"


class Source:
    def __init__(self, data: bytes, allowance: Allowance) -> None:
        self.data = data
        self.allowance = allowance

    @cached_property
    def archive(self) -> Archive | None:
        is_zip = self.data.startswith((b"PK\x03\x04", b"PK\x05\x06"))
        return Archive(self.data, self.allowance) if is_zip else None

    @cached_property
    def start(self) -> str:
        """The first characters after any white space, without decoding the whole file."""
        start = self.data[:_SNIFFED_BYTES].decode(encoding_of(self.data), "replace")
        return start.lstrip(_WHITE_SPACE) or self.text.lstrip()[:_SNIFFED_BYTES]

    @cached_property
    def text(self) -> str:
        return decode(self.data)

    @cached_property
    def json(self) -> Any:
        from inklattice.formats.jsonink import parse_json

        return parse_json(self.text)

    @cached_property
    def xml(self) -> Element | None:
        if not self.start.startswith("<"):
            return None
        from inklattice.formats.xmltree import parse_xml

        return parse_xml(self.text, self.allowance)
