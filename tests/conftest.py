"""Fixtures for every area. `inklattice_build.browser` has the helpers that write on a page."""

import os
from contextlib import ExitStack
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from inklattice.hosting.site import assemble_site
from inklattice_build.app import HARNESS, build_app
from inklattice_build.browser import PATIENCE_MS, hosting, launch_chromium

ROOT = Path(__file__).resolve().parents[1]

# Tests run too briefly to earn back the time that optimising compilers take.
_BASELINE_WASM = "--js-flags=--no-wasm-tier-up --no-wasm-dynamic-tiering"
os.environ.setdefault("NUMBA_OPT", "1")

_SLOW_FIXTURES = {"app", "browser", "harness_app", "shared_data"}


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="leave out slow and browser tests")


def pytest_ignore_collect(collection_path, config):
    """Importing torch or compiling with numba takes longer than all the quick tests."""
    name = collection_path.name
    return (config.getoption("quick") and name.endswith(("_training.py", "_fitting.py"))) or None


def pytest_collection_modifyitems(config, items):
    def is_slow(item):
        return item.get_closest_marker("slow") or _SLOW_FIXTURES & set(item.fixturenames)

    if config.getoption("quick"):
        config.hook.pytest_deselected(items=[item for item in items if is_slow(item)])
        items[:] = [item for item in items if not is_slow(item)]


@pytest.fixture(scope="session")
def shared_data():
    """The folder of real ink and sample files, which is no part of the project."""
    folder = ROOT.parent / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("needs the outside data in ../shared/data")
    return folder


@pytest.fixture(scope="session")
def app(tmp_path_factory):
    """The built parts of the notebook."""
    return build_app(tmp_path_factory.mktemp("build") / "app")


@pytest.fixture(scope="session")
def site_files(app):
    return assemble_site(app)


@pytest.fixture(scope="session")
def site(site_files):
    """The notebook's URL, which ends in a slash."""
    with hosting(site_files) as server:
        yield server.url()


@pytest.fixture(scope="session")
def harness_app(tmp_path_factory):
    """The built parts of a page that has `window.engine` and no notebook."""
    return build_app(tmp_path_factory.mktemp("harness") / "app", HARNESS)


@pytest.fixture(scope="session")
def playwright():
    with sync_playwright() as started:
        yield started


@pytest.fixture(scope="session")
def browser(playwright):
    expect.set_options(timeout=30_000)
    with launch_chromium(playwright, _BASELINE_WASM) as chromium:
        yield chromium


@pytest.fixture
def new_context(browser):
    """Makes browser profiles, with Playwright's options, and closes them after the test."""
    with ExitStack() as contexts:

        def make(**options):
            defaults = {"viewport": {"width": 1100, "height": 800}, "service_workers": "block"}
            context = contexts.enter_context(browser.new_context(**defaults | options))
            context.set_default_timeout(PATIENCE_MS / 2)
            return context

        yield make


@pytest.fixture
def page(new_context):
    """A blank tab in a fresh profile. An uncaught error in it fails the test."""
    tab = new_context().new_page()
    errors = []
    tab.on("pageerror", lambda error: errors.append(error))
    yield tab
    assert not errors
