from itertools import pairwise

import numpy as np
import pytest

from inklattice.ink import box_of
from inklattice_train.corpus import Sample
from inklattice_train.han.lines.composer import (
    EM,
    LineStyle,
    compose_line,
    compose_page,
    random_style,
)
from inklattice_train.han.lines.hands import MixedHand, RecordedHand, recorded_hands
from inklattice_train.han.lines.lines import LabelledLine
from inklattice_train.han.lines.phrases import wrapped, writable_runs

CROSS = [np.array([[0.1, 0.5], [0.9, 0.5]]), np.array([[0.5, 0.1], [0.5, 0.9]])]
HAND = RecordedHand("plain", {**{c: [CROSS] for c in "十口つ。、?"}, "ー": [CROSS[:1]]})


def boxes(sample):
    line, _, spans = LabelledLine.of(sample, vertical=False)
    return [box_of(line.strokes[start:end]) for start, end in spans]


def composed(text, **style):
    return boxes(compose_line(text, HAND, LineStyle(**style), np.random.default_rng(0)))


@pytest.mark.parametrize("seed", range(20))
def test_every_stroke_has_one_character_and_characters_advance(seed):
    rng, vertical = np.random.default_rng(seed), seed % 2 == 1
    style = random_style(rng, vertical=vertical, touching=seed % 3 == 0, slanted=seed % 5 == 0)
    sample = compose_line("十っ、口ー？", HAND, style, rng)
    assert "".join(unit.text for unit in sample.words) == sample.text == "十っ、口ー？"
    assert [n for unit in sample.words for n in unit.strokes] == list(range(len(sample.strokes)))
    centres = [box.centre_y if vertical else box.centre_x for box in boxes(sample)]
    assert centres == sorted(centres)


def test_small_kana_and_marks_sit_low_in_a_row_and_right_in_a_column():
    large, small, ring = composed("つっ。")
    assert ring.width < small.width < 0.85 * large.width
    assert ring.centre_y > large.centre_y + 0.1 * EM
    large, _, ring = composed("つっ。", vertical=True)
    assert ring.centre_x > large.centre_x


def test_the_long_vowel_mark_turns_in_a_column():
    assert composed("ー")[0].height == 0
    assert composed("ー", vertical=True)[0].width == 0


def test_a_negative_gap_makes_neighbours_overlap():
    assert all(a.right > b.left for a, b in pairwise(composed("十十十", gap=-0.1)))
    assert all(a.right < b.left for a, b in pairwise(composed("十十十", gap=0.1)))


def test_columns_run_from_right_to_left():
    page = compose_page(["十十", "口"], HAND, LineStyle(vertical=True), np.random.default_rng(0))
    first, _, last = boxes(page)
    assert page.text == "十十\n口"
    assert last.right < first.left


def test_a_recorded_hand_keeps_its_relative_sizes():
    sides = {"国": 200, "回": 200, "口": 100}
    samples = [Sample(c, [[500, 500, 500 + side, 500 + side]], "w") for c, side in sides.items()]
    hand, rng = recorded_hands(samples)["w"], np.random.default_rng(0)
    assert np.ptp(hand.write("国", rng)[0]) == pytest.approx(2 * np.ptp(hand.write("口", rng)[0]))
    assert hand.write("口", rng)[0].mean() == pytest.approx(0.5)


def test_a_mixed_hand_borrows_only_what_the_first_lacks():
    own = RecordedHand("own", {"十": [CROSS]})
    mixed = MixedHand("both", [own, HAND])
    assert (mixed.source("十"), mixed.source("口")) == (own, HAND)
    assert not mixed.covers("国")


def test_only_whole_clauses_that_the_hand_covers_are_written():
    sentences = ["十、国口、口つ、十?", "国。"]
    assert list(writable_runs(sentences, HAND, "ja")) == ["口つ、十？"]


def test_a_closing_mark_never_starts_a_line():
    assert wrapped("十十十。口口口口", 3) == ["十十十。", "口口口", "口"]
