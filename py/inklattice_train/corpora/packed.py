"""Writes a compressed file of lines, whole or not at all."""

from __future__ import annotations

import lzma
from collections.abc import Iterable
from pathlib import Path

from inklattice.errors import InkError


def write_packed(target: Path, lines: Iterable[str]) -> int:
    """Returns how many lines there were."""
    target.parent.mkdir(parents=True, exist_ok=True)
    unfinished = target.with_suffix(".part")
    count = 0
    try:
        with lzma.open(unfinished, "wt", encoding="utf-8", newline="\n", preset=1) as file:
            for line in lines:
                print(line, file=file)
                count += 1
        if not count:
            raise InkError(f"{target}: its source holds nothing for it")
        unfinished.replace(target)
    finally:
        unfinished.unlink(missing_ok=True)
    return count
