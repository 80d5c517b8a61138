"""Plain text, and the escaping that keeps text as text in XML."""

from __future__ import annotations

import re
from collections.abc import Sequence

from inklattice.formats.page import Page

_NOT_IN_XML = re.compile("[\0-\b\v\f\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def write_text(pages: Sequence[Page], title: str = "") -> bytes:
    """A blank line parts the pages."""
    return "\n".join(f"{page.text}\n" for page in pages if page.text).encode("utf-8", "replace")


def xml_text(text: str) -> str:
    text = _NOT_IN_XML.sub("\ufffd", text)
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
