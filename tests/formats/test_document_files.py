"""PowerPoint, Word and Xournal files, and the samples that other apps wrote."""

import gzip
from collections import Counter
from itertools import pairwise

import pytest
from ink_files import inkml, only_page, points_of, xournal, zipped

from inklattice.formats.drawing import runs_of
from inklattice.formats.reading import read_file, read_pages

DIAGONAL = inkml("<trace>0 0,10 20</trace>")


def links(**targets):
    listed = "".join(f'<Relationship Id="{id}" Target="{to}"/>' for id, to in targets.items())
    return f"<Relationships>{listed}</Relationships>"


def place(x, y, width, height, tags=("off", "ext")):
    """In hundredths of a millimetre."""
    return f'<a:{tags[0]} x="{360 * x}" y="{360 * y}"/><a:{tags[1]} cx="{360 * width}" cy="{360 * height}"/>'  # noqa: E501


def part(where, options=""):
    return f'<p:contentPart r:id="ink"><p14:xfrm {options}>{where}</p14:xfrm></p:contentPart>'


def presentation(*slides):
    """The slides' file names run backwards, as after reordering."""
    names = {f"s{number}": f"slide{len(slides) - number}.xml" for number in range(len(slides))}
    listed = "".join(f'<p:sldId id="9" r:id="{id}"/>' for id in names)
    members = {
        "ppt/presentation.xml": f"<p:presentation><p:sldIdLst>{listed}</p:sldIdLst></p:presentation>",  # noqa: E501
        "ppt/_rels/presentation.xml.rels": links(**{id: f"slides/{n}" for id, n in names.items()}),
        "ppt/ink/ink1.xml": DIAGONAL,
    }
    for name, slide in zip(names.values(), slides, strict=True):
        members[f"ppt/slides/{name}"] = f"<p:sld>{slide}</p:sld>"
        members[f"ppt/slides/_rels/{name}.rels"] = links(ink="../ink/ink1.xml")
    return zipped(members)


def rounded(pages):
    return [[[round(value) for value in mark.points] for mark in page.marks] for page in pages]


def test_slides_come_in_their_order_with_ink_where_they_show_it():
    plain = part(place(100, 200, 50, 60))
    frame = place(1000, 0, 200, 200) + place(100, 200, 100, 100, ("chOff", "chExt"))
    pages = read_pages(
        presentation(
            f"<mc:AlternateContent><mc:Choice>{plain}</mc:Choice>"
            f"<mc:Fallback>{plain}</mc:Fallback></mc:AlternateContent>",
            "",
            f"<p:grpSp><p:grpSpPr><a:xfrm>{frame}</a:xfrm></p:grpSpPr>{plain}</p:grpSp>",
            part(place(0, 0, 10, 20), 'flipH="1"') + part(place(0, 0, 10, 20), 'rot="5400000"'),
        )
    )
    assert rounded(pages) == [
        [[100, 200, 150, 260]],
        [],
        [[1000, 0, 1100, 120]],
        [[10, 0, 0, 20], [15, 5, -5, 15]],
    ]


def test_word_ink_follows_its_paragraphs_and_page_breaks():
    def anchored(origin):
        offsets = "".join(
            f'<wp:position{axis} relativeFrom="{origin}"><wp:posOffset>36000</wp:posOffset>'
            f"</wp:position{axis}>"
            for axis in "HV"
        )
        return f"<w:p><wp:anchor>{offsets}{part(place(0, 0, 10, 20))}</wp:anchor></w:p>"

    body = anchored("paragraph") * 2 + '<w:p><w:br w:type="page"/></w:p>' + anchored("page")
    document = {
        "word/document.xml": f"<w:document>{body}</w:document>",
        "word/_rels/document.xml.rels": links(ink="/word/ink/Ink1.xml"),
        "word/ink/ink1.xml": DIAGONAL,
    }
    (first, second), (third,) = rounded(read_pages(zipped(document)))
    assert first[0] == second[0]
    assert second[1] > first[3]
    assert third == [100, 100, 110, 120]


def paragraph(properties="", before="", down=0):
    position = f'<wp:positionV relativeFrom="paragraph"><wp:posOffset>{360 * down}</wp:posOffset>'
    anchor = f"<wp:anchor>{position}</wp:positionV>{part(place(0, 0, 5000, 700))}</wp:anchor>"
    return f"<w:p><w:pPr>{properties}</w:pPr>{before}{anchor}</w:p>"


RENDERED_BREAK = "<w:lastRenderedPageBreak/>"
CONTINUOUS = '<w:sectPr><w:type w:val="continuous"/></w:sectPr>'


@pytest.mark.parametrize(
    ("body", "counts"),
    [
        (paragraph() + paragraph("<w:pageBreakBefore/>"), [1, 1]),
        (paragraph("<w:pageBreakBefore/>") + paragraph('<w:pageBreakBefore w:val="0"/>'), [2]),
        (paragraph() + paragraph("<w:pageBreakBefore/>", RENDERED_BREAK), [1, 1]),
        (paragraph() + paragraph("", RENDERED_BREAK), [1, 1]),
        (paragraph("<w:sectPr/>") + paragraph("", RENDERED_BREAK), [1, 1]),
        (paragraph(CONTINUOUS) + paragraph() + "<w:sectPr/>", [1, 1]),
        (paragraph("<w:sectPr/>") + paragraph() + CONTINUOUS, [2]),
        (paragraph(down=800) + paragraph(down=100) + paragraph(down=-700), [3]),
    ],
    ids=range(8),
)
def test_word_never_lays_one_paragraphs_ink_over_anothers(body, counts):
    document = {
        "word/document.xml": f"<w:document><w:body>{body}</w:body></w:document>",
        "word/_rels/document.xml.rels": links(ink="ink/ink1.xml"),
        "word/ink/ink1.xml": DIAGONAL,
    }
    pages = rounded(read_pages(zipped(document)))
    assert [len(page) for page in pages] == counts
    assert all(upper[3] < lower[1] for page in pages for upper, lower in pairwise(page))


