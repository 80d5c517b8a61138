import argparse
import json

import pytest

np = pytest.importorskip("numpy")
pytest.importorskip("numba")

from inklattice.api import as_strokes  # noqa: E402
from inklattice.errors import InkError  # noqa: E402
from inklattice.models import ModelFolder  # noqa: E402
from inklattice.runtime import run  # noqa: E402
from inklattice.scripts.han.recogniser import CharacterRecogniser  # noqa: E402
from inklattice.scripts.han.trajectory import POINTS, trajectory  # noqa: E402
from inklattice_train.han.characters import charset, sources  # noqa: E402
from inklattice_train.han.characters.examples import resample  # noqa: E402
from inklattice_train.han.characters.shorthand import load_forms  # noqa: E402

INK = [[10, 35, 90, 32], [50, 5, 51, 98], [48, 36, 32, 62, 8, 82], [70, 70]]


def test_the_character_sets_are_whole():
    assert [len(level) for level in charset.ideographs("ja")] == [2965, 3390]
    assert [len(level) for level in charset.ideographs("zh")] == [3755, 3008]


@pytest.mark.parametrize("language", charset.LANGUAGES)
def test_the_shipped_labels_are_the_character_set(language):
    shapes = CharacterRecogniser(ModelFolder(language)).shapes
    assert shapes == list(charset.labels(language).values())[1:]
    assert sorted("".join(shapes)) == sorted(charset.characters(language))


def test_svg_paths_follow_relative_and_smooth_curves():
    points = sources.path_points("M10,10c0,10 10,10 10,0s10-10,10,0L0 5", em=10)
    assert [points[at] for at in (0, 3, 6, 7)] == [1 + 1j, 2 + 1j, 3 + 1j, 0.5j]
    assert points[1].imag > 1 > points[4].imag


def test_components_nest_and_a_split_one_has_no_name(tmp_path):
    entries = {"国": "国⿴囗.:2玉5囗.:1", "玉": "玉⿻王.4丶1"}
    lines = (json.dumps({"character": name, "acjk": text}) for name, text in entries.items())
    (tmp_path / "parts.txt").write_text("\n".join(lines))
    parts = sources.Decompositions(tmp_path / "parts.txt").parts("国", 8)
    assert parts == [("国", 0, 8), ("", 0, 2), ("玉", 2, 7), ("王", 2, 6), ("丶", 6, 7), ("", 7, 8)]


def test_every_shorthand_stroke_is_a_line():
    assert np.diff(load_forms().starts).min() >= 2


def test_training_resamples_as_the_engine_does():
    points = np.concatenate([np.array(stroke, float).view(complex) for stroke in INK])
    down = np.concatenate([np.arange(len(stroke) // 2) > 0 for stroke in INK])
    compiled = np.empty((POINTS, 3), np.float32)
    resample(points, down, compiled)
    assert compiled.ravel() == pytest.approx(list(trajectory(as_strokes(INK))), abs=1e-5)


def test_a_shipped_model_comes_back_into_training_unchanged():
    """This also holds training's quick way of drawing maps to the graph's."""
    torch = pytest.importorskip("torch")
    from inklattice_train.han.characters import files

    folder = ModelFolder("zh")
    reader = files.read_network(folder)
    ink = torch.tensor(trajectory(as_strokes(INK))).reshape(1, POINTS, 3)
    scores, _, _ = reader.eval()(ink, torch.ones(1))
    (found,) = run(CharacterRecogniser(folder).read([as_strokes(INK)]))
    assert scores[0, 0].item() == pytest.approx(found.candidates[0].score, abs=0.02)


def test_a_corpus_without_characters_is_refused_before_any_download(tmp_path):
    pytest.importorskip("torch")
    from inklattice_train.han.characters import recipe

    corpus = tmp_path / "words.jsonl"
    corpus.write_text(json.dumps({"text": "hello", "strokes": INK}))
    with pytest.raises(InkError, match=r"words\.jsonl: no sample is a single character"):
        recipe.run(argparse.Namespace(language="zh", corpus=[corpus], models=tmp_path))
