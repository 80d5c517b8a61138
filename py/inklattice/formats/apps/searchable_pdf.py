"""Adds invisible text to the pages of a PDF, and leaves all that they draw as it is."""

from __future__ import annotations

import hashlib
import io
from collections.abc import Sequence
from typing import Any

from pypdf import PdfReader, PdfWriter
from pypdf.generic import ArrayObject, DictionaryObject, NameObject

from inklattice.formats.apps.pdf import content_streams, opened, placement
from inklattice.formats.apps.pdf_canvas import entry
from inklattice.formats.drawing import PIXEL_MM, short
from inklattice.formats.page import POINT_MM, Page
from inklattice.formats.pdf.font import BlankFont
from inklattice.formats.pdf.objects import Objects
from inklattice.formats.pdf.text_layer import rows_of, text_operators

_LAYER = "/InklatticeText"
_PIXELS = POINT_MM / PIXEL_MM  # in a point; the text is laid out in pixels


def with_text_layer(original: bytes, pages: Sequence[Page]) -> bytes:
    """`pages` are those read from `original`, with their lines. An earlier layer is replaced."""
    with opened(original) as (reader, _):
        forms, call = _layers(reader, pages)
        changed = [
            number
            for number, form in forms.items()
            if entry(reader.pages[number], "/Resources", "/XObject", _LAYER, "/Checksum")
            != form["/Checksum"]
        ]
        if not changed:
            return original
        writer = PdfWriter(clone_from=reader, keep_initial_header=True)
        for number in changed:
            _attach(writer.pages[number], forms[number].clone(writer), call.clone(writer))
        result = io.BytesIO()
        writer.write(result)
    return result.getvalue()


def _layers(reader: PdfReader, pages: Sequence[Page]) -> tuple[dict[int, Any], Any]:
    """A form for each page that needs one, and the stream that draws a page's form."""
    objects, font = Objects(), BlankFont()
    font_reference = objects.add()
    forms = {}
    for number, (sheet, page) in enumerate(zip(reader.pages, pages, strict=True)):
        if not page.lines or _has_own_text(sheet):
            continue
        marks = [mark.placed(_PIXELS) for mark in page.marks]
        rows = [row for line in page.lines for row in rows_of(line, marks)]
        content = "\n".join(step for row in rows for step in text_operators(row, font)).encode()
        matrix, box = placement(sheet)
        back = matrix.inverse()
        numbers = [*(number / _PIXELS for number in back[:4]), *back[4:]]
        checksum = hashlib.sha256(content + page.text.encode(errors="replace")).hexdigest()
        forms[number] = objects.add_stream(
            content,
            f"/Type /XObject /Subtype /Form /Matrix [{' '.join(short(n, 6) for n in numbers)}]"
            f" /BBox [0 0 {short(box.width * _PIXELS)} {short(box.height * _PIXELS)}]"
            f" /Resources << /Font << /Blank {font_reference} >> >> /Checksum /{checksum} ",
        )
    objects.fill_in(font_reference, font.add_to(objects))
    call = objects.add_stream(f"q {_LAYER} Do Q\n".encode())
    root = objects.add("<< /Type /Catalog >>")
    parsed = PdfReader(io.BytesIO(objects.file(root, root)))

    def found(reference: str) -> Any:
        return parsed.get_object(int(reference.split()[0]))

    return {number: found(form) for number, form in forms.items()}, found(call)


def _has_own_text(sheet: Any) -> bool:
    """As the sheets that `write_pdf` makes have, if their ink was read."""
    ours = entry(sheet, "/Resources", "/Font", "/Blank") is not None
    return ours and any(b"3 Tr /Blank" in stream.get_data() for stream in content_streams(sheet))


def _attach(sheet: Any, form: Any, call: Any) -> None:
    # Pages may share their resources, so each gets a copy.
    resources = DictionaryObject(entry(sheet, "/Resources", default={}))
    forms = DictionaryObject(entry(resources, "/XObject", default={}))
    if _LAYER not in forms:
        # The text goes first, where no state that the page leaves behind can move it.
        streams = [stream.indirect_reference for stream in (call, *content_streams(sheet))]
        sheet[NameObject("/Contents")] = ArrayObject(streams)
    forms[NameObject(_LAYER)] = form.indirect_reference
    resources[NameObject("/XObject")] = forms
    sheet[NameObject("/Resources")] = resources
