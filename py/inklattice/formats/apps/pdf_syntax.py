"""Splits a PDF's content stream into operations, many times faster than pypdf does."""

from __future__ import annotations

import re
from collections.abc import Iterator

_TOKEN = re.compile(
    rb"""([-+.\d\s]*+)(?:
        ([A-Za-z'"][A-Za-z\d*]*+) | (/[^\s\0()<>\[\]{}/%]*+) | (\()
        | %[^\r\n]*+ | <[\dA-Fa-f\s]*+> | . | \Z
    )""",
    re.VERBOSE | re.DOTALL,
)
_IN_STRING = re.compile(rb"\\.|[()]", re.DOTALL)
_END_OF_IMAGE = re.compile(rb"\sEI(?=\s[\s!-~]{0,8}(?:\s|\Z)|\Z)")
_ESCAPE = re.compile(rb"#([\dA-Fa-f]{2})")
_MOST_OPERANDS = 32


def operations(content: bytes) -> Iterator[tuple[bytes, list[bytes], str]]:
    """Each operator with its numbers and its last name. Other tokens give an empty operator."""
    at, name = 0, ""
    numbers: list[bytes] = []
    while at < len(content) and (token := _TOKEN.match(content, at)):
        digits, operator, named, string = token.groups()
        at = token.end()
        if len(numbers) < _MOST_OPERANDS:
            numbers += digits.split(None, _MOST_OPERANDS)
        if operator:
            yield operator, numbers, name
            numbers, name = [], ""
            if operator == b"ID":
                end = _END_OF_IMAGE.search(content, at)
                at = end.end() if end else len(content)
            continue
        yield b"", numbers, name  # so that it counts as work
        if named:
            name = _ESCAPE.sub(lambda code: bytes([int(code[1], 16)]), named).decode(
                errors="replace"
            )
        depth = 1 if string else 0
        while depth and (mark := _IN_STRING.search(content, at)):
            depth += {b"(": 1, b")": -1}.get(mark[0], 0)
            at = mark.end()
            yield b"", numbers, name
        if depth:
            return
