"""The parts that look at ink, with the shipped models."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import inklattice
from generated_ink import generated
from inklattice.api import as_strokes
from inklattice.engine.pipeline import Line, Pattern, Writer
from inklattice.models import ModelFolder
from inklattice.runtime import run
from inklattice.scripts import latin
from inklattice.scripts.latin.recogniser import request
from inklattice.scripts.latin.trajectory import CHANNELS, POINTS_PER_FRAME

seeded = settings(max_examples=15, derandomize=True, deadline=None)
scales, shifts = st.floats(-6, 6).map(lambda power: 10**power), st.floats(-1e4, 1e4)


@pytest.fixture(scope="module")
def pipeline():
    return latin.load(ModelFolder("en"))


def line_of(ink, scale=1.0, shift=0.0):
    return Line(as_strokes([[(value + shift) * scale for value in stroke] for stroke in ink]))


def points_of(ink):
    return request("", as_strokes(ink)).inputs["points"]


def test_reads_generated_words():
    assert inklattice.recognize(generated("hello world"), "en").text == "hello world"


def test_reads_a_single_letter_with_ten_alternatives():
    reading = inklattice.recognize(generated("h"), "en", writing="character")
    assert reading.text == "h"
    assert len(reading.alternatives) == 10


def test_the_segmenter_finds_the_spaces_and_nothing_else(pipeline):
    found = run(pipeline.segmenter.boundaries(line_of(generated("hello world here")), 1))
    assert [stroke for stroke, chance in enumerate(found, 1) if chance > 0.5] == [5, 11]


@seeded
@given(scale=scales, shift=shifts)
def test_moving_or_scaling_changes_no_score(pipeline, scale, shift):
    def scores(line):
        candidates = run(pipeline.recogniser.recognise([Pattern(line.strokes[:5])], Writer()))[0]
        left, right = pipeline.geometry.place(line, 0, 5), pipeline.geometry.place(line, 5, 11)
        return [
            candidates[0].score,
            *run(pipeline.segmenter.boundaries(line, 1)),
            *pipeline.geometry.unary(left, "hello"),
            pipeline.geometry.pair(left, "hello", right, "world"),
        ]

    ink = generated("hello world")
    assert scores(line_of(ink, scale, shift)) == pytest.approx(scores(line_of(ink)), abs=2e-3)


def test_a_result_does_not_depend_on_its_batch(pipeline):
    strokes = line_of(generated("hello world")).strokes
    patterns = [Pattern(tuple(strokes[:5])), Pattern(tuple(strokes))]
    together = run(pipeline.recogniser.recognise(patterns, Writer()))
    assert together[:1] == run(pipeline.recogniser.recognise(patterns[:1], Writer()))


def test_geometry_tells_small_letters_from_capitals_and_commas_from_quotes(pipeline):
    line = line_of(generated("held o held"))
    small = pipeline.geometry.place(line, 5, 6)
    assert sum(pipeline.geometry.unary(small, "o")) > sum(pipeline.geometry.unary(small, "O"))
    for top, right, wrong in [(76, ",", "'"), (30, "'", ",")]:
        line = line_of([*generated("held"), [140, top, 139, top + 6, 136, top + 11]])
        mark = pipeline.geometry.place(line, 5, 6)
        assert pipeline.geometry.unary(mark, right)[2] > pipeline.geometry.unary(mark, wrong)[2]


def test_only_a_tiny_mark_depends_on_its_line(pipeline):
    line = line_of([*generated("hello"), [160, 79, 161, 80, 160, 81, 159, 80]])
    assert pipeline.recogniser.view(line, 4, 5) is None
    dot = Pattern((line.strokes[5],), pipeline.recogniser.view(line, 5, 6))
    assert run(pipeline.recogniser.recognise([dot], Writer()))[0][0].label == "."


coordinates = st.sampled_from([0.0, 1.0, 2.0, 1e-9, 1e-200, -1e9, 1e90]) | st.floats(-50, 50)
odd_strokes = st.lists(st.tuples(coordinates, coordinates), min_size=1, max_size=5)


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.lists(odd_strokes, min_size=1, max_size=4))
def test_degenerate_ink_gives_finite_scores(pipeline, ink):
    line, count = Line(as_strokes(ink)), len(ink)
    shape, values = points_of(ink)
    assert shape[1] % POINTS_PER_FRAME == 0
    assert len(values) == shape[1] * CHANNELS
    assert all(abs(value) < 1e4 for value in values)
    assert all(0 <= chance <= 1 for chance in run(pipeline.segmenter.boundaries(line, 1)))
    first, last = (
        pipeline.geometry.place(line, 0, 1),
        pipeline.geometry.place(line, count - 1, count),
    )
    assert math.isfinite(sum(pipeline.geometry.unary(first, "a")))
    assert math.isfinite(pipeline.geometry.pair(first, "a", last, "é"))


def test_a_huge_scribble_is_cut_down():
    scribble = [(n / 100 + 50 * math.sin(n / 3), 50 * math.cos(n / 7)) for n in range(50_000)]
    assert points_of([scribble]).shape[1] < 1000
    assert points_of([[n, n % 7, n + 1, 9] for n in range(5000)]).shape[1] < 2000
