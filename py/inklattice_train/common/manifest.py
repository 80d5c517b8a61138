"""Each folder's manifest: what every model file learnt from, how, and its checksum."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Iterable
from pathlib import Path
from typing import Literal, NamedTuple


class Source(NamedTuple):
    name: str
    terms: str


def record(
    file: Path,
    command: str,
    sources: Iterable[Source],
    group: Literal["core", "pad", "picture", "sample"] = "core",
) -> None:
    """Enter a finished file in the manifest beside it. The page downloads by `group`."""
    path = file.parent / "manifest.json"
    content = file.read_bytes()
    files = json.loads(path.read_text("utf-8"))["files"] if path.exists() else {}
    files[file.name] = {
        "group": group,
        "bytes": len(content),
        "sha256": hashlib.sha256(content).hexdigest(),
        "command": command,
        "sources": [source._asdict() for source in sources],
    }
    manifest = {"files": dict(sorted(files.items()))}
    path.write_text(json.dumps(manifest, indent=1, ensure_ascii=False) + "\n", "utf-8")
