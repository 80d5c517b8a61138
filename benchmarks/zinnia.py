"""zinnia beside inklattice on the same characters: accuracy, and processor time on one thread.

Needs Debian's zinnia-utils, tegaki-zinnia-japanese and tegaki-zinnia-simplified-chinese.
Both read one character a call and give ten answers; loading the model is not counted.
Only samples of classes that both know are compared.
"""

import argparse
import json
import resource
import shutil
import struct
import subprocess
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import mean
from typing import NamedTuple

from inklattice.api import as_strokes
from inklattice.ink import box_of
from inklattice.models import ModelFolder
from inklattice.scripts.han.recogniser import CharacterRecogniser
from inklattice_train.corpus import Sample
from inklattice_train.studies.characters import accuracies, measuring_sets, readings

HEADINGS = ("Set", "Characters", "Recogniser", "Top-1", "Top-3", "Top-10", "ms a character")
ZINNIA_FOLDER = Path("/usr/share/tegaki/models/zinnia")
ZINNIA_MODELS = {"ja": "handwriting-ja.model", "zh": "handwriting-zh_CN.model"}
STANDARD_FORMS = "templates/hanzi-writer-data"  # in the data folder; y points up there
CANVAS = 1000
FILLED = 0.8  # zinnia does not normalise, and its templates fill about this much of the canvas

_LAST_INDEX = struct.pack("<i", -1)


class Result(NamedTuple):
    name: str
    count: int
    recogniser: str
    ranks: list[float]
    ms: float

    def cells(self) -> list[str]:
        shares = (f"{share:.1%}" for share in self.ranks)
        return [self.name, f"{self.count:,}", self.recogniser, *shares, f"{self.ms:.2f}"]


def zinnia_classes(model: Path) -> set[str]:
    """A model is three integers, the last its number of classes, and then a record for each.

    A record is a label in 16 bytes, a bias, and pairs of an index and a weight up to the index -1.
    """
    content = model.read_bytes()
    classes, position = set(), 12
    for _ in range(struct.unpack_from("<I", content, 8)[0]):
        classes.add(content[position : position + 16].partition(b"\0")[0].decode())
        weights = position + 20
        end = content.index(_LAST_INDEX, weights)
        while (end - weights) % 8:
            end = content.index(_LAST_INDEX, end + 1)
        position = end + 8
    return classes


def as_expression(sample: Sample) -> str:
    strokes = as_strokes(sample.strokes)
    box = box_of(strokes)
    scale = CANVAS * FILLED / (box.longer_side or 1)
    paths = (
        "".join(
            f"({(x - box.centre_x) * scale + CANVAS / 2:.0f} "
            f"{(y - box.centre_y) * scale + CANVAS / 2:.0f})"
            for x, y in zip(stroke.xs, stroke.ys, strict=True)
        )
        for stroke in strokes
    )
    ink = "".join(f"({path})" for path in paths)
    return f"(character (value x)(width {CANVAS})(height {CANVAS})(strokes {ink}))\n"


def run_zinnia(model: Path, samples: Sequence[Sample]) -> tuple[list[list[str]], float]:
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    output = subprocess.run(
        ["zinnia", "-n", "10", "-m", model],
        input="".join(map(as_expression, samples)),
        encoding="utf-8",
        capture_output=True,
        check=True,
    ).stdout
    seconds = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before
    blocks = output.split("Answer")[1:]
    return [[line.split()[0] for line in block.splitlines()[1:]] for block in blocks], seconds


def with_zinnia(model: Path, samples: Sequence[Sample]) -> tuple[list[list[str]], float]:
    _, start_up = run_zinnia(model, samples[:1])
    answers, seconds = run_zinnia(model, samples)
    return answers, (seconds - start_up) / (len(samples) - 1)


def with_inklattice(language: str, samples: Sequence[Sample]) -> tuple[list[list[str]], float]:
    recogniser = CharacterRecogniser(ModelFolder(language))
    readings(recogniser, samples[:1])
    before = time.process_time()
    answers = [readings(recogniser, [sample])[0] for sample in samples]
    return answers, (time.process_time() - before) / len(samples)


def compare(
    data: Path, casia: Path | None, most: int = 1500, models: Path = ZINNIA_FOLDER
) -> Iterator[list[Result]]:
    """For each set, zinnia's result and then ours."""
    if not shutil.which("zinnia"):
        raise SystemExit("zinnia is not installed")
    for (name, language), every in measuring_sets(data, casia).items():
        if name == "Letters and digits":  # zinnia's models have no letters
            continue
        model = models / ZINNIA_MODELS[language]
        ours = set("".join(CharacterRecogniser(ModelFolder(language)).shapes))
        classes = ours & zinnia_classes(model)
        samples = _spread([sample for sample in every if sample.text in classes], most)
        results = {
            "zinnia": with_zinnia(model, samples),
            "inklattice": with_inklattice(language, samples),
        }
        yield [
            Result(name, len(samples), reader, accuracies(samples, answers), 1000 * seconds)
            for reader, (answers, seconds) in results.items()
        ]


class Control(NamedTuple):
    count: int
    written_strokes: float  # a character, on average
    standard_strokes: float
    top_1: float


def on_standard_forms(data: Path, casia: Path, count: int = 300) -> Control:
    """Shows that zinnia gets its hanzi as it expects them: it must read neat ones well."""
    every = measuring_sets(data, casia)["Hanzi", "zh"]
    written = _spread(every, count)
    standard = []
    for sample in written:
        form = json.loads((data / STANDARD_FORMS / f"{sample.text}.json").read_bytes())
        strokes = [[value for x, y in path for value in (x, -y)] for path in form["medians"]]
        standard.append(Sample(sample.text, strokes))
    answers, _ = run_zinnia(ZINNIA_FOLDER / ZINNIA_MODELS["zh"], standard)
    means = (mean(len(sample.strokes) for sample in samples) for samples in (written, standard))
    return Control(len(written), *means, accuracies(standard, answers)[0])


def _spread(samples: Sequence[Sample], most: int) -> list[Sample]:
    count = min(len(samples), most)
    return [samples[number * len(samples) // count] for number in range(count)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=Path("data"))
    parser.add_argument("--casia", type=Path, help="the folder of 1201-c.pot to 1220-c.pot")
    parser.add_argument("--most", type=int, default=1500, help="characters of each set")
    parser.add_argument("--zinnia", type=Path, default=ZINNIA_FOLDER, help="its models")
    arguments = parser.parse_args()
    print(*HEADINGS, sep=" | ")
    for pair in compare(arguments.data, arguments.casia, arguments.most, arguments.zinnia):
        for result in pair:
            print(*result.cells(), sep=" | ")


if __name__ == "__main__":
    main()
