"""Loads a language before any sheet is opened, so that the worker can take a snapshot of it."""

from __future__ import annotations

import gc

import inklattice.browser.sheets  # noqa: F401
from inklattice.collector import collect_seldom
from inklattice.models import ModelFolder
from inklattice.pipelines import load_pipeline

# The large tables, whose readers are `tables_cache`d.
_READ_ONCE = ("trigram.bin", "trigrams.bin", "words.bin")


def load(language: str) -> list[str]:
    """Returns the paths of the files that will not be read again."""
    folder = ModelFolder(language)
    load_pipeline(folder)
    gc.freeze()
    collect_seldom()
    return [path.as_posix() for path in map(folder.path, _READ_ONCE) if path.exists()]
