"""An embedded font with one blank glyph for every character, so that any script can be searched
and no viewer needs a Japanese or Chinese font."""

from __future__ import annotations

import struct

from inklattice.formats.pdf.objects import Objects, utf16

# In thousandths of the font size.
ADVANCE = 500
ASCENT = 800
_DESCENT = ASCENT - 1000
_LAST_CODE = 0xFFFF
_MAPPINGS_PER_BLOCK = 100  # the most that a character map allows


class BlankFont:
    """Characters get their codes as they are first used."""

    def __init__(self) -> None:
        self._codes = {" ": 1}

    def string(self, text: str) -> str:
        for character in text:
            if character not in self._codes and len(self._codes) < _LAST_CODE:
                self._codes[character] = len(self._codes) + 1
        return f"<{''.join(f'{self._codes.get(character, 1):04X}' for character in text)}>"

    def add_to(self, objects: Objects) -> str:
        """Call once all text has been through `string`. Gives the font's dictionary."""
        program = _true_type()
        descriptor = objects.add(
            "<< /Type /FontDescriptor /FontName /Blank /Flags 5 /ItalicAngle 0 /StemV 80"
            f" /FontBBox [0 {_DESCENT} {ADVANCE} {ASCENT}] /Ascent {ASCENT} /Descent {_DESCENT}"
            f" /CapHeight {ASCENT}"
            f" /FontFile2 {objects.add_stream(program, f'/Length1 {len(program)} ')} >>"
        )
        glyphs = objects.add_stream(b"\0\0" + b"\0\1" * len(self._codes))
        descendant = objects.add(
            f"<< /Type /Font /Subtype /CIDFontType2 /BaseFont /Blank /DW {ADVANCE}"
            " /CIDSystemInfo << /Registry (Adobe) /Ordering (Identity) /Supplement 0 >>"
            f" /FontDescriptor {descriptor} /CIDToGIDMap {glyphs} >>"
        )
        return (
            "<< /Type /Font /Subtype /Type0 /BaseFont /Blank /Encoding /Identity-H"
            f" /DescendantFonts [{descendant}] /ToUnicode {objects.add_stream(self._map())} >>"
        )

    def _map(self) -> bytes:
        pairs = [f"<{code:04X}> <{utf16(character)}>" for character, code in self._codes.items()]
        lines = [
            "/CIDInit /ProcSet findresource begin 12 dict begin begincmap",
            "/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def",
            "/CMapName /Adobe-Identity-UCS def /CMapType 2 def",
            "1 begincodespacerange <0000> <FFFF> endcodespacerange",
        ]
        for start in range(0, len(pairs), _MAPPINGS_PER_BLOCK):
            block = pairs[start : start + _MAPPINGS_PER_BLOCK]
            lines += [f"{len(block)} beginbfchar", *block, "endbfchar"]
        lines.append("endcmap CMapName currentdict /CMap defineresource pop end end")
        return "\n".join(lines).encode("ascii")


def _true_type() -> bytes:
    """Two glyphs, with only the tables that PDF asks of an embedded TrueType font."""
    version = 0x00010000
    box = (0, _DESCENT, ADVANCE, ASCENT)
    # Viewers take a character's extent from its outline: a diagonal, which encloses nothing.
    outline = struct.pack(">h4h2H2B4h", 1, *box, 1, 0, 1, 1, 0, ADVANCE, _DESCENT, 1000)
    tables = {
        b"glyf": outline,
        b"head": struct.pack(
            ">4I2H2q4h2H3h", version, version, 0, 0x5F0F3CF5, 3, 1000, 0, 0, *box, 0, 3, 2, 0, 0
        ),
        b"hhea": struct.pack(
            ">I15hH", version, ASCENT, _DESCENT, 0, ADVANCE, 0, 0, ADVANCE, 1, *[0] * 7, 2
        ),
        b"hmtx": struct.pack(">4h", ADVANCE, 0, ADVANCE, 0),
        b"loca": struct.pack(">3H", 0, 0, len(outline) // 2),
        b"maxp": struct.pack(">I14H", version, 2, 2, 1, 0, 0, 1, *[0] * 8),
    }
    directory = struct.pack(">I4H", version, len(tables), 64, 2, 16 * len(tables) - 64)
    start = len(directory) + 16 * len(tables)
    body = b""
    for tag, table in tables.items():
        padded = table + bytes(-len(table) % 4)
        checksum = sum(word for (word,) in struct.iter_unpack(">I", padded)) & 0xFFFFFFFF
        directory += struct.pack(">4s3I", tag, checksum, start + len(body), len(table))
        body += padded
    return directory + body
