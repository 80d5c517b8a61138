"""The writers that are kept for measuring, and the guard that keeps them out of training."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path

from inklattice.errors import InkError
from inklattice.languages import shipped_models
from inklattice_train.corpus import Sample, read_corpus

# UNIPEN's terms ask that donors stay unnamed, so `corpora.public_ink` numbers them.
DEVELOPMENT_DONORS = (21, 31, 39, 42, 44)  # of the `-dev` files, on which designs are chosen
TEST_DONORS = (1, 33, 38, 43)  # in no file at all

_UNIPEN_WRITER = re.compile(r"g(\d\d)-\d+")
_JAPANESE_WRITERS = re.compile(r"omniglot-(0[89]|1\d|20)|kanjicanvas|tegaki-\w+")


def is_for_measuring(writer: str) -> bool:
    if unipen := _UNIPEN_WRITER.fullmatch(writer):
        return int(unipen[1]) in DEVELOPMENT_DONORS + TEST_DONORS
    return bool(_JAPANESE_WRITERS.fullmatch(writer))


def read_training_ink(data: Path, name: str) -> Iterator[Sample]:
    """`data/ink/<name>-train.jsonl.xz`, less the measuring writers that an older file may hold."""
    path = data / "ink" / f"{name}-train.jsonl.xz"
    if not path.exists():
        raise InkError(f"{path}: no such file; `inklattice train data` builds it")
    dropped = 0
    for sample in read_corpus(path):
        if is_for_measuring(sample.writer):
            dropped += 1
        else:
            yield sample
    if dropped:
        print(f"{path}: left out {dropped:,} samples by writers who are kept for measuring")


def read_own_ink(path: Path, models: Path) -> Iterator[Sample]:
    """A `--corpus`. Measuring writers may tune a copy of the models, but never the shipped ones."""
    shipping = models.resolve() == shipped_models()
    for sample in read_corpus(path):
        if shipping and is_for_measuring(sample.writer):
            raise InkError(
                f"{path}: the writer {sample.writer} is kept for measuring, so the shipped models "
                "must not learn from it; give another folder with --models"
            )
        yield sample
