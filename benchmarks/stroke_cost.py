"""What a stroke costs on each page of real notes and each odd input, against plain writing.

Plain writing is all the pages of prose in the same script together. The cost is processor time in
the default mode, under CPython and without the second opinion.
"""

import argparse
import json
import lzma
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from inklattice import recognize
from inklattice.languages import DEFAULT_LANGUAGE, describe


class Cost(NamedTuple):
    name: str
    script: str
    is_prose: bool
    strokes: int
    ms: float


def _records(path: Path) -> Iterator[dict[str, Any]]:
    data = lzma.decompress(path.read_bytes()) if path.suffix == ".xz" else path.read_bytes()
    return map(json.loads, [data] if path.suffix == ".json" else data.splitlines())


def _costs(path: Path) -> Iterator[Cost]:
    for number, record in enumerate(_records(path), 1):
        language, strokes = record.get("language", DEFAULT_LANGUAGE), record["strokes"]
        writing = record.get("writing", "lines")
        reading = recognize(strokes, language, writing=writing, second_opinion=False)
        name, is_prose = f"{path.name}:{number}", record.get("kind") == "prose"
        yield Cost(name, describe(language).script, is_prose, len(strokes), reading.timing.cpu_ms)


def against_prose(files: Iterable[Path]) -> Iterator[tuple[str, float, list[tuple[float, Cost]]]]:
    """Each script, its prose's milliseconds a stroke, and its samples' ratios, the worst first."""
    costs = [cost for path in files for cost in _costs(path)]
    for script in sorted({cost.script for cost in costs if cost.is_prose}):
        own = [cost for cost in costs if cost.script == script]
        prose = [cost for cost in own if cost.is_prose]
        plain = sum(cost.ms for cost in prose) / sum(cost.strokes for cost in prose)
        yield script, plain, sorted(((it.ms / it.strokes / plain, it) for it in own), reverse=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", type=Path, nargs="+", help="notes sets, and any other samples")
    parser.add_argument("--worst", type=int, default=5, help="how many to list in each script")
    arguments = parser.parse_args()
    for script, plain, ratios in against_prose(arguments.files):
        print(f"{script}: plain writing takes {plain:.1f} ms a stroke")
        for ratio, cost in ratios[: arguments.worst]:
            print(f"{ratio:6.1f}  {cost.name}, {cost.strokes} strokes")


if __name__ == "__main__":
    main()
