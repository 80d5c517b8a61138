"""What the page asks of Python to import and export."""

import json

import pytest
from ink_files import labelled_page, xournal

from inklattice.browser import files
from inklattice.errors import InkError
from inklattice.formats.page import Page
from inklattice.formats.writing import WRITERS

RULE = 64


@pytest.mark.parametrize("scale", [0.001, 1, 500])
def test_imported_lines_sit_on_the_rules_whatever_their_unit(scale):
    marks = labelled_page(["aa bb cc dd"] * 4, pitch=75).marks
    content = WRITERS["json"]([Page([mark.placed(scale, 9000, -777) for mark in marks])], "")
    (page,) = files.read(content, RULE)["pages"]
    feet = [stroke["points"][3] for stroke in page["strokes"][::4]]
    assert feet == pytest.approx([RULE, 2 * RULE, 3 * RULE, 4 * RULE], abs=0.1)
    assert page["strokes"][0]["points"][0] == pytest.approx(24)


def test_a_note_comes_back_from_inkml_as_it_was():
    pen = {"tool": "pen", "color": "#123456", "width": 2.5, "points": [300.25, 90, 310, 120.5]}
    pen |= {"pressures": [0.25, 0.5], "times": [0, 16.5]}
    marker = {"tool": "highlighter", "color": "#ffff00", "width": 24, "points": [1, 2]}
    spacer = {"tool": "pen", "color": "#000000", "width": 0, "points": [5, 5]}
    strokes = [{"id": 2**50 + n, **stroke} for n, stroke in enumerate([spacer, marker, pen])]
    unit = {"text": "<b>", "strokes": [2**50 + 2], "pinned": True}
    lines = [{"text": "<b>", "units": [unit], "vertical": False}]
    found = files.read(files.write("inkml", "title", "ja", strokes, lines), RULE)
    assert json.loads(json.dumps(found)) == {
        "language": "ja",
        "pages": [{"strokes": [marker, pen], "lines": [[unit | {"strokes": [1]}]]}],
    }


def test_blank_pages_are_skipped_and_a_file_of_them_is_refused():
    stroke = "<stroke>0 0 5 9</stroke>"
    assert len(files.read(xournal(stroke, "", stroke).encode(), RULE)["pages"]) == 2
    with pytest.raises(InkError, match="holds no ink"):
        files.read(xournal("", "").encode(), RULE)
