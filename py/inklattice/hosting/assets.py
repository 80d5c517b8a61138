"""The files that the engine downloads, named by their checksums and listed in a catalogue."""

from __future__ import annotations

import hashlib
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath
from typing import Any, TypedDict

from inklattice.errors import ModelError
from inklattice.models import LANGUAGES, ModelFolder, shipped_models

_RUNTIME_GROUPS = {
    "python": ("pyodide.asm.wasm", "python_stdlib.zip", "inklattice.zip"),
    "networks": ("ort-wasm-simd-threaded.wasm",),
}


class Asset(TypedDict):
    """As in `web/src/engine/catalogue.ts`."""

    url: str
    bytes: int
    sha256: str


@dataclass
class Assets:
    contents: dict[str, bytes] = field(default_factory=dict)  # by URL
    groups: dict[str, dict[str, Asset]] = field(default_factory=dict)
    sources: set[tuple[str, str, str]] = field(default_factory=set)  # language, name, terms

    def add(self, name: str, content: bytes) -> Asset:
        checksum = hashlib.sha256(content).hexdigest()
        path = PurePosixPath(name)
        url = f"assets/{path.with_suffix(f'.{checksum[:10]}{path.suffix}')}"
        self.contents[url] = content
        return {"url": url, "bytes": len(content), "sha256": checksum}

    def credits(self, app: Path) -> str:
        """The licences of the code, and what the models learnt from."""
        lines = [f"{language}: {name} ({terms})" for language, name, terms in sorted(self.sources)]
        notices = (app / "notices.txt").read_text("utf-8")
        return "\n".join([notices, "The models learnt from:", "", *lines, ""])


def engine_assets(
    app: Path, models: str | Path | None = None, languages: tuple[str, ...] = LANGUAGES
) -> Assets:
    """The runtime in the built folder `app`, and the models. Files in `models` win."""
    assets = Assets()
    for group, names in _RUNTIME_GROUPS.items():
        assets.groups[group] = {name: assets.add(name, (app / name).read_bytes()) for name in names}
    for language in languages:
        folder = ModelFolder.open(language, models)
        for name, entry in _manifest_entries(folder).items():
            asset = assets.add(f"{language}/{name}", folder.read_bytes(name))
            group = f"{language}/{entry.get('group', 'core')}"
            assets.groups.setdefault(group, {})[f"{language}/{name}"] = asset
            for source in entry.get("sources", ()):
                assets.sources.add((language, source["name"], source["terms"]))
    return assets


def _manifest_entries(folder: ModelFolder) -> dict[str, Any]:
    entries: dict[str, Any] = {}
    for layer in (ModelFolder(folder.language, shipped_models()), folder):
        path = layer.path("manifest.json")
        if path.exists():
            manifest = layer.read_json(path.name)
            files = manifest.get("files") if isinstance(manifest, dict) else None
            if not isinstance(files, dict) or not all(map(_is_entry, files.items())):
                raise ModelError(f"{path}: not a manifest of model files")
            entries |= files
    return entries


def _is_entry(item: tuple[str, Any]) -> bool:
    # A name that led out of the folder would publish some other file.
    name, entry = item
    return isinstance(entry, dict) and Path(name).name == name
