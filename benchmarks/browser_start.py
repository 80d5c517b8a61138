"""How long a repeat visit takes to be ready, beside a bare Pyodide, and the worker's memory.

Memory is the private memory that the tab's process gains with the engine (Linux only), so it
counts compiled code and the JavaScript heap as well as the two WebAssembly heaps. It is read
after loading and writing, and again once the browser has had time to free what loading left.
"""

import argparse
import re
from collections.abc import Sequence
from pathlib import Path
from statistics import median
from typing import NamedTuple

from playwright.sync_api import Browser, Page, sync_playwright

from inklattice.hosting.site import assemble_site
from inklattice.languages import language_codes
from inklattice_build.app import HARNESS, temporary_app
from inklattice_build.browser import hosting, launch_chromium
from inklattice_build.tools import MODULES

IDLE_SECONDS = 20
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
  await engine.call("open", { sheet: "page", language });
  return performance.now() - start;
}"""
# Rows of crosses: nonsense, which makes every part of the engine work.
WRITE = """async () => {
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
    idle_megabytes: float


def tab_megabytes(browser: Browser) -> float:
    processes = browser.new_browser_cdp_session().send("SystemInfo.getProcessInfo")["processInfo"]
    files = [Path(f"/proc/{it['id']}/status") for it in processes if it["type"] == "renderer"]
    texts = [file.read_text() for file in files if file.exists()]
    sizes = [int(size) for text in texts for size in re.findall(r"RssAnon:\s+(\d+)", text)]
    return max(sizes, default=float("nan")) * 1024 / 1e6


def repeat_visit_seconds(page: Page, script: str, language: str, visits: int) -> float:
    times = []
    for _ in range(visits):
        page.reload()
        times.append(page.evaluate(script, language) / 1000)
    return median(times)


def visits(languages: Sequence[str], repeats: int = 3) -> dict[str, Visit]:
    found = {}
    bare = {f"pyodide/{it.name}": it.read_bytes() for it in (MODULES / "pyodide").glob("*.*")}
    with temporary_app(HARNESS) as app:
        files = assemble_site(app) | bare | {"bare.js": BARE_WORKER}
    with hosting(files) as server, sync_playwright() as playwright:
        for language in [BARE, *languages]:
            with launch_chromium(playwright) as browser:
                page = browser.new_page()
                page.goto(server.url())
                empty = tab_megabytes(browser)
                script = START if language in language_codes() else START_BARE
                page.evaluate(script, language)
                if language in language_codes():
                    page.evaluate(WRITE)
                memory = tab_megabytes(browser) - empty
                page.wait_for_timeout(1000 * IDLE_SECONDS)
                idle_memory = tab_megabytes(browser) - empty
                seconds = repeat_visit_seconds(page, script, language, repeats)
                found[language] = Visit(seconds, memory, idle_memory)
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--language", choices=language_codes(), action="append", help="default: all"
    )
    parser.add_argument("--visits", type=int, default=3, help="default: %(default)s")
    arguments = parser.parse_args()
    for name, visit in visits(arguments.language or language_codes(), arguments.visits).items():
        memory = f"{visit.megabytes:.0f} MB, {visit.idle_megabytes:.0f} MB when idle"
        print(f"{name:13} ready in {visit.seconds:.2f} s, {memory}")


if __name__ == "__main__":
    main()
