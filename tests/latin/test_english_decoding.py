"""The decoder and the language models, on made-up network output."""

import math
from collections import defaultdict
from itertools import groupby, product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from inklattice.models import ModelFolder
from inklattice.scripts import latin
from inklattice.scripts.latin import decoder
from inklattice.scripts.latin.alphabet import BLANK, class_of
from inklattice.scripts.latin.context import FormContext
from inklattice.scripts.latin.letters import LetterContext, single_characters

FOLDER = ModelFolder("en")


@pytest.fixture(scope="module")
def spelling():
    return latin.language_models(FOLDER)[0]


def frame(chances):
    pairs = [(class_of(c) if c else BLANK, chance) for c, chance in chances.items()]
    return sorted(pairs, key=lambda pair: -pair[1])


def heard(*letters):
    """A frame for each letter or choice of letters, with blanks between."""
    choices = [{letter: 1.0} if isinstance(letter, str) else letter for letter in letters]
    return [frame(chances) for choice in choices for chances in (choice, {"": 1.0})]


def labels(frames, spelling, words=()):
    return [candidate.label for candidate in decoder.decode(frames, spelling, frozenset(words))]


def every_label(rows):
    totals = defaultdict(float)
    for path in product(*(row.items() for row in rows)):
        label = "".join(c for c, _ in groupby(c for c, _ in path))
        totals[label] += math.prod(chance for _, chance in path)
    return totals


def small_outputs(symbols, most_frames):
    weights = st.tuples(*[st.floats(0.2, 1)] * len(symbols))
    row = weights.map(lambda ws: {c: w / sum(ws) for c, w in zip(symbols, ws, strict=True)})
    return st.lists(row, min_size=1, max_size=most_frames)


@settings(max_examples=40, derandomize=True, deadline=None)
@given(small_outputs(["", "a", "t"], 3))
def test_scores_equal_the_sum_over_all_alignments(spelling, rows):
    exact = every_label(rows)
    candidates = decoder.decode(map(frame, rows), spelling, frozenset())
    assert {"a", "t"} <= {label for label, _ in candidates}
    for label, score in (c for c in candidates if c.label.islower()):
        bonus = decoder.LETTER_BONUS * len(label)
        assert score == pytest.approx(math.log(exact[label]) + bonus, abs=1e-3)


@settings(max_examples=40, derandomize=True, deadline=None)
@given(small_outputs(["", "a", "7", "?"], 5))
def test_single_characters_equal_the_sum_over_all_alignments(rows):
    exact = {label: math.log(p) for label, p in every_label(rows).items() if len(label) == 1}
    assert dict(single_characters(map(frame, rows))) == pytest.approx(exact)


def test_the_lexicon_is_large(spelling):
    assert len(spelling.lexicon) >= 50_000


@pytest.mark.parametrize("word", ["house", "House", "HOUSE", '"house,"', "house's", "tree-house"])
def test_the_lexicon_settles_a_doubtful_letter(spelling, word):
    doubtful = {"u": {"n": 0.7, "u": 0.3}, "U": {"V": 0.7, "U": 0.3}}
    assert labels(heard(*(doubtful.get(c, c) for c in word)), spelling)[0] == word


@pytest.mark.parametrize("token", ["Xqzvik", "ann_9@web.de", "$1,204.50", "B-52", "(a+b)=c", "'"])
def test_clear_writing_outside_the_lexicon_is_read(spelling, token):
    assert labels(heard(*token), spelling)[0] == token


def test_two_words_score_low_as_one_unit(spelling):
    apart, joined = (decoder.decode(heard(*t), spelling, frozenset()) for t in ("in to", "into"))
    assert apart[0].score < joined[0].score - 2.5


def test_own_words_win_with_their_own_spelling(spelling):
    frames = heard("(", "R", "e", {"n": 0.65, "a": 0.35}, {"z": 0.65, "l": 0.35}, ")")
    assert labels(frames, spelling)[0] == "(Real)"
    assert labels(frames, spelling, ["Rénz"])[0] == "(Rénz)"
    assert labels(heard(*"real"), spelling, ["Rénz"])[0] == "real"


