"""Finding, installing and running the tools that a build needs."""

from __future__ import annotations

import hashlib
import os
import shutil
import subprocess
import sys
import tomllib
from collections.abc import Iterable
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
WEB = ROOT / "web"
MODULES = WEB / "node_modules"
CACHE = ROOT / ".cache"
VENV = ROOT / ".venv"

# Set it to use the running Python and the present node_modules, and to install nothing.
NO_SETUP = "INKLATTICE_NO_SETUP"


class BuildError(Exception):
    """Its message says what to do."""


def run(*command: str | Path, cwd: Path = ROOT) -> None:
    if subprocess.run(command, cwd=cwd, check=False).returncode:
        raise BuildError(f"this failed: {' '.join(map(str, command))}")


def fingerprint(parts: Iterable[bytes]) -> str:
    digest = hashlib.sha256()
    for part in parts:
        digest.update(hashlib.sha256(part).digest())
    return digest.hexdigest()[:16]


def program(name: str) -> str:
    found = shutil.which(name)
    if not found:
        raise BuildError(f"{name} is not on the PATH; install Node.js 20 or newer")
    return found


def run_node(script: Path, *arguments: str | Path) -> None:
    run(program("node"), script, *arguments, cwd=WEB)


def install_node_modules() -> None:
    stamp = MODULES / ".inklattice-lock"
    wanted = fingerprint([(WEB / "package-lock.json").read_bytes()])
    if (os.environ.get(NO_SETUP) and MODULES.is_dir()) or _has_stamp(stamp, wanted):
        return
    print("Installing the npm packages", flush=True)
    run(program("npm"), "ci", cwd=WEB)
    stamp.write_text(wanted)


def python_with(extra: str | None = None) -> Path:
    """A Python that has the project's dependencies and those of `extra`: that of `.venv`."""
    if os.environ.get(NO_SETUP):
        return Path(sys.executable)
    python = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    if not (python.exists() and any(VENV.glob("*/pip*"))):
        print("Making .venv", flush=True)
        try:
            run(sys.executable, "-m", "venv", "--clear", VENV)
        except BuildError:
            raise BuildError("cannot make .venv; on Debian, install python3-venv") from None
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    needs = project["dependencies"] + (project["optional-dependencies"][extra] if extra else [])
    stamp = VENV / f".inklattice-{extra or 'base'}"
    wanted = fingerprint(need.encode() for need in [str(ROOT), *needs])
    if not _has_stamp(stamp, wanted):
        print("Installing the Python packages", flush=True)
        target = f".[{extra}]" if extra else "."
        run(python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-e", target)
        stamp.write_text(wanted)
    return python


def _has_stamp(stamp: Path, wanted: str) -> bool:
    return stamp.exists() and stamp.read_text() == wanted


def write_folder(folder: Path, files: dict[str, bytes]) -> None:
    """Replace `folder`, which must be the build's own, with these files."""
    shutil.rmtree(folder, ignore_errors=True)
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
