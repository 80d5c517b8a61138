"""The wait for text after each stroke, in Chromium and under CPython, as one page fills.

The wait runs from handing a stroke to the engine until its answer is back on the page's thread.
To compare early with late, the same lines are written near stroke 100 and again at the end.
"""

import argparse
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import mean, median, quantiles
from typing import NamedTuple

from playwright.sync_api import Page, sync_playwright

from inklattice.browser import sheets
from inklattice.collector import collect_seldom
from inklattice.hosting.site import assemble_site
from inklattice.languages import DEFAULT_LANGUAGE, language_codes
from inklattice.runtime import run
from inklattice_build.app import HARNESS, temporary_app
from inklattice_build.browser import fit, hosting, launch_chromium
from inklattice_train.corpus import Sample, read_corpus

Ink = list[list[float]]

LEAD_IN, PROBE = 50, 100  # strokes

WRITE = """async ([language, ink]) => {
  await engine.call("open", { sheet: "page", language });
  const before = await engine.usage();
  const waits = [];
  for (const [id, points] of ink.entries()) {
    const start = performance.now();
    await engine.call("edit", { sheet: "page", add: [{ id, points }] });
    waits.push(performance.now() - start);
  }
  const after = await engine.usage();
  return [waits, after.callMs - before.callMs, after.networkMs - before.networkMs];
}"""
PAUSE = """async () => {
  const start = performance.now();
  await engine.call("finish", { sheet: "page" });
  return performance.now() - start;
}"""


class PageWaits(NamedTuple):
    strokes: list[float]  # in milliseconds
    pauses: list[float]  # for the whole page's text, when the pen rests at its end
    in_networks: float  # the share of the strokes' waits


class Waits(NamedTuple):
    fresh: list[float]  # in milliseconds, for ink that was new to the engine
    growth: float  # the mean wait for the same ink, late against early


class Comparison(NamedTuple):
    chromium: Waits
    cpython: Waits
    in_networks: float  # shares of Chromium's wait; the rest goes on messages
    in_python: float


@contextmanager
def harness_page() -> Iterator[Page]:
    with temporary_app(HARNESS) as app:
        site = assemble_site(app)
    with hosting(site) as server, sync_playwright() as playwright:
        page = launch_chromium(playwright).new_page()
        page.goto(server.url())
        yield page


def rows(samples: Iterable[Sample]) -> Iterator[Ink]:
    """The samples that are one horizontal line."""
    for sample in samples:
        ink = fit(sample.strokes, 0, 0, 1e6, 60)
        if "\n" not in sample.text and max(max(stroke[0::2]) for stroke in ink) > 5 * 60:
            yield ink


def take(lines: Iterator[Ink], strokes: int) -> list[Ink]:
    taken: list[Ink] = []
    while sum(map(len, taken)) < strokes:
        if (line := next(lines, None)) is None:
            raise SystemExit("the corpus has too few single lines; lower --strokes")
        taken.append(line)
    return taken


def stacked(lines: list[Ink]) -> Ink:
    return [
        [value + at % 2 * 100 * row for at, value in enumerate(stroke)]
        for row, line in enumerate(lines)
        for stroke in line
    ]


def cpython_waits(language: str, ink: Ink) -> list[float]:
    run(sheets.open("page", language))
    waits = []
    for id, points in enumerate(ink):
        start = time.perf_counter()
        run(sheets.edit("page", add=[{"id": id, "points": points}]))
        waits.append(1000 * (time.perf_counter() - start))
    return waits


def compare(samples: Iterable[Sample], language: str, strokes: int = 2000) -> Comparison:
    lines = rows(samples)
    lead_in, probe = take(lines, LEAD_IN), take(lines, PROBE)
    early, probed = (sum(map(len, part)) for part in (lead_in, probe))
    filler = take(lines, strokes - early - probed * 3 // 2)
    ink = stacked(lead_in + probe + filler + probe)
    late = len(ink) - probed
    # Without it the early pass would pay for compiling and for cold caches, and flatter the late.
    warm_up = stacked(probe)

    def summed_up(waits: list[float]) -> Waits:
        growth = mean(waits[late:]) / mean(waits[early : early + probed])
        return Waits(waits[:early] + waits[early + probed : late], growth)

    with harness_page() as page:
        page.evaluate(WRITE, [language, warm_up])
        waits, call_ms, network_ms = page.evaluate(WRITE, [language, ink])
    collect_seldom()
    cpython_waits(language, warm_up)
    native = summed_up(cpython_waits(language, ink))
    total = sum(waits)
    return Comparison(summed_up(waits), native, network_ms / total, (call_ms - network_ms) / total)


def on_pages(page: Page, samples: Iterable[Sample], language: str) -> PageWaits:
    """Each sample is written on a new sheet, in Chromium."""
    strokes: list[float] = []
    pauses, network_ms = [], 0.0
    for sample in samples:
        waits, _, in_networks = page.evaluate(WRITE, [language, list(map(list, sample.strokes))])
        strokes += waits
        network_ms += in_networks
        pauses.append(page.evaluate(PAUSE))
    return PageWaits(strokes, pauses, network_ms / sum(strokes))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path, help="a corpus of text lines")
    parser.add_argument("--language", choices=language_codes(), default=DEFAULT_LANGUAGE)
    parser.add_argument("--strokes", type=int, default=2000, help="default: %(default)s")
    arguments = parser.parse_args()
    found = compare(read_corpus(arguments.corpus), arguments.language, arguments.strokes)
    for name, (fresh, growth) in (("Chromium", found.chromium), ("CPython", found.cpython)):
        print(
            f"{name:9} mean {mean(fresh):.1f} ms, median {median(fresh):.1f}, "
            f"95th percentile {quantiles(fresh, n=20)[-1]:.1f}; late against early {growth:.2f}"
        )
    print(f"Chromium spends {found.in_networks:.0%} in networks, {found.in_python:.0%} in Python")


if __name__ == "__main__":
    main()
