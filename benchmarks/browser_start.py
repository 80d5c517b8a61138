"""How long a repeat visit takes to read ink, beside a bare Pyodide, and the tab's memory.

Memory is the private memory that the tab's process gains with the engine (Linux only), so it
counts compiled code and the JavaScript heap as well as the two WebAssembly heaps. Its peak is
sampled through loading and writing. Each visit is a new browser on the same profile.
"""

import argparse
import re
import tempfile
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from statistics import median
from typing import NamedTuple

from playwright.sync_api import sync_playwright

from inklattice.hosting.site import assemble_site
from inklattice.languages import language_codes
from inklattice_build.app import HARNESS, temporary_app
from inklattice_build.browser import hosting
from inklattice_build.checks import chromium_on_path
from inklattice_build.tools import MODULES
from inklattice_build.unwatched_tab import Tab, unwatched_tab

BARE = "bare Pyodide"
BARE_WORKER = b"""import { loadPyodide } from "./pyodide/pyodide.mjs";
loadPyodide().then((pyodide) => postMessage(pyodide.runPython("1")));"""
START_BARE = """async () => {
  const start = performance.now();
  await new Promise((resolve) => (new Worker("bare.js", { type: "module" }).onmessage = resolve));
  return performance.now() - start;
}"""
START = """async (language) => {
  const start = performance.now();
  const strokes = [{ id: 0, points: [0, 20, 38, 18] }, { id: 1, points: [20, 0, 18, 40] }];
  await engine.call("open", { sheet: "first", language, strokes });
  await engine.call("finish", { sheet: "first" });
  return performance.now() - start;
}"""
# Rows of crosses: nonsense, which makes every part of the engine work.
WRITE = """async (language) => {
  await engine.call("open", { sheet: "page", language });
  for (let id = 0; id < 120; id++) {
    const [x, y] = [45 * ((id >> 1) % 20), 80 * Math.floor(id / 40)];
    const points = id % 2 ? [x + 20, y, x + 18, y + 40] : [x, y + 20, x + 38, y + 18];
    await engine.call("edit", { sheet: "page", add: [{ id, points }] });
  }
  await engine.call("finish", { sheet: "page" });
}"""


class Visit(NamedTuple):
    seconds: float
    megabytes: float


class Visits(NamedTuple):
    first: Visit
    repeat: Visit  # the median time, and the highest peak


def _private_megabytes(process: int) -> float:
    with suppress(OSError):
        if size := re.search(r"RssAnon:\s+(\d+)", Path(f"/proc/{process}/status").read_text()):
            return int(size[1]) * 1024 / 1e6
    return 0.0


@contextmanager
def _watching_memory(page: Tab) -> Iterator[list[float]]:
    """Fills the list with what the tab has gained, fifty times a second."""
    tabs = page.renderers()
    before = {tab: _private_megabytes(tab) for tab in tabs}
    gains: list[float] = []
    is_over = threading.Event()

    def watch() -> None:
        while not is_over.wait(0.02):
            gains.append(max(_private_megabytes(tab) - before[tab] for tab in tabs))

    threading.Thread(target=watch, daemon=True).start()
    try:
        yield gains
    finally:
        is_over.set()


def _visit(chromium: str, profile: Path, url: str, language: str) -> Visit:
    with unwatched_tab(chromium, profile, url) as page, _watching_memory(page) as gains:
        seconds = page.evaluate(START_BARE if language == BARE else START, language) / 1000
        if language != BARE:
            page.evaluate(WRITE, language)
    return Visit(seconds, max(gains))


def visits(languages: Sequence[str], repeats: int = 3) -> dict[str, Visits]:
    """The languages and `BARE` take turns."""
    bare = {f"pyodide/{it.name}": it.read_bytes() for it in (MODULES / "pyodide").glob("*.*")}
    with temporary_app(HARNESS) as app:
        files = assemble_site(app) | bare | {"bare.js": BARE_WORKER}
    found: dict[str, list[Visit]] = {name: [] for name in [BARE, *languages]}
    with sync_playwright() as playwright:
        chromium = chromium_on_path() or playwright.chromium.executable_path
    with hosting(files) as server, tempfile.TemporaryDirectory() as profiles:
        for _ in range(1 + repeats):
            for name, made in found.items():
                made.append(_visit(chromium, Path(profiles, name), server.url(), name))
    return {
        name: Visits(
            first, Visit(median(it.seconds for it in later), max(it.megabytes for it in later))
        )
        for name, (first, *later) in found.items()
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--language", choices=language_codes(), action="append", help="default: all"
    )
    parser.add_argument("--visits", type=int, default=3, help="default: %(default)s")
    arguments = parser.parse_args()
    for name, both in visits(arguments.language or language_codes(), arguments.visits).items():
        first, repeat = (f"{visit.seconds:.2f} s, {visit.megabytes:.0f} MB" for visit in both)
        print(f"{name:13} first visit {first}; again {repeat}")


if __name__ == "__main__":
    main()
