"""Results go to standard output, refusals to standard error, and progress only to a terminal."""

from __future__ import annotations

import io
import os
import sys
from collections.abc import Iterable, Sequence
from contextlib import AbstractContextManager, nullcontext
from typing import TypeVar

T = TypeVar("T")


def prepare_streams() -> None:
    """Pipes and files get UTF-8 in every locale; a terminal gets what it can show."""
    if sys.stdout is None:  # closed by the caller
        sys.stdout = open(os.devnull, "w", encoding="utf-8")  # noqa: SIM115
    if isinstance(sys.stdout, io.TextIOWrapper):
        encoding = sys.stdout.encoding if sys.stdout.isatty() else "utf-8"
        sys.stdout.reconfigure(encoding=encoding, errors="backslashreplace")


def on_terminal() -> bool:
    return sys.stderr is not None and sys.stderr.isatty()


def show(text: str) -> None:
    with _past_progress():
        print(text, flush=True)


def complain(message: str) -> None:
    if sys.stderr is not None:
        with _past_progress():
            print(f"inklattice: {printable(message)}", file=sys.stderr, flush=True)


def with_progress(items: Sequence[T], title: str, unit: str, *, slow: bool = False) -> Iterable[T]:
    """A single item gets a bar only if it is `slow`."""
    if not on_terminal() or (len(items) < 2 and not slow):
        return items
    from tqdm import tqdm

    bar: Iterable[T] = tqdm(items, printable(title), unit=unit, leave=False)
    return bar


def _past_progress() -> AbstractContextManager[object]:
    if not on_terminal() or "tqdm" not in sys.modules:
        return nullcontext()
    from tqdm import tqdm

    cleared: AbstractContextManager[object] = tqdm.external_write_mode()
    return cleared


def printable(text: str) -> str:
    """Names and excerpts from files must not steer the terminal."""
    return "".join(c if c.isprintable() or c.isspace() else ascii(c)[1:-1] for c in text)
