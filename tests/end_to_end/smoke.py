"""Writing and reading in Firefox and WebKitGTK. Only `python build.py smoke` runs this.

Playwright drives only its own builds of these engines, so this speaks WebDriver to the system's.
"""

import json
import os
import shutil
import socket
import subprocess
import time
from contextlib import contextmanager
from http.client import HTTPConnection

import pytest

from generated_ink import TEXTS, generated

SECONDS = 300
CHECKSUMS = """void (async () => {
  const cache = await caches.open((await caches.keys())[0]);
  const kept = (await cache.keys()).filter(({ url }) => url.includes("/snapshots/"));
  const stored = await Promise.all(kept.map((request) => cache.match(request)));
  window.checksums = JSON.stringify(stored.map((it) => it.headers.get("Checksum")).sort());
})()"""


def eventually(attempt):
    deadline = time.monotonic() + SECONDS
    while not (result := attempt()) and time.monotonic() < deadline:
        time.sleep(0.3)
    return result


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def connect(port):
    try:
        return socket.create_connection(("127.0.0.1", port), timeout=SECONDS)
    except ConnectionRefusedError:
        return None


@contextmanager
def running(command, **options):
    with subprocess.Popen(command, **options) as process:
        try:
            yield process
        finally:
            process.terminate()


@contextmanager
def firefox(folder):
    """Marionette is WebDriver as JSON over a socket, and needs no separate driver."""
    port = free_port()
    (folder / "user.js").write_text(f'user_pref("marionette.port", {port});')
    program = shutil.which("firefox-esr") or "firefox"
    command = [program, "--headless", "--marionette", "--no-remote", "--profile", folder]
    with running(command), eventually(lambda: connect(port)) as link, link.makefile("rb") as stream:

        def receive():
            return json.loads(stream.read(int(b"".join(iter(lambda: stream.read(1), b":")))))

        def send(name, parameters):
            text = json.dumps([0, 1, f"WebDriver:{name}", parameters])
            link.sendall(f"{len(text)}:{text}".encode())
            _, _, error, result = receive()
            assert not error, error
            return result.get("value", result)

        receive()
        print("Firefox", send("NewSession", {})["capabilities"]["browserVersion"])
        yield send


@contextmanager
def webkit(folder):
    port = free_port()
    paths = {"Navigate": "url", "ExecuteScript": "execute/sync", "PerformActions": "actions"}

    def request(method, path, body=None):
        connection = HTTPConnection("127.0.0.1", port, timeout=SECONDS)
        connection.request(method, path, body and json.dumps(body))
        with connection.getresponse() as response:
            value = json.load(response)["value"]
            assert response.status == 200, value
            return value

    screen = ["Xvfb", "-displayfd", "1", "-screen", "0", "1280x900x24", "-nolisten", "tcp"]
    with running(screen, stdout=subprocess.PIPE, text=True) as display:
        env = os.environ | {"DISPLAY": f":{display.stdout.readline().strip()}", "HOME": str(folder)}
        with running(["WebKitWebDriver", f"--port={port}"], env=env):
            eventually(lambda: connect(port)).close()
            session = request("POST", "/session", {"capabilities": {}})
            print("WebKitGTK", session["capabilities"]["browserVersion"])
            base = f"/session/{session['sessionId']}"
            try:
                yield lambda name, body: request("POST", f"{base}/{paths[name]}", body)
            finally:
                request("DELETE", base)


def mouse_actions(strokes, left, top):
    actions = []
    for stroke in strokes:
        first, *rest = (
            {"type": "pointerMove", "x": round(left + x), "y": round(top + y), "duration": 0}
            for x, y in zip(stroke[0::2], stroke[1::2], strict=True)
        )
        actions += [first, {"type": "pointerDown", "button": 0}, *rest]
        actions.append({"type": "pointerUp", "button": 0})
    return {"actions": [{"type": "pointer", "id": "mouse", "actions": actions}]}


@pytest.mark.parametrize("launch", [firefox, webkit])
def test_a_line_is_read_and_kept(launch, site, tmp_path):
    with launch(tmp_path) as send:

        def value(expression):
            return send("ExecuteScript", {"script": f"return {expression}", "args": []})

        def text():
            return value("document.querySelector('[data-testid=transcript]')?.textContent.trim()")

        def visit(url):
            send("Navigate", {"url": url})
            state = "document.documentElement.dataset.engine"
            assert eventually(lambda: value(state) in ("ready", "failed"))
            assert value(state) == "ready", value("document.body.innerText")

        def write(down):
            box = value(
                "document.querySelector('[data-testid=ink]').getBoundingClientRect().toJSON()"
            )
            ink = generated(TEXTS["en"], size=70)
            send("PerformActions", mouse_actions(ink, box["x"], box["y"] + down))

        def snapshots():
            value(CHECKSUMS)
            return json.loads(eventually(lambda: value("window.checksums")))

        visit(site + "?language=en")
        write(0)
        assert eventually(lambda: text() == TEXTS["en"]), text()
        made = snapshots()
        assert len(made) == 2
        visit(site)
        assert eventually(lambda: text() == TEXTS["en"]), text()
        write(192)
        assert eventually(lambda: text().split() == 2 * TEXTS["en"].split()), text()
        assert snapshots() == made  # an ordinary start would have made others
