"""Finding a language's trained files."""

from __future__ import annotations

import io
import json
import os
import sys
from array import array
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any, BinaryIO

from inklattice.errors import ModelError
from inklattice.languages import SHARED_FOLDER, Language, code_for, describe, shipped_models
from inklattice.network_metadata import NetworkMetadata, read_metadata

# The worker frees a large file once it has been read, so there its tables must never be dropped.
tables_cache = lru_cache(None if sys.platform == "emscripten" else 8)


def models_folder(models: str | os.PathLike[str] | None) -> Path | None:
    """The user's folder of models, checked."""
    if models is not None and not Path(models).is_dir():
        raise ModelError(f"{models}: no such folder of models")
    return None if models is None else Path(models).resolve()


@dataclass(frozen=True)
class ModelFolder:
    """One language's files, its script's and the shared ones. Those in `override` come first."""

    language: str
    override: Path | None = None

    @classmethod
    def open(cls, language: str, models: str | os.PathLike[str] | None = None) -> ModelFolder:
        """`language` may be any tag that chooses one."""
        override = models_folder(models)
        return cls(code_for(language, override), override)

    @property
    def description(self) -> Language:
        return describe(self.language, self.override)

    def search_path(self) -> list[Path]:
        """The folders that may hold a file, in the order in which they are tried."""
        owners = (self.language, self.description.script, SHARED_FOLDER)
        roots = filter(None, [self.override, shipped_models()])
        return [root / owner for root in roots for owner in owners]

    def path(self, name: str) -> Path:
        paths = [folder / name for folder in self.search_path()]
        return next(filter(Path.exists, paths), paths[0])

    def target(self, name: str) -> Path:
        """Where in `override` to write a file, so that it takes the place of the one in use."""
        assert self.override is not None
        path = self.override / self.path(name).parent.name / name
        path.parent.mkdir(parents=True, exist_ok=True)
        return path

    def network(self, name: str, newest_input: int = 1) -> str:
        """What a `Request` calls the file: a path that ends in `<folder>/<name>`."""
        if (version := self.metadata(name).input_version) > newest_input:
            raise ModelError(
                f"{self.path(name)}: its input has version {version}, and this release knows "
                f"none above {newest_input}; update inklattice"
            )
        return self.path(name).as_posix()

    def metadata(self, name: str) -> NetworkMetadata:
        return read_metadata(self.path(name))

    def read_bytes(self, name: str) -> bytes:
        with self._opened(name) as file:
            return file.read()

    def read_json(self, name: str) -> Any:
        try:
            return json.loads(self.read_bytes(name))
        except ValueError as error:
            raise ModelError(f"{self.path(name)}: not JSON ({error})") from None

    def read_tables(self, name: str) -> tuple[dict[str, Any], dict[str, array[Any]]]:
        """The header and the named flat arrays of a file that `pack_tables` wrote."""
        try:
            with self._opened(name) as file:
                return _read_tables(file)
        except (ValueError, KeyError, TypeError) as error:
            raise ModelError(f"{self.path(name)}: damaged ({error}); reinstall it") from None

    @contextmanager
    def _opened(self, name: str) -> Iterator[BinaryIO]:
        path = self.path(name)
        try:
            with path.open("rb") as file:
                yield file
        except OSError as error:
            raise ModelError(f"{path}: {error.strerror}") from None


_TABLES_MAGIC = b"inklattice tables 1\n"


def pack_tables(header: dict[str, Any], tables: dict[str, array[Any]]) -> bytes:
    """A magic line, a JSON line, then little-endian arrays: loading is a copy, not a parse.

    Use typecodes b, B, h, H, i, I, q, Q and f, whose sizes are the same in Pyodide.
    """
    assert sys.byteorder == "little"
    layout = [[name, table.typecode, len(table)] for name, table in tables.items()]
    description = json.dumps({"header": header, "tables": layout}, ensure_ascii=False)
    return b"".join([_TABLES_MAGIC, description.encode(), b"\n", *map(bytes, tables.values())])


def unpack_tables(data: bytes) -> tuple[dict[str, Any], dict[str, array[Any]]]:
    return _read_tables(io.BytesIO(data))


def _read_tables(file: BinaryIO) -> tuple[dict[str, Any], dict[str, array[Any]]]:
    """A table at a time, because a WebAssembly heap that has held the whole file never shrinks."""
    if (magic := file.read(len(_TABLES_MAGIC))) != _TABLES_MAGIC:
        raise ValueError(f"it starts with {magic!r}, not {_TABLES_MAGIC!r}")
    description = json.loads(file.readline())
    tables = {}
    for name, typecode, length in description["tables"]:
        table = tables[name] = array(typecode)
        try:
            table.fromfile(file, length)
        except (EOFError, ValueError, OverflowError, MemoryError):
            raise ValueError(f"it is cut off inside the table {name!r}") from None
    return description["header"], tables
