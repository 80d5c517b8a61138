"""Builds the parts of the site that need Node: the scripts, and Python as bytecode."""

from __future__ import annotations

import ast
import io
import shutil
import sys
import tempfile
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path

from inklattice_build.tools import (
    CACHE,
    MODULES,
    ROOT,
    WEB,
    BuildError,
    fingerprint,
    install_node_modules,
    run_node,
)

# A page with the engine and no notebook, for tests and benchmarks.
HARNESS = ROOT / "tests" / "worker" / "harness" / "main.ts"

_ENTRIES = {
    "main": "src/main.ts",
    "worker": "src/engine/worker/main.ts",
    "service-worker": "src/offline/service-worker.ts",
}
_NOT_FOR_THE_BROWSER = ("cli", "hosting", "__main__.py")
_ON_FIRST_USE = "inklattice/formats/apps/"
_STANDARD_LIBRARY = MODULES / "pyodide" / "python_stdlib.zip"
_COMPILER = Path(__file__).with_name("bytecode.py")


def build_app(app: Path, main: Path | None = None) -> Path:
    """Fill the folder `app`, which `inklattice.hosting` makes a site of.

    `main` takes the place of the notebook's script, and the `index.html` beside it of its page.
    """
    install_node_modules()
    shutil.rmtree(app, ignore_errors=True)
    shutil.copytree(WEB / "public", app)
    copy_licences(app / "licences")
    (app / "main.css").touch()
    bundle(app, _ENTRIES | ({"main": str(main)} if main else {}))
    shutil.copy(main.with_name("index.html") if main else WEB / "index.html", app)
    shutil.copy(MODULES / "pyodide" / "pyodide.asm.wasm", app)
    shutil.copy(MODULES / "onnxruntime-web" / "dist" / "ort-wasm-simd-threaded.wasm", app)

    sources = engine_sources()
    readers = {name: sources.pop(name) for name in list(sources) if name.startswith(_ON_FIRST_USE)}
    library = _precompiled(
        "compile_standard_library",
        _STANDARD_LIBRARY.read_bytes(),
        _STANDARD_LIBRARY,
        _standard_imports(sources.values()),
    )
    shutil.copy(library, app / "python_stdlib.zip")
    engine = _precompiled("compile_engine", zipped(sources), library, [])
    shutil.copy(engine, app / "inklattice.zip")
    compiled = _precompiled("compile_readers", zipped(readers | _pypdf_sources()), library, [])
    shutil.copy(compiled, app / "readers.zip")
    return app


def copy_licences(target: Path) -> Path:
    """The licences of others, with our own beside them."""
    shutil.copytree(ROOT / "licences", target)
    shutil.copy(ROOT / "LICENSE", target)
    return target


@contextmanager
def temporary_app(main: Path | None = None) -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as scratch:
        yield build_app(Path(scratch) / "app", main)


def bundle(folder: Path, entries: dict[str, str]) -> None:
    pairs = [f"{name}={entry}" for name, entry in entries.items()]
    run_node(WEB / "tools" / "bundle.mjs", folder.resolve(), *pairs)


def engine_sources() -> dict[str, bytes]:
    """The modules that run in a browser, by their path in a package."""
    package = ROOT / "py" / "inklattice"
    return {
        path.relative_to(package.parent).as_posix(): path.read_bytes()
        for path in sorted(package.rglob("*.py"))
        if path.relative_to(package).parts[0] not in _NOT_FOR_THE_BROWSER
    }


def _pypdf_sources() -> dict[str, bytes]:
    spec = find_spec("pypdf")
    if not spec or not spec.origin:
        raise BuildError("install pypdf, at the version that pyproject.toml gives")
    package = Path(spec.origin).parent
    paths = sorted(package.rglob("*.py"))
    return {path.relative_to(package.parent).as_posix(): path.read_bytes() for path in paths}


def zipped(files: dict[str, bytes]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def _standard_imports(sources: Iterable[bytes]) -> list[str]:
    names: set[str] = set()
    for source in sources:
        for node in ast.walk(ast.parse(source)):
            if isinstance(node, ast.Import):
                names.update(alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
                names.update([node.module, *(f"{node.module}.{it.name}" for it in node.names)])
    modules = {name for name in names if name.split(".")[0] in sys.stdlib_module_names}
    with zipfile.ZipFile(_STANDARD_LIBRARY) as archive:
        files = set(archive.namelist())
    paths = {name: name.replace(".", "/") for name in modules}
    return sorted(name for name, at in paths.items() if {f"{at}.py", f"{at}/__init__.py"} & files)


def _precompiled(function: str, archive: bytes, library: Path, imports: list[str]) -> Path:
    """What a function of `bytecode` makes of `archive`, in a Pyodide that starts from `library`."""
    inputs = [archive, library.read_bytes(), _COMPILER.read_bytes(), " ".join(imports).encode()]
    result = CACHE / f"{function}-{fingerprint(inputs)}.zip"
    if not result.exists():
        CACHE.mkdir(exist_ok=True)
        by_age = sorted(CACHE.glob(f"{function}-*.zip"), key=lambda path: path.stat().st_mtime)
        for old in by_age[:-8]:
            old.unlink(missing_ok=True)
        with tempfile.TemporaryDirectory(dir=CACHE) as scratch:
            work = Path(scratch) / "archive.zip"
            work.write_bytes(archive)
            run_node(WEB / "tools" / "precompile.mjs", library, _COMPILER, function, work, *imports)
            work.replace(result)
    return result
