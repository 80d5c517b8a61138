"""The ink that the word recogniser learns from, and the network's growth."""

from random import Random

import numpy as np
import pytest

from generated_ink import generated
from inklattice.models import ModelFolder
from inklattice.scripts.latin.alphabet import ACCENTED, ASCII, CHARACTERS, class_of
from inklattice.scripts.latin.recogniser import NETWORK
from inklattice_train.corpora.open_notes import UNLABELLED, WRITER_PREFIX
from inklattice_train.corpus import Sample

torch = pytest.importorskip("torch")

from inklattice_train.common import chance, onnx_io  # noqa: E402
from inklattice_train.latin import network as word_network  # noqa: E402
from inklattice_train.latin.accents import ACUTE, CEDILLA, DIAERESIS, Accents, Habits  # noqa: E402
from inklattice_train.latin.alignment import aligned_lines  # noqa: E402
from inklattice_train.latin.augment import slurred_line  # noqa: E402
from inklattice_train.latin.cutting import cut_word  # noqa: E402
from inklattice_train.latin.data import Ink, bounds  # noqa: E402
from inklattice_train.latin.redrawing import redrawn  # noqa: E402
from inklattice_train.latin.slurring import evenly_spaced  # noqa: E402

SHIPPED = ModelFolder("en").network(NETWORK)
SIGNS = {
    "-": [0, 0, 9, 1],
    "/": [6, 0, 0, 9],
    "\\": [0, 0, 6, 9],
    ".": [0, 0, 1, 1],
    ",": [3, 0, 3, 4, 0, 8],
    "s": [6, 0, 0, 2, 6, 7, 0, 9],
}


def ink_of(text, label=None, writer=""):
    return Ink.of(Sample(label or text, generated(text), writer))


@pytest.fixture(scope="module")
def hello():
    return cut_word(ink_of("hello"), SHIPPED)


def test_a_word_is_cut_into_letters_that_stand_on_the_baseline(hello):
    assert [len(glyph.body) for glyph in hello.glyphs] == [1] * 5
    inks = [glyph.body[0] for glyph in hello.glyphs]
    assert [ink.imag.max() for ink in inks] == pytest.approx([0] * 5, abs=0.15)
    assert [ink.imag.min() < -1.4 for ink in inks] == [True, False, True, True, False]


def test_a_word_with_a_wrong_label_is_not_cut():
    assert cut_word(ink_of("hello", "quick"), SHIPPED) is None


def test_accents_stand_above_their_letter_and_a_cedilla_below(hello):
    random, letter = Random(0), hello.glyphs[-1]
    accents = Accents([Ink.of(Sample(sign, [flat])) for sign, flat in SIGNS.items()], random)
    for accent, side in [(ACUTE, -1), (DIAERESIS, -1), (CEDILLA, 1)] * 20:
        marks = accents.accented(letter, "o", accent, Habits.of_someone(random)).marks
        offset = np.concatenate(marks).mean() - letter.body[0].mean()
        assert abs(offset.real) < 1.2
        assert side * offset.imag > 0.4


def test_slurring_changes_strokes_and_leaves_them_in_place():
    chance.seed(0)
    line = ink_of("hello world")
    slurred = slurred_line(line)

    def middles(ink):
        left, _, right, _ = bounds(ink.strokes)
        return [(np.mean(bounds([s])[::2]) - left) / (right - left) for s in ink.strokes]

    assert middles(slurred) == pytest.approx(middles(line), abs=0.02)
    assert middles(slurred) != pytest.approx(middles(line), abs=1e-4)


def test_unlabelled_ink_is_left_out_of_a_line_of_notes():
    line = ink_of("hello world here", f"hello {UNLABELLED} here", WRITER_PREFIX + "someone")
    found = aligned_lines(line, SHIPPED)
    assert [(each.text, len(each.strokes)) for each in found] == [("hello", 5), ("here", 4)]


def test_an_accented_letter_scores_as_its_letter_and_its_accent():
    letters = word_network.Letters(4)
    torch.nn.init.normal_(letters.weight)
    scores = letters(torch.randn(4)).tolist()
    acutes = [scores[class_of(a)] - scores[class_of(b)] for a, b in ("ée", "áa", "ÓO")]
    assert acutes == pytest.approx([acutes[0]] * 3, abs=1e-4)
    assert len(scores) == len(CHARACTERS)


def test_a_network_of_the_first_release_can_be_trained_on(monkeypatch, tmp_path):
    stored = onnx_io.read_weights(SHIPPED)
    stored = {name: values for name, values in stored.items() if not name.startswith("before_")}
    for name in ("classes.weight", "classes.bias"):
        stored[name] = stored[name][: len(ASCII)]
    monkeypatch.setattr(onnx_io, "read_weights", lambda path: stored)
    network, frames = word_network.restored(tmp_path), torch.randn(3, 160)
    assert torch.equal(network.before_first(frames), frames)
    assert torch.equal(network.classes.weight[: len(ASCII)], stored["classes.weight"])
    scores = network.classes(torch.zeros(224))
    assert scores[class_of(ACCENTED[0])] < scores[class_of("a")] - 5


def test_redrawn_letters_look_the_same_and_run_other_ways():
    strokes = [stroke.astype(np.float64) for stroke in ink_of("bold think").strokes]
    path = np.concatenate(strokes)
    path, ends = path / path[:, 1].std(), np.cumsum([len(stroke) for stroke in strokes])

    def ink(path, ends):
        return np.concatenate([evenly_spaced(it, 0.1) for it in np.split(path, ends[:-1])])

    def rising(path, ends):
        return sum(it[-1, 1] < it[0, 1] - 1 for it in np.split(path, ends[:-1]))

    chance.seed(0)
    versions = [redrawn(path, ends) for _ in range(20)]
    for version in versions:
        apart = np.linalg.norm(ink(path, ends)[:, None] - ink(*version), axis=2)
        assert max(apart.min(0).max(), apart.min(1).max()) < 0.7
    assert max(rising(*version) for version in versions) > len(strokes) / 2 > rising(path, ends)