def test_ink_parts_with_no_known_place_do_not_overlap():
    parts = {"xl/ink/ink10.xml": inkml("<trace>7 0</trace>"), "xl/ink/ink2.xml": DIAGONAL}
    first, second = points_of(only_page(zipped(parts)))
    assert (first, second[0]) == ([0, 0, 10, 20], 7)
    assert second[1] > 20


NOTES = xournal(
    '<stroke tool="pen" color="blue" width="2 1 2">0 0 1 1 2 0</stroke><text>typed</text>',
    "",
    '<stroke tool="highlighter" color="#FFFF007f" width="8,5">0,5 1 2 3</stroke></layer><layer>'
    '<stroke tool="pen" color="#102030ff" width="1 -nan">4 5 6 7</stroke>',
).encode()


@pytest.mark.parametrize(
    "content", [NOTES, gzip.compress(NOTES), zipped({"content.xml": NOTES})], ids=len
)
def test_xournal_gives_every_page_and_layer(content):
    first, blank, last = read_pages(content)
    assert first.marks[0].colour == "#3333cc"
    assert [width for width, _ in runs_of(first.marks[0])] == pytest.approx([1, 2])
    assert not blank.marks
    assert points_of(last) == [[0.5, 1, 2, 3]]  # Xournal++ drops a stroke with no usable width
    assert last.marks[0][1:4] == ("highlighter", "#ffff00", 8.5)
    assert last.writing() == []


def test_ink_under_whiteout_is_not_read():
    def pen(points):
        return f'<stroke tool="pen" width="1">{points}</stroke>'

    hidden, crossed = pen("10 -2 30 2 50 0"), pen("40 -30 40 0 40 30")
    whiteout = '<stroke tool="eraser" color="white" width="12">0 0 100 0</stroke>'
    assert only_page(xournal(hidden + crossed + whiteout + hidden)).writing() == [1, 3]


def test_erasers_of_every_size_keep_their_width():
    small = '<stroke tool="eraser" width="2">500 500 501 501</stroke>'
    pens = [
        f"<stroke>{ends}</stroke>" for ends in ("20 -25 30 25", "20 40 30 50", "500 500 501 501")
    ]
    wide = '<stroke tool="eraser" width="60">0 0 90 0</stroke>'
    assert only_page(xournal("".join(pens) + small * 2 + wide)).writing() == [1]


@pytest.mark.parametrize(
    ("widths", "points", "drawn"),
    [
        ("1", "0 0 1 1 2", [[0, 0, 1, 1]]),
        ("1", "0 0", []),
        ("1 0 0", "0 0 1 1 2 2", []),
        ("1 1 0 1", "0 0 1 1 2 2 3 3", [[0, 0, 1, 1], [2, 2, 3, 3]]),
        ("1 1", "0 0 1 1 2 2", [[0, 0, 1, 1]]),
        ("1 1 1 1", "0 0 1 1", [[0, 0, 1, 1]]),
    ],
)
def test_strokes_are_mended_as_xournal_mends_them(widths, points, drawn):
    assert points_of(only_page(xournal(f'<stroke width="{widths}">{points}</stroke>'))) == drawn


@pytest.mark.parametrize("width", [2, 10, 14])
def test_a_stroke_with_pressure_is_drawn_at_its_own_width(width):
    (mark,) = only_page(xournal(f'<stroke width="10 {width} {width}">0 0 1 1 2 0</stroke>')).marks
    assert [drawn for drawn, _ in runs_of(mark)] == [width]


@pytest.mark.parametrize(
    ("paper", "pens", "shown"),
    [
        ("#101010ff", ["#ffffff", "#ffff00", *["#ff0000"] * 9], ["#000000", "#909000", "#ff0000"]),
        ("#101010ff", ["#80c0ff"], ["#00407f"]),
        ("", ["#ffffff"], ["#000000"]),  # on a picture or a PDF, whose colour is unknown
        ("#ffffffff", ["#ffffff", *["#000000"] * 9], ["#ffffff", "#000000", "#000000"]),
    ],
)
def test_ink_from_dark_paper_is_legible_on_white(paper, pens, shown):
    strokes = "".join(f'<stroke color="{pen}ff">0 0 1 1</stroke>' for pen in pens)
    content = xournal(strokes).replace(
        "<page>", f'<page><background type="solid" color="{paper}"/>'
    )
    assert [mark.colour for mark in only_page(content).marks[:3]] == shown


@pytest.mark.parametrize(
    ("name", "tools"),
    [
        ("office.xml", {"pen": 13}),
        ("powerpoint.pptx", {"pen": 9}),
        ("wacom.paper", {"pen": 9}),
        ("differences.inkml", {"pen": 1}),
        ("gzip.xopp", {"pen": 7, "highlighter": 4, "eraser": 1}),
        ("zip.xopp", {"pen": 1}),
        ("old.xoj", {"pen": 1}),
    ],
)
def test_files_from_other_apps_have_their_strokes(shared_data, name, tools):
    (page,) = read_file(shared_data / "formats" / name)
    assert Counter(mark.tool for mark in page.marks) == tools
    assert len(page.writing()) == tools["pen"]


def test_the_example_of_the_specification(shared_data):
    (points,) = points_of(read_file(shared_data / "formats" / "differences.inkml")[0])
    assert (len(points), points[:2], points[-2:]) == (22, [1125, 18432], [1584, 18823])
