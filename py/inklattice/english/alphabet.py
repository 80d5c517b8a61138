"""The word recogniser's classes: the CTC blank, the space, then the rest of printable ASCII."""

BLANK = 0
SPACE = 1
CHARACTERS = "\0" + "".join(map(chr, range(32, 127)))


def class_of(character: str) -> int:
    return ord(character) - 31


def is_writable(text: str) -> bool:
    return bool(text) and text.isascii() and text.isprintable()
