"""How often the notebook takes real writing for a scratch-out, and how often it misses a scratch.

Each stroke of a corpus is tried against the strokes before it. The scratches are synthetic:
zigzags along and across each labelled word, or each sample that is one word or character.
"""

import argparse
import json
import random
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from math import pi, sin
from pathlib import Path

from inklattice.ink import Box, Stroke, box_of
from inklattice_build.app import bundle
from inklattice_build.tools import install_node_modules, run_node
from inklattice_train.corpus import Sample, read_corpus

# A trial is [strokes, first, script]: each stroke from `first` on is tried in turn.
DRIVER = """
import { readFileSync, writeFileSync } from "node:fs";
import { scratchedOut } from "./scratch.mjs";
const file = process.argv[2];
const results = readFileSync(file, "utf8").trim().split("\\n").map((line) => {
  const [paths, first, script] = JSON.parse(line);
  const strokes = paths.map((points) => ({ points }));
  return paths.slice(first).map((points, i) =>
    scratchedOut(points, () => strokes.slice(0, first + i), script)
      .map((it) => strokes.indexOf(it)));
});
writeFileSync(file, JSON.stringify(results));
"""

Trial = tuple[Sequence[Sequence[float]], int, str]


def erased_in(trials: Iterable[Trial]) -> list[list[list[int]]]:
    """For each trial and each stroke tried, the numbers of the strokes that it erases."""
    install_node_modules()
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        bundle(folder, {"scratch": "src/tools/scratch-out.ts"})
        (folder / "scratch.js").rename(folder / "scratch.mjs")
        (folder / "driver.mjs").write_text(DRIVER)
        (folder / "trials").write_text("\n".join(map(json.dumps, trials)))
        run_node(folder / "driver.mjs", folder / "trials")
        results: list[list[list[int]]] = json.loads((folder / "trials").read_text())
    return results


def script_of(sample: Sample) -> str:
    return "han" if sample.text >= "\u3000" else "latin"


def zigzag(box: Box, fewest_legs: int, rng: random.Random) -> list[float]:
    """Either a few long sweeps along the box, or many short ones across it."""
    along = rng.random() < 0.5
    legs = fewest_legs + rng.randint(0, 4)
    if not along:
        legs = min(40, max(legs, round(4 * box.width / (box.height or 1))))
    slant = 0 if along else rng.uniform(0, 0.3) * box.height / (box.width or 1)
    reaches = [rng.uniform(0.45, 0.65) for _ in range(legs + 1)]
    points = []
    for step in range(12 * legs + 1):
        swing = reaches[round(step / 12)] * sin(pi * (step / 12 - 0.5))
        drift = step / (12 * legs) - 0.5
        x, y = (swing, 0.7 * drift) if along else (1.05 * drift - slant * swing, 0.85 * swing)
        points += [box.centre_x + x * box.width, box.centre_y + y * box.height]
    return points


def scratches(samples: Iterable[Sample], rng: random.Random) -> Iterator[tuple[Trial, set[int]]]:
    """A scratch over one word of each sample, and that word's strokes."""
    for sample in samples:
        words = [word.strokes for word in sample.words if word.text.isalnum() and word.strokes]
        if not words and not sample.text.isalnum():
            continue
        target = rng.choice(words) if words else range(len(sample.strokes))
        box = box_of(Stroke.from_flat(i, sample.strokes[i]) for i in target)
        script = script_of(sample)
        scratch = zigzag(box, 6 if script == "latin" else 8, rng)
        yield ([*sample.strokes, scratch], len(sample.strokes), script), set(target)


def measure(samples: Sequence[Sample]) -> dict[str, int]:
    written = erased_in((sample.strokes, 0, script_of(sample)) for sample in samples)
    planned = list(scratches(samples, random.Random(0)))
    scratched = [set(erased[0]) for erased in erased_in(trial for trial, _ in planned)]
    return {
        "strokes": sum(map(len, written)),
        "mistaken": sum(bool(erased) for strokes in written for erased in strokes),
        "scratches": len(planned),
        "noticed": sum(map(bool, scratched)),
        "overreaching": sum(
            bool(got - aim) for got, (_, aim) in zip(scratched, planned, strict=True)
        ),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path, nargs="+")
    parser.add_argument("--every", type=int, default=1, help="take every nth sample")
    parser.add_argument("--start", type=int, default=0, help="the first sample to take")
    arguments = parser.parse_args()
    for path in arguments.corpus:
        counts = measure(list(islice(read_corpus(path), arguments.start, None, arguments.every)))
        print(
            f"{path.name}: {counts['mistaken']} of {counts['strokes']} strokes of writing erased"
            f" something; {counts['noticed']} of {counts['scratches']} scratches were noticed,"
            f" and {counts['overreaching']} of them took a stroke of another word"
        )


if __name__ == "__main__":
    main()
