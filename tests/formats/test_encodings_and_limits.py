import gzip
import json
import lzma
import random

import pytest
from ink_files import inkml, labelled_page, only_page, points_of, xournal, zipped

from inklattice.errors import InkError
from inklattice.formats import limits
from inklattice.formats.reading import read_pages
from inklattice.formats.writing import WRITERS

LABELLED = inkml('\n<annotation type="truth">手書き</annotation>\n<trace>1 2,\n3 4</trace>\n')
SAMPLE = '{"text": "手書き", "strokes": [[1, 2, 3, 4]]}\n'
WIDE = ["utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-le", "utf-32-be"]


@pytest.mark.parametrize("text", [f'<?xml version="1.0" encoding="UTF-8"?>\n{LABELLED}', SAMPLE])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", *WIDE])
def test_encodings_marks_and_line_ends_make_no_difference(text, encoding):
    for line_end in ("\n", "\r\n", "\r"):
        page = only_page(text.replace("\n", line_end).encode(encoding))
        assert (page.text, points_of(page)) == ("手書き", [[1, 2, 3, 4]])


@pytest.mark.parametrize(
    ("declared", "actual"),
    [("Shift_JIS", "cp932"), ("EUC-JP", "euc-jp"), ("GB2312", "gbk"), ("UTF-16", "utf-8")],
)
def test_declared_encodings(declared, actual):
    content = f"<?xml version='1.0' encoding='{declared}'?>{LABELLED}".encode(actual)
    assert only_page(content).text == "手書き"


@pytest.mark.parametrize("pack", [bytes, gzip.compress, lzma.compress])
def test_json_lines_hold_a_sample_a_line_however_they_are_packed(pack):
    content = pack(f"{SAMPLE}\r\n\r".encode()) + pack(b'{"strokes": []}')
    assert [len(page.marks) for page in read_pages(content)] == [1, 0]


def test_indented_json_is_one_sample():
    assert only_page(json.dumps(json.loads(SAMPLE), indent=2)).text == "手書き"


LAUGHS = '<!DOCTYPE ink [<!ENTITY a "1 1,"><!ENTITY b "&a;&a;">]><ink><trace>&b;</trace></ink>'
REFUSALS = {
    "the file is empty": [b"", b"\xef\xbb\xbf \n", gzip.compress(b"")],
    "cut off": [
        LABELLED[:-9],
        SAMPLE[:-5],
        SAMPLE + SAMPLE[:12],
        SAMPLE.encode()[:11],
        gzip.compress(SAMPLE.encode())[:-9],
        lzma.compress(SAMPLE.encode())[:-9],
        zipped({"content.xml": xournal("")})[:-30],
    ],
    "not an ink file": ["Dear diary", bytes(range(256))],
    "cut off: the PDF": [b"%PDF-1.7"],
    "XML with no ink": ["<svg/>"],
    "no ink in it": [zipped({"a.txt": "a"})],
    "document holds no ink": [zipped({"[Content_Types].xml": "<a/>"})],
    "ppt/ink/ink1.xml: cut off": [zipped({"ppt/ink/ink1.xml": "<ink>"})],
    "GoodNotes.*export": [zipped({"index.notes.pb": ""})],
    "Notability.*PDF": [zipped({"Note/Session.plist": ""})],
    "OneNote.*Export": [b"\xe4\x52\x5c\x7b\x8c\xd8"],
    "entities": [LAUGHS],
    "nested too deeply": ["[" * 5000, "[" * 2_000_000, "<ink>" + "<traceGroup>" * 5000],
    'object with "strokes"': ["[1, 2]", '{"text": "a"}'],
    "must be a list of strokes": ['{"strokes": "1 2"}'],
    "stroke 0 is not a flat list": [f'{{"strokes": [{s}]}}' for s in ('["1", 2]', "[true, 1]", 7)],
    "line 2: stroke 1 has 3 numbers": [SAMPLE + '{"strokes": [[1, 2], [1, 2, 3]]}'],
    "not finite": ['{"strokes": [[NaN, 1]]}', xournal("<stroke>inf 1</stroke>")],
    "too large to be ink": [f'{{"strokes": [[{"9" * digits}, 1]]}}' for digits in (400, 5000)],
    '"words"': ['{"strokes": [[1, 2]], "words": [{"text": "a", "strokes": [1]}]}'],
    "line 2 is not valid UTF-8": [(SAMPLE.replace("手書き", "a") + SAMPLE).encode("cp932")],
    "encoding, zlib, is unknown": ['<?xml version="1.0" encoding="zlib"?><ink/>'],
}


