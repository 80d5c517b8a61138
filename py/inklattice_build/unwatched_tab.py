"""A Chromium tab whose traffic nobody inspects, for measuring memory (Linux only).

Playwright has a tab keep a copy of all that it downloads, which a user's tab does not.
"""

from __future__ import annotations

import itertools
import json
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from inklattice_build.browser import CHROMIUM_FLAGS, PATIENCE_MS

_FLAGS = ["--headless", "--no-sandbox", "--no-first-run", "--disable-background-networking"]


class Tab:
    """Speaks the DevTools protocol, and enables none of its domains."""

    def __init__(self, browser: subprocess.Popen[bytes]) -> None:
        assert browser.stdin and browser.stdout
        self._orders, self._replies = browser.stdin, browser.stdout
        self._ids = itertools.count(1)
        self._session = ""

    def open(self, url: str) -> None:
        target = self.send("Target.createTarget", url=url)["targetId"]
        session = self.send("Target.attachToTarget", targetId=target, flatten=True)["sessionId"]
        self._session = session
        deadline = time.monotonic() + PATIENCE_MS / 1000
        while not self.evaluate(
            "(url) => location.href === url && document.readyState === 'complete'", url
        ):
            if time.monotonic() > deadline:
                raise TimeoutError(f"{url} does not load")
            time.sleep(0.02)

    def evaluate(self, function: str, argument: object = None) -> Any:
        call = f"({function})({json.dumps(argument)})"
        reply = self.send("Runtime.evaluate", expression=call, awaitPromise=True)
        if "exceptionDetails" in reply:
            raise RuntimeError(reply["result"].get("description"))
        return reply["result"].get("value")

    def renderers(self) -> list[int]:
        processes = self.send("SystemInfo.getProcessInfo")["processInfo"]
        return [process["id"] for process in processes if process["type"] == "renderer"]

    def send(self, method: str, **params: object) -> Any:
        order: dict[str, object] = {"id": next(self._ids), "method": method, "params": params}
        if method.startswith("Runtime."):
            order["sessionId"] = self._session
        self._orders.write(json.dumps(order).encode() + b"\0")
        self._orders.flush()
        while (reply := self._next_reply()).get("id") != order["id"]:
            pass
        if "error" in reply:
            raise RuntimeError(f"{method}: {reply['error']['message']}")
        return reply["result"]

    def _next_reply(self) -> Any:
        message = bytearray()
        while (byte := self._replies.read(1)) != b"\0":
            if not byte:
                raise RuntimeError("Chromium has gone")
            message += byte
        return json.loads(message)


@contextmanager
def unwatched_tab(chromium: str, profile: Path, url: str) -> Iterator[Tab]:
    """A new browser on `profile`, showing `url`."""
    flags = [*CHROMIUM_FLAGS, *_FLAGS, "--remote-debugging-pipe", f"--user-data-dir={profile}"]
    # It takes orders on descriptor 3, and replies on 4.
    command = ["sh", "-c", 'exec "$@" 3<&0 4>&1 >/dev/null 2>&1', "sh", chromium, *flags]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as browser:
        try:
            tab = Tab(browser)
            tab.open(url)
            yield tab
            tab.send("Browser.close")
            browser.wait(PATIENCE_MS / 1000)
        finally:
            browser.kill()
