"""JSON as libraries save it."""

import json

import pytest
from damage import assert_read_or_refused, damaged_bytes, damaged_values
from ink_files import only_page, points_of

from generated_ink import generated
from inklattice.browser import files
from inklattice.errors import InkError
from inklattice.formats.reading import read_pages

INK = [list(stroke) for stroke in generated("hello world")]


def shapes(ink):
    """Each is a sample, and whether it has times."""
    timed = [[[*s[at : at + 2], 4 * at] for at in range(0, len(s), 2)] for s in ink]
    columns = [list(map(list, zip(*stroke, strict=True))) for stroke in timed]
    lists = [dict(zip("xyt", stroke, strict=True)) for stroke in columns]
    objects = [[{"x": x, "y": y, "time": t} for x, y, t in stroke] for stroke in timed]
    return {
        "bare": (ink, False),
        "pairs": ({"strokes": [[point[:2] for point in stroke] for stroke in timed]}, False),
        "triples": (timed, True),
        "flat triples": ([[n for point in stroke for n in point] for stroke in timed], True),
        "flat fours": ([[n for point in s for n in (*point, 0.5)] for s in timed], True),
        "objects": ({"strokes": objects}, True),
        "columns": (columns, True),
        "Quick, Draw!": ({"word": "cat", "drawing": columns}, True),
        "Input Tools": ({"requests": [{"ink": columns, "language": "en"}]}, True),
        "MyScript": ({"strokeGroups": [{"strokes": lists[:1]}, {"strokes": lists[1:]}]}, True),
        "signature_pad": ([{"penColor": "black", "points": stroke} for stroke in objects], True),
    }


@pytest.mark.parametrize("name", shapes(INK))
def test_every_shape_gives_the_same_ink(name):
    sample, timed = shapes(INK)[name]
    for indent in (None, 1):
        page = only_page(json.dumps(sample, indent=indent))
        assert points_of(page) == INK
        assert list(page.marks[0].times or [0, 0])[:2] == [0, 8 * timed]
        assert not page.remark


def test_signature_pad_keeps_its_pens():
    pen = {"penColor": "rgb(255, 0, 16)", "minWidth": 0.5, "maxWidth": 2.5}
    (mark,) = only_page(json.dumps([pen | {"points": [{"x": 1, "y": 2, "pressure": 0.25}]}])).marks
    assert (mark.colour, mark.width, list(mark.pressures)) == ("#ff0010", 3, [0.25])


def test_a_list_of_samples_gives_a_page_each_and_names_a_bad_one():
    samples = [{"strokes": INK}, {"strokes": []}]
    assert [len(page.marks) for page in read_pages(json.dumps(samples).encode())] == [len(INK), 0]
    with pytest.raises(InkError, match="sample 3: stroke 0 has 1 numbers"):
        read_pages(json.dumps([*samples, {"strokes": [[1]]}]).encode())


def test_a_first_line_that_ends_in_a_brace_need_not_be_a_sample():
    assert points_of(only_page('{"meta": {}\n, "strokes": [[1, 2]]}')) == [[1, 2]]


def test_words_keep_their_strokes_when_an_empty_one_is_passed_over():
    words = [{"text": "a", "strokes": [0, 1]}]
    page = only_page(json.dumps({"text": "a", "words": words, "strokes": [[], [1, 2]]}))
    assert (points_of(page), page.lines[0].units[0].strokes) == ([[1, 2]], [0])


def test_points_that_are_not_parted_into_strokes_are_refused():
    points = [stroke[at : at + 2] for stroke in INK for at in range(0, len(stroke), 2)]
    with pytest.raises(InkError, match="points of one path"):
        only_page(json.dumps({"strokes": points}))


def test_a_zigzag_is_not_taken_for_points_with_more_values():
    zigzag = [n for step in range(60) for n in (step, 50 * (step % 2))]
    assert points_of(only_page(json.dumps([zigzag]))) == [zigzag]


def test_ink_with_y_up_gets_a_warning_whose_advice_works():
    ink = [list(stroke) for stroke in generated("hello world hello world")]
    sample = {"strokes": [[n * (-1) ** at for at, n in enumerate(stroke)] for stroke in ink]}
    (remark,) = files.read(json.dumps(sample).encode(), 64)["remarks"]
    assert '"y": "up"' in remark
    turned, kept = (only_page(json.dumps(sample | {"y": y})) for y in ("up", "down"))
    assert (points_of(turned), points_of(kept)) == (ink, sample["strokes"])
    assert turned.remark == kept.remark == ""


@pytest.mark.parametrize("name", shapes(INK))
def test_damaged_json_is_read_or_refused(name):
    sample, _ = shapes([[0, 1, 2, 3, 4, 5], [6, 7, 8, 9]])[name]
    changed = (json.dumps(value).encode() for value in damaged_values(sample))
    assert_read_or_refused([*changed, *damaged_bytes(json.dumps(sample).encode(), 100)])
