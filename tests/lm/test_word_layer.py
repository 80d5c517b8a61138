"""The Japanese word layer, on a dictionary small enough to reason about."""

import math

import numpy as np
import pytest

from inklattice.models import unpack_tables
from inklattice.scripts.han.dictionary import Dictionary
from inklattice.scripts.han.word_layer import WordLayer
from inklattice_train.lm import ipadic, word_model

NOUN, PARTICLE, STOP, PLAIN, POLITE_STEM, NEGATIVE_STEM, POLITE, NEGATIVE = 1285, *range(10, 17)
KU_ENDINGS = {"く": PLAIN, "き": POLITE_STEM, "か": NEGATIVE_STEM}
FIXED = {"を": PARTICLE, "。": STOP, "ます": POLITE, "ない": NEGATIVE}
FIXED |= dict.fromkeys(["本", "本屋", "本棚", "音", "手紙", "書店", "図書館"], NOUN)
CLASSES = FIXED | {stem + end: kind for stem in "書聞描" for end, kind in KU_ENDINGS.items()}
SENTENCES = [
    *["手紙 を 書き ます 。", "音 を 聞か ない 。", "本 を 書く 。", "手紙 を 聞く"] * 10,
    *["本屋 。", "図書館 。", "スマホ を 聞き ます", "本棚 を 書か ない", "メモ 0 0 。"],
    *["スマホ 。"] * 3,
]


def row(spelling, kind, conjugation="*", lemma="*"):
    return [spelling, str(kind), str(kind), "0", "*", "*", "*", "*", conjugation, "*", lemma]


ROWS = [row(spelling, kind) for spelling, kind in FIXED.items()]
ROWS += [row(s + end, kind, "ku", s + "く") for s in "書聞描" for end, kind in KU_ENDINGS.items()]


@pytest.fixture(scope="module")
def tables():
    forms = [("", 0), *CLASSES.items(), ("スマホ", NOUN), ("メモ", NOUN), ("0", 1295)]
    numbers = {spelling: number for number, (spelling, _) in enumerate(forms)}
    stream = [numbers[word] for sentence in SENTENCES for word in (*sentence.split(), "")]
    costs = np.zeros((1316, 1316))
    costs[NEGATIVE_STEM, POLITE] = costs[POLITE_STEM, NEGATIVE] = 8
    text = ipadic.Segmented(forms, np.array(stream))
    return unpack_tables(word_model.build(ipadic.group_forms(ROWS), costs, text, {"書店": 1e-5}))


def read(model, text):
    total, state = 0.0, model.start()
    for character in text:
        score, state = model.advance(state, character)
        total += score
    return total, state


def score(model, text):
    return read(model, text)[0]


def test_words_of_one_conjugation_share_their_endings():
    conjugating = [entry for entry in ipadic.group_forms(ROWS) if len(entry.paradigm) > 1]
    assert sorted(entry.stem for entry in conjugating) == sorted("書聞描")
    assert {entry.paradigm for entry in conjugating} == {tuple(sorted(KU_ENDINGS.items()))}


def test_an_irregular_verb_keeps_all_its_forms():
    rows = [row(form, kind, "suru", "する") for kind, form in enumerate(["する", "すれ", "し"], 1)]
    assert ipadic.group_forms(rows) == {("す", (("る", 1), ("れ", 2))), ("し", (("", 3),))}


def test_every_form_is_found_with_its_class_and_nothing_else_is(tables):
    dictionary = Dictionary(*tables)
    for spelling, kind in CLASSES.items():
        assert [word.word_class for word in dictionary.match(spelling).words] == [kind]
    assert dictionary.match("図書").words == ()
    assert [dictionary.match(text) for text in ("書け", "図館", "本屋屋", "😀")] == [None] * 4


@pytest.mark.parametrize("text", ["本", "書", "図書"])
def test_the_look_ahead_is_the_sum_over_the_longer_words(tables, text):
    dictionary = Dictionary(*tables)
    longer = [word for word in CLASSES if word.startswith(text) and word != text]
    total = sum(dictionary.match(word).words[0].probability for word in longer)
    assert dictionary.match(text).longer_probability == pytest.approx(total)


def test_the_look_ahead_is_paid_back_when_the_word_ends(tables):
    word = Dictionary(*tables).match("図書館").words[0]
    model = WordLayer(*tables, grammar=False, bigrams=False)
    assert score(model, "図書館") == pytest.approx(math.log(word.probability))
    assert score(model, "図") == pytest.approx(score(model, "図書館"))


def test_connectivity_picks_the_ending_of_a_verb_that_the_text_never_used(tables):
    def preference(model):
        return score(model, "描きます") - score(model, "描かます")

    assert preference(WordLayer(*tables, bigrams=False)) > 3
    assert abs(preference(WordLayer(*tables, grammar=False))) < 1


def test_bigrams_pick_among_words_of_one_class(tables):
    def preference(model):
        return score(model, "を書きます") - score(model, "を描きます")

    with_bigrams, without = WordLayer(*tables), WordLayer(*tables, bigrams=False)
    assert preference(with_bigrams) > preference(without) + 1


def test_a_new_word_is_entered_once_the_text_repeats_it(tables):
    dictionary = Dictionary(*tables)
    assert dictionary.match("スマホ").words
    assert dictionary.match("メモ") is None


def test_unknown_words_get_through_and_the_words_after_them_count_again(tables):
    model = WordLayer(*tables)
    total, state = read(model, "図書ゾ😀x7を書きます")
    assert -120 < total < score(model, "図書館を書きます")
    assert state == read(model, "本を書きます")[1]


def test_another_format_is_refused(tables):
    with pytest.raises(ValueError, match="format 0"):
        WordLayer({**tables[0], "format": 0}, tables[1])
