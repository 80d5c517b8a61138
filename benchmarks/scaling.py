"""What ten times the strokes on one page cost in time and memory, under CPython."""

import argparse
import gc
import time
import tracemalloc
from collections.abc import Iterable
from pathlib import Path

from browser_wait import Ink, cpython_waits, rows, stacked, take
from inklattice.browser import sheets
from inklattice.languages import DEFAULT_LANGUAGE, language_codes
from inklattice_train.corpus import Sample, read_corpus

STROKES = 200


def _seconds(language: str, ink: Ink) -> float:
    began = time.process_time()
    cpython_waits(language, ink)
    return time.process_time() - began


def _peak_bytes(language: str, ink: Ink) -> int:
    sheets.close("page")
    gc.collect()
    tracemalloc.start()
    cpython_waits(language, ink)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def tenfold(samples: Iterable[Sample], language: str) -> tuple[float, float]:
    """The ratios of time and of peak memory, models aside."""
    lines = take(rows(samples), STROKES)
    few, many = stacked(lines), stacked(10 * lines)
    _seconds(language, few)  # loads the models
    short = sum(_seconds(language, few) for _ in range(3)) / 3
    return _seconds(language, many) / short, _peak_bytes(language, many) / _peak_bytes(
        language, few
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path, help="a corpus of text lines")
    parser.add_argument("--language", choices=language_codes(), default=DEFAULT_LANGUAGE)
    arguments = parser.parse_args()
    seconds, memory = tenfold(read_corpus(arguments.corpus), arguments.language)
    print(f"{seconds:.1f} times the time, {memory:.1f} times the memory")


if __name__ == "__main__":
    main()
