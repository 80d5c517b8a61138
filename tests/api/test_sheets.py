from generated_ink import generated
from inklattice.browser import sheets
from inklattice.runtime import run

FIRST, SECOND = generated("hello"), generated("world", top=130)
STROKES = [{"id": 10 + n, "points": points} for n, points in enumerate(FIRST + SECOND)]


def texts(changes):
    return [line["text"] for line in changes["changed"]]


def test_known_lines_are_not_read_until_they_are_touched():
    opened = run(sheets.open("s", "en", strokes=STROKES, known=[[10, 11, 12, 13, 14]]))
    assert (opened["order"], opened["pending"]) == ([10, 15], 1)
    assert texts(run(sheets.finish("s"))) == ["world"]
    changes = run(sheets.edit("s", remove=[14]))
    assert texts(changes) == ["hell"]
    assert "order" not in changes


def test_a_pin_holds_and_the_inspection_shows_its_arc():
    run(
        sheets.open("s", "en", strokes=STROKES[:5], pins=[{"strokes": [10, 11, 12], "text": "<b>"}])
    )
    (line,) = run(sheets.finish("s"))["changed"]
    assert [unit["pinned"] for unit in line["units"]] == [True, False]
    best = [arc for arc in run(sheets.inspect("s"))["arcs"] if arc["best"]]
    assert (best[0]["start"], best[0]["end"], best[0]["labels"]) == (0, 3, ["<b>"])
