import itertools
import math

import numpy as np
import pytest

from inklattice.errors import ModelError
from inklattice.lm.ngram import NO_HISTORY, NgramModel, join_planes
from inklattice.models import ModelFolder, pack_tables, unpack_tables
from inklattice_train.lm.backoff import BackoffModel, interpolate, to_keys
from inklattice_train.lm.kneser_ney import estimate
from inklattice_train.lm.packing import pack, split_planes

SIZE = 12
BOUNDARY = 0


def text(seed, length=3000):
    """Each token depends on the two before it. The last token never occurs."""
    chances = np.random.default_rng(0).dirichlet([0.15] * (SIZE - 1), (SIZE, SIZE))
    random = np.random.default_rng(seed)
    tokens = [BOUNDARY, 1]
    while len(tokens) < length:
        tokens.append(int(random.choice(SIZE - 1, p=chances[tokens[-2], tokens[-1]])))
    return [*tokens, BOUNDARY]


TRAINING, UNSEEN = text(1), text(2, 500)


def trained(order=3):
    return estimate(TRAINING, SIZE, order, BOUNDARY)


def packed(model, step=0.1):
    return NgramModel(*unpack_tables(pack(model, step=step)))


MODELS = {
    "unigram": lambda: trained(1),
    "bigram": lambda: trained(2),
    "trigram": trained,
    "four-gram": lambda: trained(4),
    "pruned": lambda: trained(4).pruned(80),
    "pruned bare": lambda: trained().pruned(0),
    "mixed": lambda: interpolate([trained(), estimate(UNSEEN, SIZE, 2, BOUNDARY)], [2, 1]),
}


@pytest.mark.parametrize("make", MODELS.values(), ids=MODELS)
def test_every_history_sums_to_one(make):
    model = make()
    scores = model.logprobs(np.arange(SIZE**model.order), model.order)
    assert np.exp(scores).reshape(-1, SIZE).sum(axis=1) == pytest.approx(1)


@pytest.mark.parametrize("make", MODELS.values(), ids=MODELS)
def test_the_packed_model_scores_like_the_estimate(make):
    model = make()
    reader = packed(model)
    stream = [*UNSEEN, *np.random.default_rng(3).integers(SIZE, size=500).tolist()]
    state = reader.score(NO_HISTORY, BOUNDARY)[1]
    for token, expected in zip(stream[1:], model.text_logprobs(stream, BOUNDARY), strict=True):
        score, state = reader.score(state, token)
        assert score == pytest.approx(expected, abs=0.05 * model.order)


def test_longer_histories_and_more_ngrams_predict_unseen_text_better():
    models = [trained(1), trained(2), trained().pruned(200), trained()]
    scores = [model.text_logprobs(UNSEEN, BOUNDARY).mean() for model in models]
    assert scores == sorted(set(scores))


def test_pruning_keeps_the_number_asked_for():
    assert 95 <= sum(len(level.keys) for level in trained().pruned(100).levels[1:]) <= 100


def test_histories_that_the_model_cannot_tell_apart_share_a_state():
    reader = packed(trained())
    unseen = SIZE - 1
    after_unseen = reader.score(reader.score(NO_HISTORY, 1)[1], unseen)[1]
    assert after_unseen == NO_HISTORY
    assert reader.score(after_unseen, 2)[1] == (2,)


def test_ready_made_ngrams_keep_their_scores_without_prefix_or_suffix():
    unigrams = ([2, 0, 1], [-3.0, -1.0, -2.0], [-0.3, -0.1, -0.2])
    bigrams = ([[1, 1]], [-0.5], [-0.7])
    trigrams = ([[0, 1, 2]], [-0.4], None)
    model = BackoffModel.from_ngrams([unigrams, bigrams, trigrams])
    expected = {(0, 1, 2): -0.4, (2, 1, 2): -3.2, (1, 1, 0): -1.9, (0, 1, 1): -0.5}
    reader = packed(model)
    for ngram, score in expected.items():
        assert model.logprobs(to_keys([ngram], 3), 3)[0] == pytest.approx(score)
        steps = itertools.accumulate(
            ngram,
            lambda last, token: reader.score(last[1], token),
            initial=(math.nan, NO_HISTORY),
        )
        assert list(steps)[-1][0] == pytest.approx(score)


def test_ready_made_ngrams_are_checked():
    unigrams = ([0, 1], [-1.0, -1.0], None)
    with pytest.raises(ValueError, match="twice"):
        BackoffModel.from_ngrams([unigrams, ([[0, 1], [0, 1]], [-1.0, -2.0], None)])
    with pytest.raises(ValueError, match="no unigram"):
        BackoffModel.from_ngrams([unigrams, ([[0, 2]], [-1.0], None)])


@pytest.mark.parametrize("largest", [0, 255, 256, 65535, 65536, 2**32 - 1])
def test_byte_planes_round_trip(largest):
    values = [largest, 0, largest // 3]
    assert list(join_planes(split_planes("x", values), "x")) == values


def test_a_file_of_another_kind_is_refused_by_name(tmp_path):
    (tmp_path / "ja").mkdir()
    (tmp_path / "ja" / "other.bin").write_bytes(pack_tables({"ngram": {"format": 99}}, {}))
    with pytest.raises(ModelError, match=r"other\.bin.*format 99"):
        NgramModel.load(ModelFolder.open("ja", tmp_path), "other.bin")
