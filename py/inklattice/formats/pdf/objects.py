"""The file structure of a PDF: numbered objects and the table that finds them."""

from __future__ import annotations

import zlib


class Objects:
    def __init__(self) -> None:
        self._bodies: list[bytes] = []

    def add(self, body: str = "null") -> str:
        """Gives the reference by which other objects name this one."""
        return self._append(body.encode("ascii"))

    def add_stream(self, content: bytes, entries: str = "") -> str:
        packed = zlib.compress(content)
        head = f"<< /Length {len(packed)} /Filter /FlateDecode {entries}>>\nstream\n"
        return self._append(head.encode("ascii") + packed + b"\nendstream")

    def fill_in(self, reference: str, body: str) -> None:
        """For an object that others had to name before its content was known."""
        self._bodies[int(reference.split()[0]) - 1] = body.encode("ascii")

    def file(self, root: str, info: str) -> bytes:
        content = bytearray(b"%PDF-1.7\n%\xe2\xe3\xcf\xd3\n")
        table = ["0000000000 65535 f \n"]
        for number, body in enumerate(self._bodies, 1):
            table.append(f"{len(content):010} 00000 n \n")
            content += b"%d 0 obj\n%b\nendobj\n" % (number, body)
        ending = (
            f"xref\n0 {len(table)}\n{''.join(table)}"
            f"trailer\n<< /Size {len(table)} /Root {root} /Info {info} >>\n"
            f"startxref\n{len(content)}\n%%EOF\n"
        )
        return bytes(content) + ending.encode("ascii")

    def _append(self, body: bytes) -> str:
        self._bodies.append(body)
        return f"{len(self._bodies)} 0 R"


def utf16(text: str) -> str:
    return text.encode("utf-16-be", "replace").hex().upper()


def text_string(text: str) -> str:
    return f"<FEFF{utf16(text)}>"
