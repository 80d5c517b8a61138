"""Driving the page in Chromium, for the tests and the benchmarks."""

from __future__ import annotations

import asyncio
import threading
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Literal

from playwright.sync_api import Browser, Page, Playwright

from inklattice.hosting.server import SiteServer
from inklattice_build.checks import chromium_on_path

Strokes = Sequence[Sequence[float]]  # each [x0, y0, x1, y1, ...]

PATIENCE_MS = 120_000
CHROMIUM_FLAGS = ["--disable-gpu", "--disable-quic"]


def launch_chromium(playwright: Playwright, *flags: str) -> Browser:
    arguments = [*CHROMIUM_FLAGS, *flags]
    return playwright.chromium.launch(executable_path=chromium_on_path(), args=arguments)


@contextmanager
def tab_of_profile(playwright: Playwright, profile: Path) -> Iterator[Page]:
    """A new browser that stores on the disk, as a user's does. Other contexts store in memory."""
    with playwright.chromium.launch_persistent_context(
        profile, executable_path=chromium_on_path(), args=CHROMIUM_FLAGS, service_workers="block"
    ) as context:
        yield context.pages[0]


@contextmanager
def hosting(files: Mapping[str, bytes], port: int = 0) -> Iterator[SiteServer]:
    """Serve `files` on loopback, under a sub-path as a static host might."""
    with SiteServer(files, port=port, prefix="/some/where/") as server:
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


def wait_for_engine(page: Page, state: str = "ready") -> None:
    """Wait until the engine has stopped loading, and fail unless it is then in `state`."""
    settled = "html[data-engine=ready], html[data-engine=failed]"
    page.wait_for_selector(settled, state="attached", timeout=PATIENCE_MS)
    found = page.get_attribute("html", "data-engine")
    if found != state:
        raise AssertionError(f"the engine is {found}; the page says: {page.inner_text('body')}")


def wait_until(page: Page, condition: str) -> None:
    """Poll a JavaScript expression. Playwright's own polling uses `eval`, which the CSP forbids."""
    deadline = time.monotonic() + PATIENCE_MS / 1000
    while not page.evaluate(condition):
        if time.monotonic() > deadline:
            raise AssertionError(f"still false after {PATIENCE_MS} ms: {condition}")
        page.wait_for_timeout(20)


def fit(
    strokes: Strokes, left: float, top: float, width: float, height: float
) -> list[list[float]]:
    """The ink scaled into a box, on a quarter-pixel grid, which pointer events carry exactly."""
    xs = [x for stroke in strokes for x in stroke[0::2]]
    ys = [y for stroke in strokes for y in stroke[1::2]]
    origin, corner = (min(xs), min(ys)), (left, top)
    scale = min(width / (max(xs) - origin[0] or 1), height / (max(ys) - origin[1] or 1))
    return [
        [round(4 * (corner[i % 2] + scale * (v - origin[i % 2]))) / 4 for i, v in enumerate(stroke)]
        for stroke in strokes
    ]


def write(
    page: Page,
    strokes: Strokes,
    pointer: Literal["pen", "mouse", "touch"] = "pen",
    surface: str = "ink",
) -> None:
    """Write with real input events. Points are CSS pixels from the writing surface's corner."""
    box = page.get_by_test_id(surface).bounding_box()
    assert box is not None, "the writing surface is not visible"
    session = page.context.new_cdp_session(page)
    for stroke in strokes:
        pairs = zip(stroke[0::2], stroke[1::2], strict=True)
        points = [{"x": box["x"] + x, "y": box["y"] + y, "force": 0.5} for x, y in pairs]
        if pointer == "touch":
            _send_together(session, "Input.dispatchTouchEvent", _touch_events(points))
        else:
            _send_together(session, "Input.dispatchMouseEvent", _pen_events(points, pointer))
    session.detach()


def _pen_events(points: list[dict[str, float]], pointer: str) -> list[dict[str, Any]]:
    held = {"pointerType": pointer, "button": "left", "buttons": 1}
    return [
        {**held, **points[0], "type": "mousePressed", "clickCount": 1},
        *({**held, **point, "type": "mouseMoved"} for point in points[1:]),
        {**held, **points[-1], "type": "mouseReleased", "clickCount": 1, "buttons": 0, "force": 0},
    ]


def _touch_events(points: list[dict[str, float]]) -> list[dict[str, Any]]:
    return [
        {"type": "touchStart", "touchPoints": points[:1]},
        *({"type": "touchMove", "touchPoints": [point]} for point in points[1:]),
        {"type": "touchEnd", "touchPoints": []},
    ]


def _send_together(session: Any, method: str, events: list[dict[str, Any]]) -> None:
    """Sent one by one, each would wait for a frame. Together they coalesce, as a real pen's do."""

    async def send() -> None:
        await asyncio.gather(*(session._impl_obj.send(method, it, None) for it in events))

    session._sync(send())
