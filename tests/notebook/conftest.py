import json
import re
from pathlib import Path

import pytest
from notebook_tab import Tab

from inklattice_build.browser import hosting


@pytest.fixture(scope="session")
def stand_in_files(site_files):
    """The site with a small script in place of the recogniser."""
    html = site_files["index.html"].decode()
    listed = re.search(r'(?<=id="inklattice-catalogue">)[^<]*', html)[0]
    catalogue = json.loads(listed) | {"worker": "stand-in.js"}
    for name, files in catalogue["groups"].items():
        if not name.endswith("/sample"):
            files.clear()
    html = html.replace(listed, json.dumps(catalogue))
    worker = Path(__file__).with_name("stand_in_worker.js").read_bytes()
    return site_files | {"index.html": html.encode(), "stand-in.js": worker}


@pytest.fixture(scope="session")
def stand_in_site(stand_in_files):
    with hosting(stand_in_files) as server:
        yield server.url()


@pytest.fixture
def open_tab(new_context, stand_in_site):
    """Opens the notebook in a new profile, or `beside` another tab. Errors there fail the test."""
    faults = []

    def log(message):
        if message.type == "error" and "Failed to load resource" not in message.text:
            faults.append(message.text)

    def make(beside=None, *, url=stand_in_site, script=None, engine=True, **options):
        context = beside.page.context if beside else new_context(reduced_motion="reduce", **options)
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", log)
        if script:
            page.add_init_script(script)
        tab = Tab(page)
        if not engine:
            tab.break_engine()
        page.goto(url)
        tab.wait_until_open()
        return tab

    yield make
    assert not faults


@pytest.fixture
def tab(open_tab):
    return open_tab()
