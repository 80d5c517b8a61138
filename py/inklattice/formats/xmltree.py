"""Parses XML within the limits. Entities are never expanded and nothing is fetched."""

from __future__ import annotations

from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from inklattice.errors import InkError
from inklattice.formats import limits

_ENDED_EARLY = {
    expat.errors.codes[message]
    for message in (
        expat.errors.XML_ERROR_NO_ELEMENTS,
        expat.errors.XML_ERROR_UNCLOSED_TOKEN,
        expat.errors.XML_ERROR_PARTIAL_CHAR,
        expat.errors.XML_ERROR_UNCLOSED_CDATA_SECTION,
    )
}


def parse_xml(text: str, allowance: limits.Allowance) -> Element:
    """The root element. Tags lose their prefixes; attributes keep theirs, as in `r:id`.

    Namespaces are not resolved, because real files leave them out or bind them wrongly.
    """
    text = text.strip()
    if len(text) > limits.MEGABYTE:
        # A look at both ends finds most faults of a large file without parsing it all.
        _parse(text[: limits.MEGABYTE], whole=False)
        if not text.endswith(">"):
            raise InkError("cut off: the XML ends early")
    allowance.markup(text.count("<"), text.count("="))
    return _parse(text, whole=True).close()


def _parse(text: str, *, whole: bool) -> TreeBuilder:
    builder = TreeBuilder()
    depth = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        depth += 1
        limits.check_nesting(depth)
        builder.start(tag.rpartition(":")[2], attributes)

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        builder.end(tag.rpartition(":")[2])

    def doctype(_name: str, _system: str | None, _public: str | None, has_own: bool) -> None:
        # Entities and default attributes can both blow a small file up; no ink app writes them.
        if has_own:
            raise InkError("it declares XML entities or a document type of its own")

    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = True
    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = builder.data
    parser.StartDoctypeDeclHandler = doctype
    try:
        parser.Parse(text.encode("utf-8", "replace"), whole)
    except expat.ExpatError as error:
        if error.code in _ENDED_EARLY:
            raise InkError(f"cut off: the XML ends early, on line {error.lineno}") from None
        raise InkError(f"not well-formed XML: {error}") from None
    return builder
