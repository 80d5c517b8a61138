"""Reading a trigram model out of KenLM's binary "quantised array trie", which KenLM cannot list."""

from __future__ import annotations

import math
import struct

import numpy as np

from inklattice_train.lm.backoff import BackoffModel, Floats, Keys

_MAGIC = b"mmap lm http://kheafield.com/code format version 5\n"
_PARAMETERS_AT = 88
_PARAMETERS = struct.Struct("<B3xfI?3xI3Q4x")
_QUANTISED_ARRAY_TRIE = 5
_UNIGRAM = np.dtype([("log10", "<f4"), ("backoff", "<f4"), ("children", "<i8")])


class _Cursor:
    def __init__(self, content: bytes, offset: int) -> None:
        self._content = content
        self.offset = offset

    def take(self, length: int) -> bytes:
        self.offset += length
        return self._content[self.offset - length : self.offset]

    def codebook(self, bits: int) -> Floats:
        return np.asarray(np.frombuffer(self.take(4 << bits), "<f4") * math.log(10), np.float64)

    def bit_fields(self, records: int, widths: list[int]) -> list[Keys]:
        """The columns of `records` bit-packed records and of the sentinel after them."""
        packed = self.take(((records + 1) * sum(widths) + 7) // 8 + 8)
        words = np.ndarray(len(packed) - 7, "<i8", packed, strides=(1,))
        bits = np.arange(records + 1) * sum(widths)
        columns = []
        for width in widths:
            columns.append(words[bits >> 3] >> (bits & 7) & (1 << width) - 1)
            bits = bits + width
        return columns


def read_trigrams(content: bytes) -> tuple[list[str], BackoffModel]:
    """The words, by token, and the model."""
    if not content.startswith(_MAGIC):
        raise ValueError("not a KenLM binary of format 5")
    order, _, kind, has_words, _, *counts = _PARAMETERS.unpack_from(content, _PARAMETERS_AT)
    if (order, kind, has_words) != (3, _QUANTISED_ARRAY_TRIE, True):
        raise ValueError("not a quantised array trie of trigrams with its words")
    size, bigrams, trigrams = counts
    cursor = _Cursor(content, _PARAMETERS_AT + _PARAMETERS.size + 8 * (size + 1))
    _, score_bits, backoff_bits = cursor.take(8)[:3]
    scores2, backoffs2, scores3 = map(cursor.codebook, (score_bits, backoff_bits, score_bits))
    unigrams = np.frombuffer(cursor.take(_UNIGRAM.itemsize * (size + 2)), _UNIGRAM)

    # A bigram holds only the low bits of its pointer; a table says where the high bits step up.
    pointer_bits = trigrams.bit_length()
    chops = range(min(pointer_bits, content[cursor.offset + 1]) + 1)
    chop = min(chops, key=lambda c: (trigrams >> pointer_bits - c) * 64 - (bigrams + 1) * c)
    low_bits = pointer_bits - chop
    steps_at, steps = cursor.offset + -cursor.offset % 8 + 8, (trigrams >> low_bits) + 1
    high_steps = np.frombuffer(content, "<i8", steps, steps_at)
    cursor.take(8 * (steps + 1) + 7)
    word2, backoff2, score2, low = cursor.bit_fields(
        bigrams, [size.bit_length(), backoff_bits, score_bits, low_bits]
    )
    word3, score3 = cursor.bit_fields(trigrams, [size.bit_length(), score_bits])
    children = high_steps.searchsorted(np.arange(bigrams + 1), "right") - 1 << low_bits | low

    # The trie runs backwards, from an n-gram's last word to its first.
    last = np.repeat(np.arange(size), np.diff(unigrams["children"][: size + 1]))
    pairs = np.column_stack([word2[:-1], last])
    triples = np.column_stack([word3[:-1], np.repeat(pairs, np.diff(children), axis=0)])
    scores1, backoffs1 = (unigrams[field][:size] * math.log(10) for field in ("log10", "backoff"))
    orders = [
        (np.arange(size), scores1, backoffs1),
        (pairs, scores2[score2[:-1]], backoffs2[backoff2[:-1]]),
        (triples, scores3[score3[:-1]], None),
    ]
    return content[cursor.offset :].decode().split("\0")[:size], BackoffModel.from_ngrams(orders)
