import io
import re
import shutil
import subprocess
from dataclasses import replace
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from ink_files import labelled_page, only_page
from PIL import Image

from inklattice.errors import InkError
from inklattice.formats.page import Mark, Page, TextLine, TextUnit
from inklattice.formats.reading import read_file, read_pages
from inklattice.formats.writing import WRITERS

MARKUP = "<img src=x onerror=alert(1)> & ]]>"


def assert_same_marks(found, expected):
    assert len(found) == len(expected)
    for mark, original in zip(found, expected, strict=True):
        assert (mark.tool, mark.colour) == (original.tool, original.colour)
        assert mark.width == pytest.approx(original.width)
        for channel in ("points", "pressures", "times"):
            values = list(getattr(original, channel) or ())
            assert list(getattr(mark, channel) or ()) == pytest.approx(values, abs=1e-6)


@st.composite
def marks(draw):
    count = draw(st.integers(1, 4))

    def numbers(least, most, length=count):
        return st.lists(st.floats(least, most), min_size=length, max_size=length)

    return Mark(
        draw(numbers(-1e5, 1e5, 2 * count)),
        draw(st.sampled_from(["pen", "highlighter", "eraser"])),
        f"#{draw(st.integers(0, 0xFFFFFF)):06x}",
        draw(st.none() | st.floats(0.1, 50)),
        draw(st.none() | numbers(0.01, 1)),
        draw(st.none() | numbers(0, 1e8)),
    )


@settings(max_examples=30, derandomize=True, deadline=None)
@given(
    st.lists(st.lists(marks(), max_size=3), min_size=1, max_size=3),
    st.sampled_from([None, 0.01, 25.4 / 96]),
)
def test_inkml_keeps_pages_strokes_and_their_looks(ink, unit_mm):
    found = read_pages(WRITERS["inkml"]([Page(page, unit_mm=unit_mm) for page in ink], ""))
    for page, original in zip(found, ink, strict=True):
        assert_same_marks(page.marks, original)


def test_inkml_keeps_text_corrections_and_columns():
    column = labelled_page(["縦書き", "です"], vertical=True)
    corrected = TextLine(f"{MARKUP} x", [0, 1], [TextUnit(MARKUP, [0], True), TextUnit("x", [1])])
    pages = [
        replace(column, language="ja", writer="w"),
        replace(labelled_page(["a b"]), lines=[corrected]),
        labelled_page(["a"]),
    ]
    for group in (pages, pages[:1], pages[2:]):
        found = read_pages(WRITERS["inkml"](group, MARKUP))
        assert [replace(page, marks=(), unit_mm=0) for page in found] == [
            replace(page, marks=(), unit_mm=0) for page in group
        ]


@pytest.mark.parametrize("name", ["office.xml", "wacom.paper", "gzip.xopp"])
def test_real_ink_survives_inkml(shared_data, name):
    pages = read_file(shared_data / "formats" / name)
    assert_same_marks(only_page(WRITERS["inkml"](pages, "")).marks, pages[0].marks)


def test_a_corpus_sample_leaves_highlighter_out_and_renumbers_its_words():
    line = TextLine("é", [1], [TextUnit("é", [1])])
    page = Page([Mark([0, 0], "highlighter"), Mark([1.0, 2.5])], [line])
    expected = '{"text":"é","words":[{"text":"é","strokes":[0]}],"strokes":[[1,2.5]]}\n'
    assert WRITERS["jsonl"]([page, page], "").decode() == 2 * expected
    with pytest.raises(InkError, match="one sample"):
        WRITERS["json"]([page, page], "")


def test_text_and_markdown():
    lines = ["# 1. *a* [b](c) `d`", "1. one", "- two", "---", "<b>&amp;", "well-known 3.5"]
    pages = [Page([], [TextLine(line, []) for line in lines]), Page([]), labelled_page(["終"])]
    assert WRITERS["txt"](pages, "title").decode() == "\n".join(lines) + "\n\n終\n"
    assert WRITERS["md"](pages, "<i>").decode().splitlines() == [
        *(r"# \<i\>", "", r"\# 1. \*a\* \[b\](c) \`d\`  ", r"1\. one  ", r"\- two  ", r"\---  "),
        *(r"\<b\>\&amp;  ", "well-known 3.5", "", "終"),
    ]


