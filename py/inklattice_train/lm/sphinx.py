"""Reads pocketsphinx's binary trigram model, whose own export stops before the trigrams.

The file is a bit-packed trie that starts from an n-gram's last word.
"""

from __future__ import annotations

import math
import struct
from importlib.metadata import distribution
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Ngrams = tuple[NDArray[np.int64], NDArray[np.float64]]  # one a row, and their ln probabilities

_MAGIC = b"Trie Language Model\x03"
_CODES = 1 << 16  # of a quantised probability or back-off weight
_NATS = math.log(1.0001)


def installed_model() -> Path:
    return Path(
        str(distribution("pocketsphinx").locate_file("pocketsphinx/model/en-us/en-us.lm.bin"))
    )


def read_trigrams(path: Path) -> tuple[list[str], list[Ngrams]]:
    """The words, and the n-grams of each order."""
    data = path.read_bytes()
    if not data.startswith(_MAGIC):
        raise ValueError(f"{path} is not a pocketsphinx trigram model")
    words, pairs, triples = struct.unpack_from("<3I", data, len(_MAGIC))
    offset = len(_MAGIC) + 16
    codes = np.frombuffer(data, "<f4", 3 * _CODES, offset).reshape(3, -1).astype(float) * _NATS
    offset += 12 * _CODES
    unigrams = np.frombuffer(data, "<f4,<f4,<u4", words + 1, offset)
    offset += unigrams.nbytes

    def records(count: int, *widths: int) -> list[NDArray[np.int64]]:
        nonlocal offset
        size = ((count + 1) * sum(widths) + 7) // 8 + 8
        windows = np.ndarray(size - 7, "<i8", data, offset, (1,))
        offset += size
        bits = np.arange(count + 1) * sum(widths)
        fields = []
        for width in widths:
            fields.append(windows[bits >> 3] >> (bits & 7) & (1 << width) - 1)
            bits = bits + width
        return fields

    word_bits = words.bit_length()
    second, _, pair_codes, triple_starts = records(pairs, word_bits, 16, 16, triples.bit_length())
    first, triple_codes = records(triples, word_bits, 16)
    last = np.repeat(np.arange(words), np.diff(unigrams["f2"]))
    bigrams = np.stack([second[: len(last)], last], 1)
    suffixes = np.repeat(bigrams, np.diff(triple_starts[: len(last) + 1]), axis=0)
    trigrams = np.column_stack([first[: len(suffixes)], suffixes])
    return data[offset + 4 :].decode().split("\0")[:words], [
        (np.arange(words)[:, None], unigrams["f0"][:words].astype(float) * _NATS),
        (bigrams, codes[0][pair_codes[: len(bigrams)]]),
        (trigrams, codes[2][triple_codes[: len(trigrams)]]),
    ]