def test_silence_and_long_noise_still_give_a_finite_candidate(spelling):
    noise = [frame({"x": 0.3, "#": 0.3, "Q": 0.3, "": 0.1})] * 500
    for frames in ([frame({"": 1.0})], noise):
        candidates = decoder.decode(frames, spelling, frozenset())
        assert candidates
        assert all(label and math.isfinite(score) for label, score in candidates)


def total(context, units):
    state, score = context.start(), 0.0
    for unit in units:
        step, state = context.advance(state, unit)
        score += step
    return score


@pytest.mark.parametrize(
    ("likely", "unlikely"),
    [
        ("a piece of cake", "a peace of cake"),
        ("the United States of America", "the United Stakes of America"),
        ("we met in London", "we met in london"),
        ("It rained. So we left", "It rained. so we left"),
        ("PLEASE DO SO", "PLEASE DO so"),
        ("please do so", "please do SO"),
        ("at 10:30 today", "at 1O:3O today"),
        ("ask McDonald", "ask McdOnald"),
    ],
)
def test_context_prefers_what_people_write(spelling, likely, unlikely):
    contexts = latin.language_models(FOLDER)[1], FormContext(spelling)
    scores = [sum(total(c, text.split()) for c in contexts) for text in (likely, unlikely)]
    assert scores[0] > scores[1]


@settings(max_examples=100, derandomize=True, deadline=None)
@given(st.text(max_size=200) | st.text("aZ'’s9. ", max_size=12))
def test_any_label_scores_finitely(spelling, label):
    for context in (latin.language_models(FOLDER)[1], FormContext(spelling)):
        assert math.isfinite(total(context, [label, label]))
    assert math.isfinite(total(LetterContext(FOLDER), label))


def test_letter_by_letter_equals_word_by_word(spelling):
    text = "Don't call Zorblax at 9:30, thanks. "
    by_word = sum(
        total(c, text.split()) for c in (latin.language_models(FOLDER)[1], FormContext(spelling))
    )
    assert total(LetterContext(FOLDER), text) == pytest.approx(by_word)


@pytest.mark.parametrize(
    ("language", "seen", "word"),
    [
        ("fr", "deja", "déjà"),
        ("fr", "prémiére", "première"),
        ("de", "konnen", "können"),
        ("pt", "informacão", "informação"),
        ("en", "thís", "this"),
    ],
)
def test_the_lexicon_mends_accents(language, seen, word):
    assert labels(heard(*seen), latin.language_models(ModelFolder(language))[0])[0] == word


@pytest.mark.parametrize("word", ["papa", "papá", "esta", "está"])
def test_the_ink_decides_between_words_that_differ_by_an_accent(word):
    assert labels(heard(*word), latin.language_models(ModelFolder("es"))[0])[0] == word


def test_a_stretch_of_the_alphabet_is_read_as_one(spelling):
    frames = heard(*"hijk", {"i": 0.8, "l": 0.2}, "m", {"m": 0.8, "n": 0.2}, *"op")
    assert labels(frames, spelling)[0] == "hijklmnop"


@pytest.mark.parametrize("language", ["en", "de", "fr", "pt"])
def test_the_ceiling_of_a_prefix_is_not_far_below_what_it_becomes(language):
    spelling = latin.language_models(ModelFolder(language))[0]
    texts = "the, McCoy's useState NASA's abcdef Wartungsfahrrad STRAßE l'école dá-se-lhe x2 zqxj."
    for text in texts.split():
        for length, character in product(range(1, len(text) + 1), "aesSé,.'-2 "):
            prefix = spelling.prefix(text[:length])
            step = min(spelling.extend(prefix, character).score - prefix.score, 0)
            assert step < math.log(spelling.ceiling(prefix, character)) + 1, (
                prefix.text,
                character,
            )
    assert spelling.ceiling(spelling.prefix("the"), "q") < 0.02