CROSS = Page(
    [
        Mark([0, 50, 100, 50], colour="#ff0000", width=6),
        Mark([50, 0, 50, 100, 50, 20], "highlighter", "#0000ff", 20),
        Mark([10, 10], width=6),
    ],
    [TextLine(f"{MARKUP}\0", [0])],
    unit_mm=25.4 / 96,
)


def test_svg_keeps_text_as_text_and_lays_highlighter_under_the_pen():
    svg = ElementTree.fromstring(WRITERS["svg"]([CROSS], MARKUP))
    assert (svg.findtext("{*}title"), svg.findtext("{*}desc")) == (MARKUP, f"{MARKUP}\ufffd")
    colours = [group.get("stroke") for group in svg.findall("{*}g/{*}g")]
    assert colours == ["#0000ff", "#ff0000", "#000000"]


def test_png_shows_pen_over_an_even_highlighter_and_a_dot():
    picture = Image.open(io.BytesIO(WRITERS["png"]([CROSS], "手書き")))

    def colour(x, y):
        return picture.getpixel(
            (picture.width // 2 + 2 * (x - 50), picture.height // 2 + 2 * (y - 50))
        )

    assert [colour(50, 50), colour(10, 10), colour(90, 90)] == [(255, 0, 0), (0, 0, 0), (255,) * 3]
    assert colour(50, 5) == colour(50, 80) == (158, 158, 255)
    assert picture.text["Title"] == "手書き"


@pytest.mark.parametrize("kind", ["svg", "png", "pdf", "inkml", "jsonl"])
@pytest.mark.parametrize("points", [None, [5, 5], [0, 0, 0, 0], [0, 0, 1e90, 1], [0, 0, 1e-200, 0]])
def test_blank_and_degenerate_ink_is_written(kind, points):
    page = Page([Mark(points)], [TextLine("all", [0])]) if points else Page([])
    assert b"nan" not in WRITERS[kind]([page], "")[:2000]


def pdf_text(pages, *options):
    if not shutil.which("pdftotext"):
        pytest.skip("needs pdftotext (poppler-utils)")
    command = ["pdftotext", "-enc", "UTF-8", *options, "-", "-"]
    done = subprocess.run(command, input=WRITERS["pdf"](pages, MARKUP), capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")
    return done.stdout.decode()


@pytest.mark.parametrize(
    ("lines", "vertical"),
    [
        (["The quick (brown) fox", "will fill a \\ café"], False),
        (["今日はいい天気ですね。", "𠮷野家へ行く"], False),
        (["今日はいい天気ですね。", "散歩に行く"], True),
        (["我们今天去图书馆看看书，", "好吗？"], False),
    ],
)
def test_pdftotext_finds_whole_lines(lines, vertical):
    found = pdf_text([labelled_page(lines, vertical)])
    assert [line for line in found.splitlines() if line] == lines


def test_pdf_text_lies_on_its_ink():
    page = labelled_page(["first second", "third fourth"])
    boxes = re.findall(r'xMin="(.*?)" yMin="(.*?)".*>(\w+)<', pdf_text([page], "-bbox"))
    corners = {word: (float(x), float(y)) for x, y, word in boxes}
    (x0, y0), (x1, y1) = corners["first"], corners["fourth"]
    x, y = page.marks[3].points[:2]
    assert (x1 - x0, y1 - y0) == pytest.approx((0.75 * x, 0.75 * y), abs=3)


def test_a_long_correction_on_a_dot_is_still_found():
    text = "a really well filled correction"
    page = Page([Mark([0, 0, 2, 30])], [TextLine(text, [0], [TextUnit(text, [0])])])
    assert text in pdf_text([page])


@pytest.mark.parametrize("pitch", [64, 36], ids=["spaced", "touching"])
def test_a_long_note_is_cut_between_lines(pitch):
    lines = [f"line number {number}" for number in range(70)]
    sheets = pdf_text([labelled_page(lines, pitch=pitch)], "-raw").split("\f")[:-1]
    assert 70 * pitch / 1100 < len(sheets) < 70 * pitch / 700
    assert [line for sheet in sheets for line in sheet.splitlines()] == lines
