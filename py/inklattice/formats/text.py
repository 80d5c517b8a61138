"""Plain text and Markdown, and the escaping that keeps text as text in XML."""

from __future__ import annotations

import re
from collections.abc import Sequence

from inklattice.formats.page import Page

_MARKDOWN_INLINE = re.compile(r"[\\`*_\[\]<>&|~$#]")
_MARKDOWN_OPENING = re.compile(r"^(\d*)((?<=\d)[.)]|(?<!\d)[-+=])")
_NOT_IN_XML = re.compile("[\0-\b\v\f\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def write_text(pages: Sequence[Page], title: str = "") -> bytes:
    """A blank line parts the pages."""
    return "\n".join(f"{page.text}\n" for page in pages if page.text).encode("utf-8", "replace")


def write_markdown(pages: Sequence[Page], title: str = "") -> bytes:
    """A paragraph for each page, with its line breaks kept. No text can turn into markup."""
    blocks = [f"# {_literal(' '.join(title.split()))}"] if title.strip() else []
    blocks += [
        "  \n".join(_literal(line.strip()) for line in page.text.splitlines() if line.strip())
        for page in pages
        if page.text.strip()
    ]
    return "\n".join(f"{block}\n" for block in blocks).encode("utf-8", "replace")


def _literal(text: str) -> str:
    return _MARKDOWN_OPENING.sub(r"\1\\\2", _MARKDOWN_INLINE.sub(r"\\\g<0>", text))


def xml_text(text: str) -> str:
    text = _NOT_IN_XML.sub("\ufffd", text)
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
