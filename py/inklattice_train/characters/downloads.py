"""Fetches the pinned stroke-order dictionaries that are not Python packages, with npm and git."""

from __future__ import annotations

import hashlib
import subprocess
import tarfile
import tempfile
from pathlib import Path

from inklattice.errors import ModelError

_HANZI_WRITER = "hanzi-writer-data@2.0.1"
_HANZI_WRITER_SHA256 = "72baf3d82b114e60d6e40ea05f24d2262a05cd39d544e2f322ba2fceb7beff15"
_ANIMCJK = "https://github.com/parsimonhi/animCJK"
_ANIMCJK_COMMIT = "ec5e17cca76c87587790bcbce5ea0b4d4fb753d6"
_ANIMCJK_PATHS = ("dictionaryJa.txt", "dictionaryZhHans.txt", "svgsJa", "svgsZhHans", "licenses")


def fetch_templates(folder: Path) -> None:
    """Add whichever of `hanzi-writer-data/` and `animCJK/` the folder lacks."""
    for name, fetch in (("hanzi-writer-data", _fetch_hanzi_writer), ("animCJK", _fetch_animcjk)):
        if not (folder / name).is_dir():
            print(f"Fetching {name} into {folder}")
            folder.mkdir(parents=True, exist_ok=True)
            with tempfile.TemporaryDirectory(dir=folder) as scratch:
                fetch(Path(scratch)).rename(folder / name)


def _fetch_hanzi_writer(scratch: Path) -> Path:
    _run(scratch, "npm", "pack", "--silent", _HANZI_WRITER)
    (archive,) = scratch.glob("*.tgz")
    if hashlib.sha256(archive.read_bytes()).hexdigest() != _HANZI_WRITER_SHA256:
        raise ModelError(f"{_HANZI_WRITER}: the download does not match its checksum")
    with tarfile.open(archive) as files:
        files.extractall(scratch)
    return scratch / "package"


def _fetch_animcjk(scratch: Path) -> Path:
    _run(scratch, "git", "init", "--quiet", "animCJK")
    clone = scratch / "animCJK"
    _run(clone, "git", "fetch", "--quiet", "--depth=1", _ANIMCJK, _ANIMCJK_COMMIT)
    _run(clone, "git", "checkout", "--quiet", _ANIMCJK_COMMIT, "--", *_ANIMCJK_PATHS)
    return clone


def _run(folder: Path, *command: str) -> None:
    try:
        subprocess.run(command, cwd=folder, check=True, stdout=subprocess.DEVNULL)
    except (OSError, subprocess.CalledProcessError) as error:
        raise ModelError(f"could not fetch the stroke templates: {error}") from None
