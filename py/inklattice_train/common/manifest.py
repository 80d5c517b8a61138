"""Each folder's manifest: what every model file learnt from, how, and its checksum."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, Literal, NamedTuple


class Source(NamedTuple):
    name: str
    terms: str


def record(
    file: Path,
    command: str,
    sources: Iterable[Source],
    group: Literal["core", "pad", "picture", "sample"] = "core",
    fitted_to: Mapping[str, str] | None = None,
) -> None:
    """Enter a finished file in the manifest beside it. The page downloads by `group`.

    `fitted_to` has the `digests` of the networks whose scores a file of weights was fitted to.
    """
    path = file.parent / "manifest.json"
    content = file.read_bytes()
    files = entries(file.parent)
    files[file.name] = {
        "group": group,
        "bytes": len(content),
        "sha256": hashlib.sha256(content).hexdigest(),
        "command": command,
        "sources": [source._asdict() for source in sources],
    }
    if fitted_to:
        files[file.name]["fitted_to"] = dict(fitted_to)
    manifest = {"files": dict(sorted(files.items()))}
    path.write_text(json.dumps(manifest, indent=1, ensure_ascii=False) + "\n", "utf-8")


def entries(folder: Path) -> dict[str, Any]:
    """By the names of the folder's files."""
    path = folder / "manifest.json"
    return dict(json.loads(path.read_text("utf-8"))["files"]) if path.exists() else {}


def history(file: Path) -> str:
    """The commands that made a file, to put before one that trains it further."""
    command = entries(file.parent).get(file.name, {}).get("command")
    return f"{command}; " if command else ""


def digests(networks: Iterable[str | Path]) -> dict[str, str]:
    """By `<language or script>/<name>`."""
    paths = sorted(map(Path, networks), key=lambda path: path.parts[-2:])
    return {"/".join(path.parts[-2:]): graph_digest(path.read_bytes()) for path in paths}


def graph_digest(network: bytes) -> str:
    """The SHA-256 of an ONNX file without its metadata, which changes no score."""
    import onnx

    model = onnx.load_from_string(network)
    model.ClearField("metadata_props")
    return hashlib.sha256(model.SerializeToString()).hexdigest()


def stale_files(models: Path) -> dict[str, list[str]]:
    """The files of a complete folder of models that were fitted to other networks than its own."""
    stale = {}
    for folder in sorted(models.iterdir()):
        for name, entry in entries(folder).items():
            fitted_to = entry.get("fitted_to", {})
            present = digests(models / network for network in fitted_to)
            if changed := [key for key, digest in fitted_to.items() if present[key] != digest]:
                stale[f"{folder.name}/{name}"] = changed
    return stale
