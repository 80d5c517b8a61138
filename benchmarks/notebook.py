"""What a stroke costs to draw and to save, on an empty page and in a full notebook.

Drawing is the main thread's time in all the stroke's pointer events and in the frames that they
cause, the canvases' pixels included. Saving is the time from pen-up until the database confirms.
The recogniser is kept out, as ink never waits for it. Both notebooks are measured in turns.
"""

import argparse
import tempfile
from contextlib import ExitStack
from pathlib import Path
from statistics import median

from playwright.sync_api import Page, sync_playwright

from inklattice.hosting.site import assemble_site
from inklattice_build.app import temporary_app
from inklattice_build.browser import PATIENCE_MS, hosting, tab_of_profile

NOTES, STROKES = 200, 20_000

# Lines of 40 strokes, one edit a stroke, with cached text, as a term's writing leaves them.
FILL = """async ([notes, strokesInOpenNote]) => {
  const database = await new Promise((resolve) => {
    indexedDB.open("inklattice").onsuccess = ({ target }) => resolve(target.result);
  });
  let id = (Date.now() - 1e7) * 1024;
  for (let number = notes - 1; number >= 0; number--) {
    const transaction = database.transaction(["edits", "lines"], "readwrite");
    const note = `note-${number}`;
    const count = number ? 40 : strokesInOpenNote;
    for (let first = 0; first < count; first += 40) {
      const units = [];
      for (let i = first; i < Math.min(count, first + 40); i++) {
        const steps = Array.from({ length: 24 }, (_, step) => step);
        const [x, y] = [24 + 19 * (i % 40), 44 + 64 * Math.floor(i / 40)];
        const curl = (s) => [x + s / 3 + 4 * Math.cos(s), y + 14 * Math.sin(s / 2)];
        const points = steps.flatMap(curl);
        const pressures = steps.map((s) => 0.3 + s / 60);
        const stroke = { id: ++id, tool: "pen", color: "#1f2630", width: 2.5, points, pressures };
        const add = [{ ...stroke, times: steps }];
        transaction.objectStore("edits").put({ format: 1, note, id: ++id, time: 0, add });
        if (i % 4 === 0) units.push({ text: "word", strokes: [], alternatives: ["word", "ward"] });
        units.at(-1).strokes.push(stroke.id);
      }
      const line = { note, id: units[0].strokes[0], version: id, language: "en", text: "", units };
      transaction.objectStore("lines").put({ ...line, complete: true, vertical: false });
    }
    await new Promise((resolve) => (transaction.oncomplete = resolve));
  }
}"""
TIME_FRAMES = """
const request = window.requestAnimationFrame;
window.nextFrame = () => new Promise(request);
window.requestAnimationFrame = (paint) => request((time) => timed(() => paint(time)));
window.timed = (work) => {
  const start = performance.now();
  work();
  window.busy += performance.now() - start;
}"""
ONE_STROKE = """async (number) => {
  const surface = document.querySelector("[data-testid=ink]");
  const root = document.documentElement;
  const send = (type, step) => timed(() => surface.dispatchEvent(new PointerEvent(type, {
    pointerType: "pen", buttons: 1, pressure: 0.3 + step / 60,
    clientX: 30 + 19 * (number % 36) + step / 3 + 4 * Math.cos(step),
    clientY: 640 + 50 * Math.floor(number / 36) + 14 * Math.sin(step / 2),
  })));
  const drawFrame = async () => {
    await nextFrame();
    // A canvas only notes what to draw until its pixels are asked for.
    timed(() => {
      for (const it of surface.querySelectorAll("canvas")) createImageBitmap(it, 0, 0, 1, 1);
      root.offsetHeight;
    });
  };
  window.busy = 0;
  send("pointerdown", 0);
  for (let step = 1; step < 24; step++) {
    send("pointermove", step);
    if (step % 6 === 0) await drawFrame();
  }
  const saved = new Promise((resolve) => {
    const watcher = new MutationObserver(() => {
      if (root.dataset.storage !== "saved") return;
      watcher.disconnect();
      resolve(performance.now());
    });
    watcher.observe(root, { attributeFilter: ["data-storage"] });
  });
  const lifted = performance.now();
  send("pointerup", 23);
  const [savedAt] = await Promise.all([saved, drawFrame()]);
  return [busy, savedAt - lifted];
}"""


def open_notebook(page: Page, url: str, notes: int, strokes: int) -> Page:
    page.set_viewport_size({"width": 1100, "height": 800})
    page.set_default_timeout(PATIENCE_MS)
    page.route("**/*.wasm", lambda route: route.abort())
    page.add_init_script(TIME_FRAMES)
    page.goto(url)
    page.wait_for_selector("[aria-busy]", state="attached")
    if notes:
        page.evaluate(FILL, [notes, strokes])
        page.evaluate("""sessionStorage["inklattice.last"] = '{"note":"note-0","language":"en"}'""")
        page.reload()
        page.wait_for_selector("[data-testid=transcript] .word")
        print(f"the full note opened in {page.evaluate('performance.now()') / 1000:.1f} s")
        # To its end, with the screen above the pen full of ink.
        for key in ["End", *["ArrowUp"] * 7]:
            page.keyboard.press(key)
    page.wait_for_selector("html[data-engine=failed]")
    return page


def costs(notes: int = NOTES, strokes: int = STROKES, repeats: int = 72) -> list[list[float]]:
    """Median milliseconds to draw, then to save: on the empty page, and in the full note."""
    with temporary_app() as app:
        files = assemble_site(app)
    with hosting(files) as server, sync_playwright() as playwright, ExitStack() as stack:
        pages = []
        for count in (0, notes):
            profile = Path(stack.enter_context(tempfile.TemporaryDirectory()))
            tab = stack.enter_context(tab_of_profile(playwright, profile))
            pages.append(open_notebook(tab, server.url(), count, strokes))
        turns = [[page.evaluate(ONE_STROKE, n) for page in pages] for n in range(repeats)]
    return [[median(turn[page][cost] for turn in turns) for page in (0, 1)] for cost in (0, 1)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--notes", type=int, default=NOTES, help="default: %(default)s")
    parser.add_argument("--strokes", type=int, default=STROKES, help="default: %(default)s")
    arguments = parser.parse_args()
    found = costs(arguments.notes, arguments.strokes)
    print(f"median ms a stroke: empty page; {arguments.notes} notes, {arguments.strokes} strokes")
    for name, (empty, full) in zip(("drawing", "saving"), found, strict=True):
        print(f"{name:8}{empty:8.2f}{full:8.2f}   ratio {full / empty:.2f}")


if __name__ == "__main__":
    main()
