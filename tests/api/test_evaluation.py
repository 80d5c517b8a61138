import json
import random

import pytest

from generated_ink import generated
from inklattice import cli
from inklattice.replay import Timing
from inklattice_train.corpus import Sample
from inklattice_train.evaluation.accuracy import Edits, edit_distance, words
from inklattice_train.evaluation.finger import as_finger_ink
from inklattice_train.evaluation.measure import lazy_wait_ms
from inklattice_train.evaluation.notes import NoteScores


def test_word_accuracy_ignores_punctuation_but_not_case():
    edits = Edits()
    edits.add(words("Well, it's 10:30 now."), words("well it s 10 30 now"))
    assert (edits.edits, edits.length) == (1, 6)


@pytest.mark.parametrize(
    ("a", "b", "edits"), [("kitten", "sitting", 3), ("", "ab", 2), ("a", "", 1)]
)
def test_edit_distance(a, b, edits):
    assert edit_distance(a, b) == edits


@pytest.mark.parametrize(
    ("label", "found", "accuracy", "recall"),
    [
        ("If ⟦math⟧ then stop", "if FAQ In then stop", 1, 1),
        ("If ⟦math⟧ then stop", "If then", 2 / 3, 2 / 3),
        ("one two\nthree four", "three four one two", 0, 1),
        ("⟦math⟧ so ⟦math⟧", "x y", 0, 0),
    ],
)
def test_note_scores_forgive_case_and_formulas(label, found, accuracy, recall):
    scores = NoteScores()
    scores.add(label, found, has_words=True)
    assert (scores.accuracy, scores.recall) == pytest.approx((accuracy, recall))


def test_the_lazy_wait_counts_work_that_outlasts_the_writing():
    assert lazy_wait_ms(Timing((100, 100, 30), final_ms=40)) == 40
    assert lazy_wait_ms(Timing((400, 300, 30), final_ms=40)) == 240


def test_finger_ink_has_fewer_points_on_whole_pixels():
    ink = generated("hello")
    thinned = as_finger_ink(Sample("hello", ink), random.Random(0)).strokes
    assert sum(map(len, thinned)) < sum(map(len, ink))
    assert all(value == int(value) for stroke in thinned for value in stroke)


def test_the_command_reports_accuracy_and_segmentation(tmp_path, capsys):
    ink = generated("hello world")
    # The labels put a boundary after "hel" and call the second word something else.
    units = [("hel", [0, 1, 2]), ("lo", [3, 4]), ("there", list(range(5, len(ink))))]
    labelled = [{"text": text, "strokes": strokes} for text, strokes in units]
    corpus = tmp_path / "corpus.jsonl"
    corpus.write_text(json.dumps({"text": "hello there", "strokes": ink, "words": labelled}))
    assert cli.main(["evaluate", str(corpus), "--language", "en", "--json", "--worst", "1"]) == 0
    report = json.loads(capsys.readouterr().out)
    assert report["word_accuracy"] == 0.5
    assert report["worst"][0]["found"] == "hello world"
    assert (report["segmentation"]["final_precision"], report["segmentation"]["final_recall"]) == (
        1.0,
        0.5,
    )
