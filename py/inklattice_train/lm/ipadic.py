"""IPADIC as stems and paradigms, its connection costs, and text cut into its words by MeCab."""

from __future__ import annotations

import csv
import os.path
import re
import subprocess
import tempfile
from collections import defaultdict
from collections.abc import Iterable
from itertools import count
from pathlib import Path
from typing import NamedTuple

import numpy as np

from inklattice.errors import InklatticeError
from inklattice.scripts.han.folding import fold, mask_digits
from inklattice_train.lm.backoff import Floats, Keys

SOURCES = Path("/usr/share/mecab/dic/ipadic")
COMPILED = Path("/var/lib/mecab/dic/ipadic-utf8")
_COPYRIGHT = Path("/usr/share/doc/mecab-ipadic/copyright")

_COSTS_PER_NAT = 800
# Numbers and Latin words are open-ended, so stand-ins always spell them. Stems are 16-bit.
_NEVER_AN_ENTRY = re.compile("^[A-Za-z]*$|[0-9\U00010000-\U0010ffff]")
# IPADIC knows signs only at full width.
_FULL_WIDTH = {code: code + 0xFEE0 for code in range(0x21, 0x7F)}
_FULL_WIDTH |= str.maketrans("~-\"'", "〜−”’")
_ASCII = re.compile("[!-~]+")

Form = tuple[str, int]  # a spelling and its grammatical class


class Entry(NamedTuple):
    stem: str
    paradigm: tuple[Form, ...]  # sorted endings


class Segmented(NamedTuple):
    forms: list[Form]
    stream: Keys  # indexes `forms`; form 0 is a line break


def require_installed() -> None:
    if not (SOURCES.is_dir() and COMPILED.is_dir()):
        raise InklatticeError("IPADIC is missing: apt-get install mecab mecab-ipadic-utf8")


def notice() -> str:
    """The terms that must go with every copy of the dictionary."""
    terms = _COPYRIGHT.read_text("utf-8").split("ICOT-term\n")[1].split("\n\n")[0]
    return "".join(line[1:].removeprefix(".") + "\n" for line in terms.splitlines())


def can_be_entry(spelling: str) -> bool:
    return not _NEVER_AN_ENTRY.search(spelling)


def group_forms(rows: Iterable[list[str]]) -> set[Entry]:
    """IPADIC lists every conjugated form; gather each word's under their common stem."""
    words: dict[object, set[Form]] = defaultdict(set)
    for surface, word_class, _, _, *features in rows:
        spelling = fold(surface)
        if can_be_entry(spelling):
            form = spelling, int(word_class)
            conjugation, lemma = features[4], features[6]
            # Forms that differ from the first character on, as する and し, get a stem each.
            word = form if conjugation == "*" else (lemma, spelling[0], *features[:5])
            words[word].add(form)
    entries = set()
    for forms in words.values():
        stem = os.path.commonprefix([spelling for spelling, _ in forms])  # noqa: RUF071
        entries.add(Entry(stem, tuple(sorted((text[len(stem) :], kind) for text, kind in forms))))
    return entries


def entries() -> set[Entry]:
    files = (path.read_text("euc_jp").splitlines() for path in sorted(SOURCES.glob("*.csv")))
    return group_forms(row for lines in files for row in csv.reader(lines))


def connection_costs() -> Floats:
    """In nats, by the class on the left and the class on the right."""
    content = (COMPILED / "matrix.bin").read_bytes()
    left, right = np.frombuffer(content, "<u2", 2)
    costs = np.frombuffer(content, "<i2", offset=4).reshape(right, left).T
    return np.asarray(costs / _COSTS_PER_NAT)


def segment(sentences: Iterable[str]) -> Segmented:
    numbers = defaultdict(count(1).__next__, {b"\t0\n": 0})
    line = r"%m\t%phl\n"
    command = ["mecab", "-d", str(COMPILED), "-b", "1000000", "-F", line, "-U", line]
    with tempfile.TemporaryFile() as text:
        joined = mask_digits("\n".join(sentences) + "\n")
        text.write(_ASCII.sub(lambda run: run[0].translate(_FULL_WIDTH), joined).encode())
        text.seek(0)
        with subprocess.Popen(
            [*command, "-E", r"\t0\n"], stdin=text, stdout=subprocess.PIPE
        ) as run:
            assert run.stdout is not None
            stream = np.fromiter(map(numbers.__getitem__, run.stdout), np.int64)
    if run.returncode:
        raise InklatticeError(f"mecab failed with status {run.returncode}")
    fields = (token.decode().split("\t") for token in numbers)
    return Segmented([(fold(surface), int(kind)) for surface, kind in fields], stream)
