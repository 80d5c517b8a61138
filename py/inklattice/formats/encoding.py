"""The one place where bytes become text, so that every encoding gives the same ink."""

from __future__ import annotations

import codecs
import re

from inklattice.errors import InkError

# UTF-32 comes first: its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Every format starts with ASCII, so the zero bytes give away a wide encoding without a mark.
_ZERO_PATTERNS = {
    (True, True, True, False): "utf-32-be",
    (False, True, True, True): "utf-32-le",
    (True, False, True, False): "utf-16-be",
    (False, True, False, True): "utf-16-le",
}
_DECLARATION = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.:-]+)["']""")
# Windows writes its own supersets under these names.
_SUPERSETS = {"shift_jis": "cp932", "gb2312": "gb18030", "gbk": "gb18030"}
_NO_CHARACTER_SETS = {"idna", "punycode", "unicode-escape", "raw-unicode-escape", "undefined"}


def encoding_of(start: bytes) -> str:
    """The codec that a file's first bytes call for: by its mark, its shape or its declaration."""
    for mark, name in _MARKS:
        if start.startswith(mark):
            return name
    for zeros, name in _ZERO_PATTERNS.items():
        if zeros == tuple(byte == 0 for byte in start[:4]):
            return name
    declared = _DECLARATION.match(start[:1024])
    if not declared:
        return "utf-8-sig"
    label = declared[1].decode()
    try:
        name = codecs.lookup(label.lower().replace("windows-31j", "cp932")).name
        if name in _NO_CHARACTER_SETS:
            raise LookupError
        "".encode(name)  # refuses codecs such as zlib
    except LookupError:
        raise InkError(f"its encoding, {label}, is unknown here: save it as UTF-8") from None
    # The declaration was legible as ASCII, so an editor has saved the file anew and left it.
    return "utf-8-sig" if name.startswith(("utf-16", "utf-32")) else _SUPERSETS.get(name, name)


def decode(data: bytes) -> str:
    encoding = encoding_of(data)
    try:
        return data.decode(encoding).lstrip("\ufeff")
    except UnicodeDecodeError as error:
        name = encoding.removesuffix("-sig").upper()
        if error.end == len(error.object) and error.reason.startswith(("unexpected", "trunc")):
            raise InkError(f"cut off in the middle of a {name} character") from None
        line = error.object.count(b"\n", 0, error.start) + 1
        raise InkError(
            f"line {line} is not valid {name} (byte 0x{error.object[error.start]:02X}): "
            "save the file as UTF-8"
        ) from None
