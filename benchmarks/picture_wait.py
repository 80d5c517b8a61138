"""How long the engine takes to read a picture of one character, and of a line, under CPython."""

import argparse
import json
from pathlib import Path
from statistics import median

import numpy as np

from inklattice.models import ModelFolder
from inklattice.picture.reader import PictureReader
from inklattice.runtime import run
from inklattice_train.picture.photos import photograph

SAMPLE = Path(__file__).resolve().parents[1] / "web" / "src" / "samples" / "ja.json"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=5)
    repeats = parser.parse_args().repeats
    units = json.loads(SAMPLE.read_bytes())["units"]
    size = max(unit["advance"] for unit in units)
    line = [
        [value + (0 if i % 2 else size * place) for i, value in enumerate(stroke)]
        for place, unit in enumerate(units)
        for stroke in unit["strokes"]
    ]
    cases = {"character": [unit["strokes"] for unit in units], "lines": [line]}
    for writing, inks in cases.items():
        reader = PictureReader(ModelFolder.open("ja"), writing)
        waits = []
        for seed in range(repeats + 1):
            for ink in inks:
                picture = photograph(ink, "scan", np.random.default_rng(seed), size).bitmap()
                waits.append(run(reader.read(picture)).reading.timing.final_ms)
        what = f"a line of {len(units)} characters" if writing == "lines" else "one character"
        print(f"{what}: median {median(waits[len(inks) :]):.0f} ms")


if __name__ == "__main__":
    main()
