import random
from dataclasses import replace

import pytest

from inklattice.engine.settings import MODES, Settings
from inklattice.errors import InkError
from inklattice.ink import Stroke
from inklattice.page.reader import PageReader
from inklattice.replay import Timing, read_strokes, reading_of, replay
from inklattice.runtime import run
from toy_language import toy_line, toy_page, toy_parts, zigzag

UNLIMITED = Settings(segmentation_scope=None, recognition_scope=None, fix_after=None)


def content(reading):
    return reading.lines, reading.alternatives


def batch(strokes):
    return content(run(read_strokes(strokes, toy_parts(), MODES["batch"])))


def written(strokes, settings=MODES["augmented"]):
    page = PageReader(toy_parts(), settings)
    run(replay(page, strokes))
    return page


def current(page):
    run(page.finish())
    return reading_of(page, Timing())


def with_late_dots(strokes, rng):
    """Dots over earlier strokes, each written a while later."""
    result = list(strokes)
    for _ in range(3):
        at = rng.randrange(4, len(result))
        box = rng.choice(result[:at]).box
        result.insert(at, Stroke(0, [box.centre_x], [box.top - 2]))
    return [Stroke(id, stroke.xs, stroke.ys) for id, stroke in enumerate(result)]


@pytest.mark.parametrize("seed", range(30))
def test_incremental_with_unlimited_scopes_equals_batch(seed):
    rng = random.Random(seed)
    strokes = with_late_dots(toy_page(seed, 2, 14), rng)
    switches = {
        name: rng.random() < 0.6 for name in ("resume_search", "reuse_lattice", "skip_partial")
    }
    page = PageReader(toy_parts(), replace(UNLIMITED, window=rng.randint(1, 4), **switches))
    for stroke in strokes:
        page.edit(add=[stroke])
        run(page.finish() if rng.random() < 0.2 else page.step())
    assert content(current(page)) == batch(strokes)


@pytest.mark.parametrize("seed", range(10))
def test_resuming_the_search_changes_nothing(seed):
    strokes = toy_line(seed, 40)
    restarted = written(strokes, Settings(resume_search=False))
    assert content(current(written(strokes))) == content(current(restarted))


@pytest.mark.parametrize("seed", range(20))
def test_adding_and_removing_a_stroke_restores_the_batch_reading(seed):
    strokes = toy_line(seed, 25)
    page = written(strokes)
    page.edit(add=[zigzag(99, random.Random(seed).uniform(0, 300), 0, 8, 10)])
    run(page.step())
    page.edit(remove=[99])
    assert content(current(page)) == batch(strokes)


@pytest.mark.parametrize("seed", range(15))
def test_any_run_of_edits_reads_like_the_ink_that_is_left(seed):
    rng = random.Random(seed)
    page = PageReader(toy_parts(), UNLIMITED)
    ink = toy_page(seed, 3, 10)
    page.edit(add=ink)
    for _ in range(15):
        stroke = rng.choice(ink)
        moved = Stroke(stroke.id, stroke.xs, [y + rng.choice([-25, 0, 60]) for y in stroke.ys])
        present = stroke.id in page.strokes
        page.edit([stroke.id] * present, [moved] * (not present or rng.random() < 0.5))
        run(page.step())
        if rng.random() < 0.5:
            run(page.read_pending(1))
    assert content(current(page)) == batch(sorted(page.strokes.values(), key=lambda s: s.id))


def test_removing_a_stroke_recognises_only_patterns_near_it():
    page = written(toy_page(0, 5, 40))
    page.pipeline.recogniser.seen.clear()
    page.edit(remove=[100])
    assert run(page.finish()) == [80]
    assert page.pipeline.recogniser.seen
    assert all(88 < id < 112 for pattern in page.pipeline.recogniser.seen for id in pattern)


@pytest.mark.parametrize("switch", [{"reuse_lattice": False}, {"skip_partial": False}])
def test_each_saving_spares_the_recogniser(switch):
    strokes = toy_line(5, 60)
    assert (
        written(strokes).recognitions.count
        < written(strokes, Settings(**switch)).recognitions.count
    )


def test_reading_waits_at_the_last_likely_boundary_but_not_for_ever():
    def read_to(chances):
        class Given:
            def boundaries(self, line, start):
                yield from ()
                return chances[start - 1 : len(line.strokes) - 1]

        page = PageReader(toy_parts(segmenter=Given(), one_line=True), Settings(stride=0.0))
        for stroke in toy_line(0, len(chances) + 1):
            page.edit(add=[stroke])
            run(page.step())
        return page.readers[0].read_to

    assert read_to([0.3, 0.7, 0.3, 0.3]) == 2
    assert read_to([0.3] * 60) > 20


def test_fixing_turns_undecided_points_on_the_best_path_into_boundaries():
    strokes = toy_line(5, 60)
    assert "fixed" in written(strokes).readers[0].kinds
    assert "fixed" not in written(strokes, Settings(fix_after=None)).readers[0].kinds


def test_the_scopes_stay_short_on_a_long_line():
    page = PageReader(toy_parts(), MODES["augmented"])
    for stroke in toy_line(1, 300):
        page.edit(add=[stroke])
        run(page.step())
    reader = page.readers[0]
    assert 260 < reader.segmentation_start <= reader.recognition_start < 300


def test_the_last_unit_waits_for_a_pause_or_for_writing_elsewhere():
    page = PageReader(toy_parts(), MODES["augmented"])
    completeness = []
    for stroke in toy_page(0, 2, 8):
        page.edit(add=[stroke])
        run(page.step())
        completeness.append(page.readers[0].complete)
    assert completeness == [False] * 11 + [True] * 5
    run(page.finish())
    assert page.readers[8].complete


@pytest.mark.parametrize("handled", [True, False])
def test_a_late_dot_joins_the_unit_under_it(handled):
    strokes = [zigzag(i, 30.0 * i, 0, 10, 10) for i in range(4)]
    page = written([*strokes, Stroke(4, [35], [-2])], Settings(delayed_strokes=handled))
    assert ((1, 4) in [unit.strokes for unit in current(page).lines[0].units]) == handled


def test_a_pin_survives_later_strokes_and_takes_in_a_late_dot():
    strokes = toy_line(4, 30)
    page = written(strokes[:12])
    page.pin([([3, 4, 5], "two words")])
    for stroke in [*strokes[12:], Stroke(50, [strokes[4].box.centre_x], [-3])]:
        page.edit(add=[stroke])
        run(page.step())
    (unit,) = [unit for unit in current(page).lines[0].units if 4 in unit.strokes]
    assert (unit.text, unit.strokes) == ("two words", (3, 4, 5, 50))
    page.pin([])
    assert "two" not in current(page).text


def test_a_refused_edit_changes_nothing():
    page = written(toy_line(0, 5))
    before = current(page)
    with pytest.raises(InkError, match="stroke 2 already"):
        page.edit(remove=[0], add=[zigzag(2, 0, 0, 5, 5)])
    assert current(page) == before
