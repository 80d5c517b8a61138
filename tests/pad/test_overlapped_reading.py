import pytest

import inklattice
from generated_ink import generated
from inklattice.api import as_strokes
from inklattice.engine.lattice import build_lattice
from inklattice.engine.pipeline import Line
from inklattice.engine.search import Search
from inklattice.models import ModelFolder
from inklattice.pipelines import load_pipeline
from inklattice.runtime import run
from inklattice_train.studies.pad_fading import first_visible
from inklattice_train.studies.two_step import two_step_path
from piled_ink import piled


def flat(characters):
    return [stroke for strokes in characters for stroke in strokes]


@pytest.mark.parametrize("language", ["ja", "zh"])
def test_a_piled_sentence_is_read_character_by_character(language):
    text, characters = piled(language)
    reading = inklattice.recognize(flat(characters), language, writing="overlapped")
    assert reading.text == text
    assert [len(unit.strokes) for unit in reading.lines[0].units] == [*map(len, characters)]


def test_piled_letters_are_read_as_a_word():
    ink = flat(generated(letter) for letter in "world")
    assert inklattice.recognize(ink, "en", writing="overlapped").text == "world"


def test_a_small_ring_is_a_full_stop():
    ring = generated("o", left=45, top=100, size=40)
    ink = flat(generated(character, size=110) for character in "中国人") + ring
    assert inklattice.recognize(ink, "zh", writing="overlapped").text == "中国人。"


def test_the_two_step_search_reads_neat_ink_too():
    text, characters = piled("zh")
    pipeline = load_pipeline(ModelFolder("zh"), "overlapped")
    arcs = run(build_lattice(Line(as_strokes(flat(characters[:4]))), pipeline))
    assert "".join(two_step_path(arcs, pipeline, Search(pipeline)).labels) == text[:4]


def test_groups_side_by_side_stay_until_something_covers_them():
    left, right, whole = [0, 0, 4, 10], [6, 0, 10, 10], [0, 0, 10, 10]
    strokes = as_strokes([left, right, whole, whole, whole])
    assert list(first_visible(strokes, [True] * 5)) == [0, 0, 0, 2, 3]