@pytest.mark.parametrize(
    ("cause", "content"),
    [(cause, content) for cause, contents in REFUSALS.items() for content in contents],
    ids=lambda value: str(len(value)),
)
def test_refusals_name_their_cause(cause, content):
    with pytest.raises(InkError, match=cause):
        read_pages(content.encode() if isinstance(content, str) else content)


def doubling_views(levels):
    groups = "".join(
        f'<traceGroup xml:id="g{level}">'
        + f'<traceView traceDataRef="#g{level + 1}"/>' * 2
        + "</traceGroup>"
        for level in range(levels)
    )
    return inkml(f'{groups}<trace xml:id="g{levels}">1 1</trace>').encode()


@pytest.mark.parametrize(
    ("limit", "content"),
    [
        ("FILE_BYTES", SAMPLE.encode() + b" " * 1000),
        ("UNPACKED_BYTES", gzip.compress(SAMPLE.encode() + b" " * 1000)),
        ("UNPACKED_BYTES", lzma.compress(SAMPLE.encode() + b" " * 1000)),
        ("UNPACKED_BYTES", zipped({f"word/ink/{n}.xml": inkml(" " * 500) for n in range(2)})),
        ("ARCHIVE_MEMBERS", gzip.compress(b" ") * 1001 + gzip.compress(SAMPLE.encode())),
        ("XML_TAGS", inkml("<a/>" * 1001).encode()),
        ("XML_ATTRIBUTES", inkml('<a b="c"/>' * 1001).encode()),
        ("JSON_CONTAINERS", json.dumps([[[1, 1]] * 1001]).encode()),
        ("JSON_STRINGS", json.dumps([[{"x": 1, "y": 1}] * 501]).encode()),
        ("REFERENCES", doubling_views(9)),
        ("PAGES", SAMPLE.encode() * 1001),
        ("STROKES_PER_PAGE", inkml("<trace>1 1</trace>" * 1001).encode()),
        ("STROKES_PER_FILE", xournal(*["<stroke>1 1</stroke>"] * 1001).encode()),
        ("POINTS_PER_PAGE", json.dumps({"strokes": [[1, 1] * 1001]}).encode()),
        ("POINTS_PER_PAGE", inkml(f"<trace>{'1 1,' * 1001}</trace>").encode()),
        ("POINTS_PER_FILE", SAMPLE.encode() * 501),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_each_limit_refuses_what_is_read_without_it(monkeypatch, limit, content):
    assert read_pages(content)
    monkeypatch.setattr(limits, limit, 1000)
    with pytest.raises(InkError, match=r"too large: .* limit"):
        read_pages(content)


def test_damaged_files_are_read_or_refused_and_what_is_read_can_be_written():
    rng = random.Random(1)
    pages = [labelled_page(["to be", "or"]), labelled_page(["縦"], vertical=True)]
    stroke = '<stroke tool="eraser" color="#ff0000ff" width="2 1 1">0 0 5 5 9 1</stroke>'
    originals = [WRITERS[kind](pages, "") for kind in ("inkml", "jsonl")]
    originals += [xournal(stroke.replace("eraser", "pen") + stroke).encode()]
    originals += [zipped({"ppt/ink/ink1.xml": LABELLED}), lzma.compress(originals[1])]
    outcomes = set()
    for _ in range(1200):
        content = bytearray(rng.choice(originals))
        at = rng.randrange(len(content))
        content[at : at + rng.randrange(3)] = rng.choice(
            [b"", b"-", b"0", b"e99", b"e-99", b" ", b",", b'"', b"\xff", b"\0"]
        )
        try:
            damaged = read_pages(bytes(content))
        except InkError:
            outcomes.add("refused")
        else:
            outcomes.add("read")
            assert WRITERS[rng.choice(["svg", "inkml", "pdf", "jsonl"])](damaged, "")
    assert outcomes == {"read", "refused"}
