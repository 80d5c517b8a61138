"""The word recogniser's classes: the CTC blank, the space, then the visible characters."""

from __future__ import annotations

from inklattice.network_metadata import NetworkMetadata

BLANK = 0
SPACE = 1
# What training uses, and what a network has that names no alphabet.
CHARACTERS = "\0" + "".join(map(chr, range(32, 127)))


def alphabet_of(metadata: NetworkMetadata) -> str:
    """A character for each of a network's classes. Its metadata leaves out the blank."""
    return CHARACTERS if metadata.alphabet is None else "\0" + metadata.alphabet.replace("\n", "")


def class_of(character: str) -> int:
    return ord(character) - 31


def is_writable(text: str) -> bool:
    return bool(text) and text.isascii() and text.isprintable()
