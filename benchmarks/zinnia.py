"""zinnia beside inklattice on the same characters: accuracy, and processor time on one thread.

Needs Debian's zinnia-utils, tegaki-zinnia-japanese and tegaki-zinnia-simplified-chinese.
Both read one character a call and give ten answers; loading the model is not counted.
"""

import argparse
import resource
import shutil
import subprocess
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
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
CANVAS = 1000
FILLED = 0.8  # zinnia does not normalise, and its templates fill about this much of the canvas


class Result(NamedTuple):
    name: str
    count: int
    recogniser: str
    ranks: list[float]
    ms: float

    def cells(self) -> list[str]:
        shares = (f"{share:.1%}" for share in self.ranks)
        return [self.name, f"{self.count:,}", self.recogniser, *shares, f"{self.ms:.2f}"]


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
        count = min(len(every), most)
        samples = [every[number * len(every) // count] for number in range(count)]
        results = {
            "zinnia": with_zinnia(models / ZINNIA_MODELS[language], samples),
            "inklattice": with_inklattice(language, samples),
        }
        yield [
            Result(name, count, reader, accuracies(samples, answers), 1000 * seconds)
            for reader, (answers, seconds) in results.items()
        ]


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
