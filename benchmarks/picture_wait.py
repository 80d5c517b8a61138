"""How long the engine takes to read a picture of one character, and of a line, under CPython."""

import argparse
from statistics import median

import numpy as np

from inklattice.languages import describe, language_codes
from inklattice.models import ModelFolder
from inklattice.picture.reader import PictureReader
from inklattice.runtime import run
from inklattice_train.picture.photos import photograph


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=5)
    readable = [code for code in language_codes() if describe(code).script == "han"]
    parser.add_argument("--language", choices=readable, default=readable[0])
    arguments = parser.parse_args()
    repeats, folder = arguments.repeats, ModelFolder(arguments.language)
    units = folder.read_json("sample.json")["units"]
    size = max(unit["advance"] for unit in units)
    line = [
        [value + (0 if i % 2 else size * place) for i, value in enumerate(stroke)]
        for place, unit in enumerate(units)
        for stroke in unit["strokes"]
    ]
    cases = {"character": [unit["strokes"] for unit in units], "lines": [line]}
    for writing, inks in cases.items():
        reader = PictureReader(folder, writing)
        waits = []
        for seed in range(repeats + 1):
            for ink in inks:
                picture = photograph(ink, "scan", np.random.default_rng(seed), size).bitmap()
                waits.append(run(reader.read(picture)).reading.timing.final_ms)
        what = f"a line of {len(units)} characters" if writing == "lines" else "one character"
        print(f"{what}: median {median(waits[len(inks) :]):.0f} ms")


if __name__ == "__main__":
    main()
