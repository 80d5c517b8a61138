"""Small ink files, made on the spot."""

import io
import zipfile

from inklattice.formats.page import Mark, Page, TextLine, TextUnit
from inklattice.formats.reading import read_pages


def inkml(body):
    return f'<ink xmlns="http://www.w3.org/2003/InkML">{body}</ink>'


def xournal(*pages):
    sheets = "".join(f"<page><layer>{page}</layer></page>" for page in pages)
    return f'<?xml version="1.0" standalone="no"?>\n<xournal>{sheets}</xournal>'


def zipped(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def only_page(content):
    (page,) = read_pages(content.encode() if isinstance(content, str) else content)
    return page


def points_of(page):
    return [list(mark.points) for mark in page.marks]


def labelled_page(texts, vertical=False, pitch=64):
    """A zigzag for each word, or for each character of text without spaces."""
    marks, lines = [], []
    for row, text in enumerate(texts):
        units, along = [], 0
        for word in text.split() if " " in text else text:
            across, length = row * pitch, 30 * len(word)
            points = [(along, across), (along + length / 2, across + 40), (along + length, across)]
            flat = [value for u, v in points for value in ((-v, u) if vertical else (u, v))]
            units.append(TextUnit(word, [len(marks)]))
            marks.append(Mark(flat, width=2.0))
            along += length + (5, 25, 70)[len(marks) % 3]
        lines.append(TextLine(text, [unit.strokes[0] for unit in units], units, vertical))
    return Page(marks, lines, unit_mm=25.4 / 96)
