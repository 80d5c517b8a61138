"""Compiles Python ahead of time. `web/tools/precompile.mjs` runs this inside Pyodide.

Pyodide ships source, and would compile every module that it imports at every start.
"""

from __future__ import annotations

import contextlib
import marshal
import sys
import zipfile
from collections.abc import Callable
from importlib.util import MAGIC_NUMBER

# Large, and of no use in the worker unless the engine imports them.
_DISPENSABLE = {
    *("_pydatetime", "_pyio", "_pyrepl", "argparse", "difflib", "doctest", "email", "ftplib"),
    *("http", "imaplib", "mailbox", "multiprocessing", "optparse", "pdb", "pickletools"),
    *("poplib", "pydoc", "smtplib", "sqlite3", "tarfile", "unittest", "wsgiref", "xmlrpc"),
}

# Marks bytecode as valid without its source (PEP 552).
_HEADER = MAGIC_NUMBER + (1).to_bytes(4, "little") + bytes(8)


def compile_engine(source: str, target: str) -> None:
    _rewrite(source, target, compiles=lambda module: True, keeps=lambda module: True)


compile_readers = compile_engine  # the cache keeps results by this name


def compile_standard_library(source: str, target: str, *imports: str) -> None:
    """Compile what start-up and `imports` load, drop the dispensable, and keep other source."""
    for name in imports:
        with contextlib.suppress(ImportError):  # not every name is a module that Pyodide has
            __import__(name)
    specs = [getattr(module, "__spec__", None) for module in sys.modules.values()]
    loaded = {spec.name for spec in specs if spec}
    dropped = _DISPENSABLE - loaded
    _rewrite(source, target, loaded.__contains__, lambda name: name.split(".")[0] not in dropped)


def _rewrite(
    source: str, target: str, compiles: Callable[[str], bool], keeps: Callable[[str], bool]
) -> None:
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(target, "w") as new:
        for name in sorted(old.namelist()):
            module = name.removesuffix(".py").removesuffix("/__init__").replace("/", ".")
            if not keeps(module):
                continue
            content = old.read(name)
            if name.endswith(".py") and compiles(module):
                # A syntax error is left for the import to report, with its place.
                with contextlib.suppress(SyntaxError):
                    code = compile(content, name, "exec", dont_inherit=True)
                    name, content = f"{name}c", _HEADER + marshal.dumps(code)
            # ZipInfo's fixed date keeps the checksum the same from build to build.
            new.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED, 9)
