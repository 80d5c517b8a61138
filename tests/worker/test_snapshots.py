"""A repeat visit starts from the memory that the first one kept."""

import json

import pytest

from generated_ink import TEXTS, generated
from inklattice.hosting.site import assemble_site
from inklattice_build.browser import hosting, launch_chromium

BOTH = ["networks", "python"]
SECRET = "Rumpelstiltskin"

READ = """async ([language, ink, words]) => {
  const strokes = ink.map((points, id) => ({ id, points }));
  await engine.call("open", { sheet: "s", language, strokes, words });
  const [best] = await engine.call("readings", { sheet: "s", count: 1 });
  return [best.text, (await engine.usage()).restored];
}"""
HELPERS = """
window.snapshots = async () => {
  const cache = await caches.open((await caches.keys())[0]);
  return [cache, (await cache.keys()).filter(({ url }) => url.includes("/snapshots/"))];
};"""
KEPT = "async () => (await snapshots())[1].map(({ url }) => url.split('/snapshots/')[1])"
HOLDS = """async (text) => {
  const [cache, requests] = await snapshots();
  const contents = await Promise.all(requests.map(async (it) => (await cache.match(it)).text()));
  return contents.some((content) => content.includes(text));
}"""
SPOIL = """async () => {
  const [cache, requests] = await snapshots();
  for (const request of requests) {
    const stored = await cache.match(request);
    const bytes = new Uint8Array(await stored.arrayBuffer());
    bytes[bytes.length >> 1] ^= 1;
    const spoilt = request.url.endsWith("python") ? bytes : bytes.subarray(0, 1000);
    await cache.put(request, new Response(spoilt, { headers: stored.headers }));
  }
}"""


@pytest.fixture(scope="module")
def files(harness_app):
    return assemble_site(harness_app)


def visit(page, url, language="en"):
    """Which runtimes were restored, on a visit that reads rightly."""
    page.add_init_script(HELPERS)
    page.goto(url)
    text, restored = page.evaluate(READ, [language, generated(TEXTS[language]), [SECRET]])
    assert text == TEXTS[language]
    return restored


def test_snapshots_are_used_renewed_and_hold_nothing_of_the_users(page, files):
    served = dict(files)
    with hosting(served) as server:
        assert visit(page, server.url()) == []
        assert page.evaluate(HOLDS, "inklattice.browser")
        assert not page.evaluate(HOLDS, SECRET)
        assert visit(page, server.url()) == BOTH
        # A restored Python can still import, and load another language.
        assert page.evaluate(READ, ["ja", generated(TEXTS["ja"]), []])[0] == TEXTS["ja"]

        page.evaluate(SPOIL)
        assert visit(page, server.url()) == []
        assert visit(page, server.url()) == BOTH

        served["index.html"] = files["index.html"].replace(b'"English"', b'"Newer English"')
        assert visit(page, server.url()) == []

        page.evaluate("engine.restart()")
        page.evaluate("engine.usage()")
        assert page.evaluate(KEPT) == []


def test_no_snapshot_is_taken_once_a_file_has_been_read(page, files):
    with hosting(files) as server:
        page.add_init_script(HELPERS)
        page.goto(server.url())
        held = []
        page.route("**/words.*.onnx", lambda route: held.append(route))
        page.evaluate("void (window.prepared = engine.prepare('en'))")
        note = {"kind": "inkml", "title": SECRET, "language": "en", "strokes": [], "lines": []}
        page.evaluate(f"engine.invoke('files.write', {json.dumps(note)}).then(() => {{}})")
        held[0].continue_()
        page.evaluate("prepared")
        assert page.evaluate(KEPT) == []


def test_a_start_survives_collections_of_garbage(playwright, files):
    (name,) = (name for name in files if name.startswith("assets/worker."))
    collecting = b"const timer = setInterval(gc, 20); setTimeout(() => clearInterval(timer), 3000);"
    with (
        hosting(files | {name: collecting + files[name]}) as server,
        launch_chromium(playwright, "--js-flags=--expose-gc") as browser,
    ):
        page = browser.new_page()
        assert visit(page, server.url(), "zh") == []
        assert visit(page, server.url(), "zh") == BOTH
