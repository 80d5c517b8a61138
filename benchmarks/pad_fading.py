"""How long the pad takes to decide what fades, with a stroke every 100 ms and the engine at work.

The time runs from the pen-up event until the writing area has been redrawn.
"""

import argparse
from collections.abc import Iterable
from pathlib import Path
from statistics import mean, quantiles

import numpy as np
from playwright.sync_api import sync_playwright

from inklattice.hosting.site import assemble_site
from inklattice.languages import describe, language_codes
from inklattice_build.app import temporary_app
from inklattice_build.browser import fit, hosting, launch_chromium, wait_for_engine, write
from inklattice_train.han.lines.lines import LabelledLine, read_lines
from inklattice_train.overlapped.compose import piled

STROKES = 200

WATCH = """() => {
  window.waits = [];
  const area = document.querySelector("[data-testid=pad]");
  // This listener comes after the pad's own, which decides and redraws before it returns.
  area.addEventListener("pointerup", (event) => waits.push(performance.now() - event.timeStamp));
}"""


def waits(rows: Iterable[LabelledLine], language: str, strokes: int = STROKES) -> list[float]:
    rng = np.random.default_rng(0)
    ink: list[list[float]] = []
    for row in rows:
        ink += fit([stroke.flat() for stroke in piled(row, rng).line.strokes], 30, 20, 180, 180)
        if len(ink) >= strokes:
            break
    with temporary_app() as app, hosting(assemble_site(app)) as server, sync_playwright() as driver:
        phone = {"width": 390, "height": 780}
        page = launch_chromium(driver).new_page(viewport=phone, has_touch=True)  # type: ignore[arg-type]
        page.goto(f"{server.url()}?language={language}")
        page.get_by_role("button", name="Writing pad").tap()
        wait_for_engine(page)
        page.evaluate(WATCH)
        for stroke in ink[:strokes]:
            write(page, [stroke], "touch", surface="pad")
            page.wait_for_timeout(100)
        return list(page.evaluate("waits"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path, help="composed lines")
    composed = [code for code in language_codes() if describe(code).unit == "character"]
    parser.add_argument("--language", choices=composed, default="zh")
    parser.add_argument("--strokes", type=int, default=STROKES)
    arguments = parser.parse_args()
    found = waits(read_lines(arguments.corpus), arguments.language, arguments.strokes)
    print(f"{len(found)} strokes: mean {mean(found):.1f} ms, ", end="")
    print(f"95th percentile {quantiles(found, n=20)[-1]:.1f} ms, longest {max(found):.1f} ms")


if __name__ == "__main__":
    main()
