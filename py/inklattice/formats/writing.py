"""Every export, by its file suffix. Each takes the pages and a title, and gives the file."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from inklattice.formats.inkml.writer import write_inkml
from inklattice.formats.jsonink import write_json, write_jsonl
from inklattice.formats.markdown import write_markdown
from inklattice.formats.page import Page
from inklattice.formats.pdf.document import write_pdf
from inklattice.formats.png import write_png
from inklattice.formats.svg import write_svg
from inklattice.formats.text import write_text

WRITERS: dict[str, Callable[[Sequence[Page], str], bytes]] = {
    "txt": write_text,
    "md": write_markdown,
    "svg": write_svg,
    "png": write_png,
    "inkml": write_inkml,
    "pdf": write_pdf,
    "json": write_json,
    "jsonl": write_jsonl,
}
