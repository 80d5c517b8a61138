"""Blocks, their order and their Markdown, from lines whose places are given."""

import itertools

import pytest

from inklattice import Block, ListItem
from inklattice.formats.markdown import write_markdown
from inklattice.formats.page import Page, TextLine
from inklattice.ink import Stroke
from inklattice.page.blocks.structure import blocks_of
from inklattice.page.elements import Figure, LaidLine


def line(id, left, level, width, size=10, **more):
    stroke = Stroke(id, [left, left + width], [level - size / 2, level + size / 2])
    return LaidLine((stroke,), False, level, size, stroke.box, id, **more)


def outline(lines, figures=()):
    return [(block.kind, block.lines) for block in blocks_of(lines, figures)]


def test_a_short_line_or_a_wide_gap_ends_a_paragraph():
    places = [(0, 300), (20, 290), (40, 90), (60, 300), (80, 295), (130, 300), (150, 100)]
    lines = [line(id, 0, level, width) for id, (level, width) in enumerate(places)]
    assert [ids for _, ids in outline(lines)] == [[0, 1, 2], [3, 4], [5, 6]]


@pytest.mark.parametrize("looks", [{"size": 17}, {"underlined": True}])
def test_a_large_or_underlined_line_is_a_heading(looks):
    lines = [line(0, 0, 0, 100, **looks), line(1, 0, 25, 300), line(2, 0, 45, 300)]
    assert outline(lines) == [("heading", [0]), ("paragraph", [1, 2])]
    assert outline(lines[:1]) == [("paragraph", [0])]


@pytest.mark.parametrize("times", list(itertools.permutations(range(4))))
def test_one_column_is_read_downwards_whenever_its_lines_were_written(times):
    lines = [line(time, 0, 20 * n, 300) for n, time in enumerate(times)]
    assert outline(lines) == [("paragraph", list(times))]


def test_going_back_to_a_column_does_not_interleave_it():
    left = [line(id, 0, 20 * n, 200) for n, id in enumerate([0, 4, 5])]
    right = [line(id, 240, 20 * n, 200) for n, id in enumerate([1, 2, 3])]
    assert outline(left + right) == [("paragraph", [0, 4, 5]), ("paragraph", [1, 2, 3])]


def test_short_lines_written_across_are_a_table():
    lines = [
        line(2 * row + column, 150 * column, 20 * row, 60) for row in range(3) for column in (0, 1)
    ]
    (table,) = blocks_of(lines, [])
    assert table.rows == [[[0], [1]], [[2], [3]], [[4], [5]]]


def test_rules_make_a_table_of_cells_written_downwards_and_keep_an_empty_one():
    rules = [Stroke(10 + n, [-10, 220], [y, y]) for n, y in enumerate((-12, 12, 36, 60))]
    lines = [line(row, 0, 24 * row, 60) for row in range(3)] + [
        line(3, 150, 0, 60),
        line(4, 150, 48, 60),
    ]
    (table,) = blocks_of(lines, [Figure.of("drawing", rules, ruled=True)])
    assert (table.rows, table.marks) == ([[[0], [3]], [[1], []], [[2], [4]]], rules)


def test_an_item_takes_its_wrapped_line():
    lines = [
        line(0, 0, 0, 300, marker="box"),
        line(1, 15, 20, 90),
        line(2, 30, 40, 90, marker="ticked"),
    ]
    (block,) = blocks_of(lines, [])
    assert block.items == [([0, 1], 0, "box"), ([2], 1, "ticked")]


def test_markdown_has_real_blocks_and_no_text_turns_into_markup():
    texts = [
        "# Plan",
        "a line that",
        "wraps *here*",
        "10. first",
        "milk",
        "eggs",
        "a|b",
        "2",
        "- 3",
    ]
    items = (ListItem((3,), 0, "number"), ListItem((4,), 1, "box"), ListItem((5,), 1, "ticked"))
    blocks = [
        Block("heading", "", (), (0,)),
        Block("paragraph", "", (), (1, 2)),
        Block("drawing", "", ()),
        Block("list", "", (), (3, 4, 5), items),
        Block("table", "", (), (6, 7, 8), rows=(((6,), (7,)), ((), (8,)))),
    ]
    page = Page([], [TextLine(text, ()) for text in texts], blocks=blocks)
    assert write_markdown([page]).decode().split("\n\n") == [
        r"## \# Plan",
        r"a line that wraps \*here\*",
        "10. first\n    - [ ] milk\n    - [x] eggs",
        "| a\\|b | 2 |\n| --- | --- |\n|  | \\- 3 |\n",
    ]
