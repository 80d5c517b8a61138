"""`build.py test`: installs what the tests need, then runs the linters and the tests."""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
from pathlib import Path

from inklattice_build.tools import (
    MODULES,
    NO_SETUP,
    ROOT,
    WEB,
    BuildError,
    install_node_modules,
    node,
    python_with,
    run,
)

# The programs that each needs, under any of their names, and the Debian package that has them.
OTHER_BROWSERS: dict[str, dict[tuple[str, ...], str]] = {
    "firefox": {("firefox-esr", "firefox"): "firefox-esr"},
    "webkit": {("WebKitWebDriver",): "webkit2gtk-driver", ("Xvfb",): "xvfb"},
}
_CHROMIUM_NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable")
_PACKAGE_MANAGERS = {
    "apt-get": ("apt-get", "install", "--yes", "--no-install-recommends"),
    "dnf": ("dnf", "install", "--assumeyes"),
    "brew": ("brew", "install"),
}


def chromium_on_path() -> str | None:
    return next(filter(None, map(shutil.which, _CHROMIUM_NAMES)), None)


def run_checks(pytest_arguments: list[str]) -> None:
    """With arguments, run only pytest. A failed check does not stop the later ones."""
    install_node_modules(with_linters=True)
    python = python_with("dev")
    if not os.environ.get(NO_SETUP):
        _install_programs(python)
    checks: dict[str, tuple[Path, list[str | Path]]] = {
        "ruff check": (ROOT, [python, "-m", "ruff", "check"]),
        "ruff format": (ROOT, [python, "-m", "ruff", "format", "--check"]),
        "Biome": (WEB, [*node(), MODULES / "@biomejs/biome/bin/biome", "ci", "."]),
        "tsc": (WEB, [*node(), MODULES / "typescript/bin/tsc"]),
        "mypy": (ROOT, [python, "-m", "mypy"]),
        "pytest": (ROOT, [python, "-m", "pytest", *pytest_arguments]),
    }
    failed = []
    for name in ["pytest"] if pytest_arguments else checks:
        print(f"== {name}", flush=True)
        folder, command = checks[name]
        if subprocess.run(command, cwd=folder, check=False).returncode:
            failed.append(name)
    if failed:
        raise BuildError(f"these checks failed: {', '.join(failed)}")


def run_smoke_test(browser: str | None) -> None:
    python = python_with("dev")
    browsers = [browser] if browser else list(OTHER_BROWSERS)
    missing = [
        package
        for name in browsers
        for programs, package in OTHER_BROWSERS[name].items()
        if not any(map(shutil.which, programs))
    ]
    if missing:
        install_system_packages(*missing)
    run(python, "-m", "pytest", "-s", "tests/end_to_end/smoke.py", "-k", " or ".join(browsers))


def _install_programs(python: Path) -> None:
    if not chromium_on_path():
        try:
            run(python, "-m", "playwright", "install", "--only-shell", "chromium")
        except BuildError:
            print("Playwright's Chromium cannot be had; trying the system's", flush=True)
            install_system_packages("chromium")
    if not shutil.which("pdftotext"):
        try:
            install_system_packages("poppler" if sys.platform == "darwin" else "poppler-utils")
        except BuildError as error:
            print(f"The tests that need pdftotext will be skipped: {error}", flush=True)


def install_system_packages(*packages: str) -> None:
    manager = next(filter(shutil.which, _PACKAGE_MANAGERS), None)
    if manager is None:
        raise BuildError(f"install {' and '.join(packages)}, and run this again")
    needs_sudo = manager != "brew" and os.geteuid() != 0
    if needs_sudo and not shutil.which("sudo"):
        raise BuildError(f"have {' and '.join(packages)} installed, and run this again")
    prefix = ["sudo"] if needs_sudo else []
    print(f"Installing {' and '.join(packages)} with {manager}", flush=True)
    if manager == "apt-get":
        prefix += ["env", "DEBIAN_FRONTEND=noninteractive"]
        subprocess.run([*prefix, "apt-get", "update", "-qq"], check=False)
    run(*prefix, *_PACKAGE_MANAGERS[manager], *packages)
