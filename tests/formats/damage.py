"""Cuts and mutates a file. Whatever comes of it must be read or refused, never crash."""

import random

from inklattice.errors import InkError
from inklattice.formats.reading import read_pages
from inklattice.formats.writing import WRITERS

_SPLINTERS = [b"", b"-", b"0", b"9" * 30, b"e99", b" ", b",", b'"', b"[", b"]", b"\xff", b"\0"]
_STRANGERS = [None, True, -1, 0, 1e308, 10**400, "", "x", [], [[]], [1], {}, {"x": 1}]


def damaged_bytes(content, count):
    rng = random.Random(1)
    for _ in range(count):
        changed, at = bytearray(content), rng.randrange(len(content))
        if rng.random() < 0.1:
            del changed[at:]
        elif rng.random() < 0.5:
            changed[at] = rng.randrange(256)
        else:
            changed[at : at + rng.randrange(3)] = rng.choice(_SPLINTERS)
        yield bytes(changed)


def damaged_values(value):
    """Parsed JSON with each part in turn left out or replaced by a value of another kind."""
    yield from _STRANGERS
    if isinstance(value, dict):
        for key, part in value.items():
            yield {name: other for name, other in value.items() if name != key}
            yield from (value | {key: changed} for changed in damaged_values(part))
    elif isinstance(value, list):
        for at, part in enumerate(value[:3]):
            yield from ([*value[:at], new, *value[at + 1 :]] for new in damaged_values(part))


def assert_read_or_refused(contents):
    outcomes = set()
    for content in contents:
        try:
            pages = read_pages(content)
        except InkError:
            outcomes.add("refused")
        else:
            outcomes.add("read")
            assert pages
            assert WRITERS["svg"](pages, "")
    assert outcomes == {"read", "refused"}
