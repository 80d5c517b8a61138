"""The npm package, the engine's pure wheel, and the example pages with all that they load."""

from __future__ import annotations

import base64
import hashlib
import json
import sys
import tempfile
from collections.abc import Iterable
from pathlib import Path

from inklattice.hosting.assets import credits_for, engine_assets
from inklattice.languages import DEFAULT_LANGUAGE
from inklattice.models import ModelFolder
from inklattice_build.app import bundle, copy_licences, engine_sources, zipped
from inklattice_build.tools import (
    CACHE,
    MODULES,
    ROOT,
    WEB,
    project,
    run,
    run_npm,
    write_folder,
)

_MICROPIP = "0.11.1"
_EXAMPLE_RUNTIME = {
    "pyodide": ("pyodide.mjs", "pyodide.asm.*", "pyodide-lock.json", "python_stdlib.zip"),
    "onnxruntime-web": ("dist/ort.wasm.min.mjs", "dist/ort-wasm-simd-threaded.[mw]*"),
}


def npm_package_files(app: Path, models: Path | None = None) -> dict[str, bytes]:
    assets = engine_assets(app, models)
    worker = assets.add("worker.js", (app / "worker.js").read_bytes())
    catalogue = json.dumps(assets.catalogue(worker["url"]))
    catalogue = catalogue.replace('"assets/', '"')  # users may serve the folder under any name
    with tempfile.TemporaryDirectory() as scratch:
        bundle(Path(scratch), {"index": "src/package/index.ts"})
        script = (Path(scratch) / "index.js").read_text("utf-8")
    manifest = {
        "name": "inklattice",
        "version": project()["version"],
        "description": "The Handwriting Recognition API for Latin script, Japanese and Chinese",
        "license": "SEE LICENSE IN credits.txt",
        "type": "module",
        "sideEffects": False,
        "types": "./index.d.ts",
        "exports": {
            ".": {"types": "./index.d.ts", "default": "./index.js"},
            "./assets/*": "./assets/*",
            "./package.json": "./package.json",
        },
    }
    return assets.contents | {
        "package.json": json.dumps(manifest, indent=2).encode(),
        "index.js": f"const CATALOGUE = {catalogue};\n{script}".encode(),
        "index.d.ts": (WEB / "src" / "package" / "public.d.ts").read_bytes(),
        "credits.txt": assets.credits(app).encode(),
        "LICENSE": (ROOT / "LICENSE").read_bytes(),
        "README.md": (ROOT / "docs" / "web-api.md").read_bytes(),
    }


def pack_for_npm(files: dict[str, bytes], output: Path) -> Path:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch) / "package"
        write_folder(folder, files)
        run_npm("pack", "--silent", "--pack-destination", output.resolve(), cwd=folder)
    return output / f"inklattice-{project()['version']}.tgz"


def engine_wheel() -> tuple[str, bytes]:
    """The name and content of a wheel that has no models, no notebook and no dependencies."""
    about = project()
    stem = f"inklattice_engine-{about['version']}"
    metadata = (
        f"Metadata-Version: 2.1\nName: inklattice-engine\nVersion: {about['version']}\n"
        f"Summary: The engine of inklattice, for Pyodide\nLicense: MIT\n"
        f"Requires-Python: {about['requires-python']}\n"
    )
    wheel = "Wheel-Version: 1.0\nGenerator: build.py\nRoot-Is-Purelib: true\nTag: py3-none-any\n"
    files = engine_sources() | {
        "inklattice/py.typed": b"",
        f"{stem}.dist-info/LICENSE": (ROOT / "LICENSE").read_bytes(),
        f"{stem}.dist-info/METADATA": metadata.encode(),
        f"{stem}.dist-info/WHEEL": wheel.encode(),
    }
    record = f"{stem}.dist-info/RECORD"
    rows = [f"{name},sha256={_digest(content)},{len(content)}\n" for name, content in files.items()]
    files[record] = "".join([*rows, f"{record},,\n"]).encode()
    return f"{stem}-py3-none-any.whl", zipped(files)


def _digest(content: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()


def web_api_example(package: dict[str, bytes]) -> dict[str, bytes]:
    page = {"web-api.html": (ROOT / "examples" / "web-api.html").read_bytes()}
    return page | {f"inklattice/{name}": content for name, content in package.items()}


def micropip_example() -> dict[str, bytes]:
    paths = {"micropip.html": ROOT / "examples" / "micropip.html"}
    paths[_micropip_wheel().name] = _micropip_wheel()
    for package, patterns in _EXAMPLE_RUNTIME.items():
        for pattern in patterns:
            paths |= {f"{package}/{it.name}": it for it in (MODULES / package).glob(pattern)}
    for folder in ModelFolder(DEFAULT_LANGUAGE).search_path():
        paths |= {f"models/{folder.name}/{it.name}": it for it in folder.iterdir()}
    files = {name: path.read_bytes() for name, path in paths.items()} | dict([engine_wheel()])
    return files | {"credits.txt": shipped_credits([DEFAULT_LANGUAGE]).encode()}


def shipped_credits(languages: Iterable[str]) -> str:
    with tempfile.TemporaryDirectory() as scratch:
        return credits_for(copy_licences(Path(scratch) / "licences"), map(ModelFolder, languages))


def _micropip_wheel() -> Path:
    """Pyodide's npm package leaves it out."""
    wheel = CACHE / f"micropip-{_MICROPIP}-py3-none-any.whl"
    if not wheel.exists():
        options = ("--quiet", "--no-deps", "--only-binary=:all:", "--python-version=3.14")
        download = (sys.executable, "-m", "pip", "download", *options)
        run(*download, "--dest", CACHE, f"micropip=={_MICROPIP}")
    return wheel
