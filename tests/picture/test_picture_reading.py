import json
from array import array

import numpy as np
import pytest
from picture_inks import INKS, photo_of
from PIL import Image

from inklattice.cli import main
from inklattice.engine.pipeline import Candidate
from inklattice.errors import InkError
from inklattice.inference import Tensor
from inklattice.languages import describe, shipped_models
from inklattice.models import ModelFolder
from inklattice.picture import recovery
from inklattice.picture.bitmap import Bitmap
from inklattice.picture.character import combined, recover_ink
from inklattice.picture.cleaning import clean
from inklattice.picture.frame import Frame
from inklattice.picture.reader import PictureReader
from inklattice.runtime import run
from inklattice_train.corpus import read_corpus
from inklattice_train.picture.photos import photograph

JAPANESE = ModelFolder.open("ja")


def read(picture, writing, language="ja"):
    return run(PictureReader(ModelFolder.open(language), writing).read(picture))


@pytest.mark.parametrize("language", ["ja", "zh"])
@pytest.mark.parametrize(
    "character",
    [*"木三日大", pytest.param("山", marks=pytest.mark.xfail(reason="begun at the left stroke"))],
)
def test_a_character_comes_back_with_its_strokes_in_order(character, language):
    photo = photo_of(character, "scan")
    reading, strokes = read(photo.bitmap(), "character", language)
    assert reading.text == character
    assert len(set(reading.alternatives)) == 10
    assert len(strokes) == len(INKS[character])
    found = [[(s.xs[0], s.ys[0]), (s.xs[-1], s.ys[-1])] for s in strokes]
    assert np.allclose(found, [(path[0], path[-1]) for path in photo.paths], atol=10)


@pytest.mark.parametrize(
    ("text", "layout"),
    [
        ("日本三大山", {}),
        ("日本三大山", {"vertical": True}),
        ("大木本山", {"pitch": 84}),
        ("日本山川\n三十大木", {}),
    ],
    ids=["row", "column", "touching", "two rows"],
)
def test_lines_are_split_and_read(text, layout):
    reading, strokes = read(photo_of(text, **layout).bitmap(), None)
    assert reading.text == text
    assert reading.alternatives[0] == text
    assert {line.vertical for line in reading.lines} == {"vertical" in layout}
    held = [id for line in reading.lines for unit in line.units for id in unit.strokes]
    assert held == [stroke.id for stroke in strokes] == list(range(len(strokes)))


def test_one_character_is_not_split_when_read_as_a_line():
    assert read(photo_of("川").bitmap(), "lines").reading.text == "川"


@pytest.mark.parametrize("seed", range(8))
def test_any_blots_give_a_reading_or_a_refusal(seed):
    random = np.random.default_rng(seed)
    blots = Image.fromarray((255 * (random.random(random.integers(2, 9, 2)) > 0.2)).astype("u1"))
    image = blots.resize(tuple(random.integers(3, 120, 2).tolist()))
    try:
        reading, strokes = read(Bitmap(*image.size, image.tobytes()), [None, "lines"][seed % 2])
    except InkError as error:
        assert "blank" in str(error)
    else:
        assert reading.text and strokes


@pytest.mark.parametrize("wanders", [False, True])
def test_a_decoder_that_never_ends_is_stopped_and_the_skeleton_is_used(wanders):
    steps = recover_ink(Frame.around(clean(photo_of("十").bitmap())), JAPANESE)
    next(steps)
    answer = {}
    with pytest.raises(StopIteration) as finished:
        for step in range(recovery.MAX_STEPS + 1):
            steps.send([answer])
            place = [4 * (step % 15), 4 * (step // 15)] if wanders else [9, 9]
            answer = {
                "pen": Tensor((3,), array("f", [1, 0, 0])),
                "weights": Tensor((2, 1), array("f", [1, 1])),
                "means": Tensor((2, 1, 2), array("f", 2 * place)),
                "next_state": None,
            }
    assert step == recovery.MAX_STEPS if wanders else step < 10
    result = finished.value.value
    assert not result.decoded.ended
    assert result.best == result.traced
    assert result.traced_fit.score > 0.98 > result.decoded_fit.score


def test_either_recogniser_can_decide_a_near_tie_of_the_other():
    offline = [Candidate("ソ", -0.6), Candidate("ン", -0.8), Candidate("リ", -5)]
    online = [Candidate("ン", -0.1), Candidate("ソ", -3), Candidate("レ", -4)]
    assert combined(offline, online, 0.7)[0] == ("ン", pytest.approx(0.7 * -0.8 + 0.3 * -0.1))
    assert combined(offline, online, 1)[:3] == offline
    assert combined(offline, online, 0)[:3] == online


def test_real_ink_is_read_and_recovered(shared_data):
    samples = list(read_corpus(shared_data / "ink" / "ja-characters-dev.jsonl.xz"))
    kanji = [sample for sample in samples if sample.text >= "\u3400"][::46]
    right = recovered = 0
    for sample in kanji:
        picture = photograph(sample.strokes, "clean", np.random.default_rng(0)).bitmap()
        right += read(picture, "character").reading.text == sample.text
        found = run(recover_ink(Frame.around(clean(picture)), JAPANESE))
        recovered += found.decoded.ended and found.decoded_fit.coverage >= 0.9
    assert min(right, recovered) >= 0.85 * len(kanji)


def test_the_command_line_reads_a_jpeg(tmp_path, capsys):
    photo_of("山", "photo").image.save(path := tmp_path / "photo.jpg")
    assert (
        main(["recognize", str(path), "--language", "ja", "--writing", "character", "--json"]) == 0
    )
    result = json.loads(capsys.readouterr().out)
    assert (result["text"], result["strokes"], len(result["alternatives"])) == ("山", 3, 10)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--language", "ja"], "blank"),
        (["--language", "en"], "Japanese (ja) and Chinese (zh)"),
        (["--language", "zh", "--writing", "overlapped"], "not as overlapped"),
    ],
)
def test_the_command_line_names_the_file_and_the_cause(tmp_path, capsys, options, cause):
    Image.new("L", (80, 80), 230).save(path := tmp_path / "paper.png")
    assert main(["recognize", str(path), *options]) == 1
    message = capsys.readouterr().err
    assert "paper.png" in message and cause in message


@pytest.mark.parametrize("language", ["ja", "zh"])
def test_pictures_add_at_most_five_megabytes(language):
    files = json.loads(
        (shipped_models() / describe(language).script / "manifest.json").read_bytes()
    )["files"]
    sizes = {name: file["bytes"] for name, file in files.items() if file["group"] == "picture"}
    assert {recovery.ENCODER, recovery.STEP} <= sizes.keys()
    assert sum(sizes.values()) <= 5_000_000
