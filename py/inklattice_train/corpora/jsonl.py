"""Our own corpus format. It is streamed, so a corpus may be of any size."""

from __future__ import annotations

import io
import json
from collections.abc import Iterable, Iterator
from pathlib import Path

from inklattice.errors import InkError
from inklattice.formats import jsonink, limits
from inklattice.formats.encoding import encoding_of
from inklattice.formats.reading import read_file
from inklattice.formats.unpacking import open_unpacked
from inklattice_train.corpora.packed import write_packed
from inklattice_train.corpora.sample import LabelledUnit, Sample, sample_of

_LONGEST_BLANK = 10_000  # lines in a row; only a compression bomb has more


def read_samples(path: Path) -> Iterator[Sample]:
    if ".json" in [suffix.lower() for suffix in path.suffixes[-2:]]:
        yield from (sample_of(page) for page in read_file(path) if page.text)
        return
    for number, line in _lines(path):
        try:
            yield _sample(line)
        except InkError as error:
            raise InkError(f"line {number}: {error}") from None


def write_samples(path: Path, samples: Iterable[Sample]) -> int:
    """As `.jsonl.xz`. Returns how many there were."""
    return write_packed(path, map(_as_json, samples))


def _as_json(sample: Sample) -> str:
    fields = {**vars(sample), "words": [vars(word) for word in sample.words]}
    return json.dumps(fields, ensure_ascii=False, separators=(",", ":"))


def _lines(path: Path) -> Iterator[tuple[int, str]]:
    with path.open("rb") as file, open_unpacked(file) as unpacked:
        encoding = encoding_of(unpacked.read(4))
        unpacked.seek(0)
        text = io.TextIOWrapper(unpacked, encoding)
        number = last_filled = blank_size = 0
        try:
            while line := text.readline(limits.FILE_BYTES + 1):
                number += 1
                limits.check(number - last_filled, _LONGEST_BLANK, "blank lines")
                limits.check_file_size(blank_size + len(line))
                if line.isspace():
                    blank_size += len(line)
                else:
                    last_filled = number
                    yield number, line
        except UnicodeDecodeError:
            raise InkError(f"not valid text after line {number}: save it as UTF-8") from None


def _sample(line: str) -> Sample:
    fields = jsonink.parse_json(line)
    strokes = jsonink.checked_strokes(fields)
    if not isinstance(fields.get("text"), str):
        raise InkError('the sample has no "text" to label it')
    words = [LabelledUnit(*unit) for unit in jsonink.checked_units(fields.get("words"), strokes)]
    return Sample(fields["text"], strokes, str(fields.get("writer") or ""), words)
