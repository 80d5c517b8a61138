from playwright.sync_api import expect

from inklattice_build.browser import PATIENCE_MS, hosting
from inklattice_build.packages import engine_wheel, micropip_example


def test_the_wheel_is_small_and_pure():
    name, content = engine_wheel()
    assert name.endswith("-py3-none-any.whl")
    assert len(content) < 500_000


def test_the_example_installs_the_wheel_and_reads_its_ink(page):
    urls = []
    page.on("request", lambda request: urls.append(request.url))
    with hosting(micropip_example()) as server:
        page.goto(server.url() + "micropip.html")
        expect(page.locator("output")).to_have_text("HELLO", timeout=PATIENCE_MS)
    assert all(url.startswith(server.url()) for url in urls)
