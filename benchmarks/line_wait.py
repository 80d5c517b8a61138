"""Augmented against batch reading on a corpus's longest lines, in Chromium and under CPython.

Both go through the worker's sheet methods. Batch hands the whole line over and asks for its text.
"""

import argparse
import time
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path
from statistics import mean, median
from typing import NamedTuple

from browser_wait import Ink, harness_page
from inklattice.browser import sheets
from inklattice.collector import collect_seldom
from inklattice.languages import DEFAULT_LANGUAGE, language_codes
from inklattice.pipelines import forget_pipelines
from inklattice.runtime import run
from inklattice.scripts.han import contexts as han_contexts
from inklattice.scripts.latin.context import language_models, spelling_of
from inklattice_train.corpus import Sample, read_corpus

LINES = 25
ROUNDS = 3  # of which the median counts

TIME = """async ([language, lines, batch]) => {
  const times = [];
  for (const ink of lines) {
    const add = ink.map((points, id) => ({ id, points }));
    const sheet = "line";
    await engine.call("open", { sheet, language });
    const began = performance.now();
    let last = began;
    for (const strokes of batch ? [add] : add.map((stroke) => [stroke])) {
      last = performance.now();
      await engine.call("edit", { sheet, add: strokes });
    }
    await engine.call("finish", { sheet });
    times.push([performance.now() - last, performance.now() - began]);
  }
  return times;
}"""


class Times(NamedTuple):
    """Mean milliseconds a line."""

    last: float  # from the last stroke to the text
    total: float


def forget_models() -> None:
    """So that no run profits from the caches of the one before."""
    forget_pipelines()
    language_models.cache_clear()
    spelling_of.cache_clear()
    han_contexts.read_model.cache_clear()


def _means(times: Iterable[Iterable[float]]) -> Times:
    return Times(*map(mean, zip(*times, strict=True)))


def _under_cpython(language: str, lines: list[Ink], batch: bool) -> Times:
    times = []
    for ink in lines:
        add = [{"id": id, "points": points} for id, points in enumerate(ink)]
        run(sheets.open("line", language))
        began = last = time.perf_counter()
        for strokes in [add] if batch else [[stroke] for stroke in add]:
            last = time.perf_counter()
            run(sheets.edit("line", add=strokes))
        run(sheets.finish("line"))
        times.append([1000 * (time.perf_counter() - since) for since in (last, began)])
    return _means(times)


def compare(samples: Iterable[Sample], language: str) -> dict[str, list[Times]]:
    """For each runtime, batch and then augmented. Each starts afresh, warmed up on other lines."""
    inks = sorted(([list(s) for s in sample.strokes] for sample in samples), key=len, reverse=True)
    lines, warm_up = inks[:LINES], inks[LINES : LINES + 8]
    rounds: dict[tuple[str, bool], list[Times]] = defaultdict(list)
    with harness_page() as page:
        for batch in (True, False) * ROUNDS:
            page.reload()
            page.evaluate(TIME, [language, warm_up, batch])
            rounds["Chromium", batch].append(_means(page.evaluate(TIME, [language, lines, batch])))
    collect_seldom()
    for batch in (True, False) * ROUNDS:
        forget_models()
        _under_cpython(language, warm_up, batch)
        rounds["CPython", batch].append(_under_cpython(language, lines, batch))
    return {
        runtime: [
            Times(*map(median, zip(*rounds[runtime, batch], strict=True)))
            for batch in (True, False)
        ]
        for runtime in ("Chromium", "CPython")
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path, help="a corpus of text lines")
    parser.add_argument("--language", choices=language_codes(), default=DEFAULT_LANGUAGE)
    arguments = parser.parse_args()
    samples = (sample for sample in read_corpus(arguments.corpus) if "\n" not in sample.text)
    for runtime, (batch, augmented) in compare(samples, arguments.language).items():
        print(
            f"{runtime:9} last wait {augmented.last:.1f} ms against {batch.last:.1f}; "
            f"in all {augmented.total:.1f} ms against {batch.total:.1f}"
        )


if __name__ == "__main__":
    main()
