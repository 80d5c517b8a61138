"""Finding a language's trained files."""

from __future__ import annotations

import io
import json
import os
import sys
from array import array
from dataclasses import dataclass
from pathlib import Path
from typing import Any, BinaryIO

from inklattice.errors import ModelError

LANGUAGES = ("en", "ja", "zh")


def shipped_models() -> Path:
    """The folder of shipped models: inside an installed package, or at the top of a checkout."""
    package = Path(__file__).resolve().parent
    installed = package / "shipped"
    return installed if installed.is_dir() else package.parent.parent / "models"


@dataclass(frozen=True)
class ModelFolder:
    """One language's files. A file in `override` wins over the shipped one of that name."""

    language: str
    override: Path | None = None

    @classmethod
    def open(cls, language: str, models: str | os.PathLike[str] | None = None) -> ModelFolder:
        if models is not None and not Path(models).is_dir():
            raise ModelError(f"{models}: no such folder of models")
        return cls(language, None if models is None else Path(models).resolve())

    def path(self, name: str) -> Path:
        if self.override is not None and (own := self.override / self.language / name).exists():
            return own
        return shipped_models() / self.language / name

    def network(self, name: str) -> str:
        """What a `Request` calls the file: a path that ends in `<language>/<name>`."""
        return self.path(name).as_posix()

    def read_bytes(self, name: str) -> bytes:
        try:
            return self.path(name).read_bytes()
        except OSError as error:
            raise ModelError(f"{self.path(name)}: {error.strerror}") from None

    def read_json(self, name: str) -> Any:
        try:
            return json.loads(self.read_bytes(name))
        except ValueError as error:
            raise ModelError(f"{self.path(name)}: not JSON ({error})") from None

    def read_tables(self, name: str) -> tuple[dict[str, Any], dict[str, array[Any]]]:
        """The header and the named flat arrays of a file that `pack_tables` wrote."""
        try:
            with self.path(name).open("rb") as file:
                return _read_tables(file)
        except OSError as error:
            raise ModelError(f"{self.path(name)}: {error.strerror}") from None
        except (ValueError, KeyError, TypeError) as error:
            raise ModelError(f"{self.path(name)}: damaged ({error}); reinstall it") from None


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
