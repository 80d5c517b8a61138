"""Fetches the pinned stroke-order dictionaries and fonts that are not Python packages."""

from __future__ import annotations

import hashlib
import subprocess
import tarfile
import tempfile
from pathlib import Path

from inklattice.errors import ModelError
from inklattice_train.corpora.sources import REPOSITORIES, clone

# Folder: the language that the font writes, and its file.
FONTS = {
    "long-cang": ("zh", "files/long-cang-chinese-simplified-400-normal.woff"),
    "zhi-mang-xing": ("zh", "files/zhi-mang-xing-chinese-simplified-400-normal.woff"),
    "yomogi": ("ja", "files/yomogi-japanese-400-normal.woff"),
}

# Folder: the npm package, and the SHA-256 of its archive.
_PACKAGES = {
    "hanzi-writer-data": (
        "hanzi-writer-data@2.0.1",
        "72baf3d82b114e60d6e40ea05f24d2262a05cd39d544e2f322ba2fceb7beff15",
    ),
    "long-cang": (
        "@fontsource/long-cang@5.3.0",
        "f37d7fc6e0ed15718e03fe9edd5f8b0117d6d011d23c15bf2d35b7b00f9c4e26",
    ),
    "zhi-mang-xing": (
        "@fontsource/zhi-mang-xing@5.3.0",
        "903fe57d53c97001563dfa380e91c3ceaacc2f65485f93c4741d34470aedb0b9",
    ),
    "yomogi": (
        "@fontsource/yomogi@5.3.0",
        "db1cc83484c6552df59b9c22f2f4725ceaad79875d90f42dcc9268a5c35d5080",
    ),
}


def fetch_templates(folder: Path) -> None:
    """Add whatever the folder lacks, with npm and git."""
    for name, (package, checksum) in _PACKAGES.items():
        if not (folder / name).is_dir():
            print(f"Fetching {name} into {folder}")
            folder.mkdir(parents=True, exist_ok=True)
            with tempfile.TemporaryDirectory(dir=folder) as scratch:
                _fetch_package(Path(scratch), package, checksum).rename(folder / name)
    # An earlier release checked the files out with no HEAD, which `clone` would ask for.
    if not (folder / "animCJK").is_dir():
        clone(REPOSITORIES["animCJK"], folder / "animCJK")


def _fetch_package(scratch: Path, package: str, checksum: str) -> Path:
    _run(scratch, "npm", "pack", "--silent", package)
    (archive,) = scratch.glob("*.tgz")
    if hashlib.sha256(archive.read_bytes()).hexdigest() != checksum:
        raise ModelError(f"{package}: the download does not match its checksum")
    with tarfile.open(archive) as files:
        files.extractall(scratch)
    return scratch / "package"


def _run(folder: Path, *command: str) -> None:
    try:
        subprocess.run(command, cwd=folder, check=True, stdout=subprocess.DEVNULL)
    except (OSError, subprocess.CalledProcessError) as error:
        raise ModelError(f"could not fetch the stroke templates: {error}") from None
