"""How large an ink file may be. All are far above real notes, and are checked before the work."""

from __future__ import annotations

from inklattice.errors import InkError

MEGABYTE = 1 << 20

FILE_BYTES = 256 * MEGABYTE
UNPACKED_BYTES = 128 * MEGABYTE  # of all the XML or JSON that is read, packed or not
DECOMPRESSOR_BYTES = 128 * MEGABYTE  # `xz -9` needs 65 MB
ARCHIVE_MEMBERS = 50_000
NESTING = 100
XML_TAGS = 2_000_000
XML_ATTRIBUTES = 4_000_000
JSON_CONTAINERS = 5_000_000  # lists and objects in one value
JSON_STRINGS = 8_000_000
REFERENCES = 1_000_000  # that InkML views lead to; a few can name each other endlessly
PDF_OPERATIONS = 2_000_000  # on one page
BLOCKS = 2_000_000  # of a binary file, ink or not
PAGES = 500_000
STROKES_PER_PAGE = 200_000
STROKES_PER_FILE = 2_000_000
POINTS_PER_PAGE = 5_000_000
POINTS_PER_FILE = 20_000_000


def check(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise InkError(f"too large: more than the limit of {limit:,} {what}")


def check_file_size(size: int) -> None:
    if size > FILE_BYTES:
        raise InkError(f"too large: more than the limit of {FILE_BYTES // MEGABYTE} MB")


def check_nesting(depth: int) -> None:
    if depth > NESTING:
        raise InkError(f"nested too deeply: more than the limit of {NESTING} levels")


class Allowance:
    """What one file has used so far of the limits that add up over its parts and pages."""

    def __init__(self) -> None:
        self.unpacked_left = UNPACKED_BYTES
        self._tags = self._attributes = self._references = 0
        self._blocks = self._records = 0
        self._pages = self._strokes = self._points = 0
        self._page_strokes = self._page_points = 0

    def unpack(self, size: int) -> None:
        self.unpacked_left -= size
        if self.unpacked_left < 0:
            megabytes = UNPACKED_BYTES // MEGABYTE
            raise InkError(f"too large: unpacked, it is more than the limit of {megabytes} MB")

    def markup(self, tags: int, attributes: int) -> None:
        self._tags += tags
        self._attributes += attributes
        check(self._tags, XML_TAGS, "XML tags")
        check(self._attributes, XML_ATTRIBUTES, "XML attributes")

    def follow(self, references: int) -> None:
        self._references += references
        check(self._references, REFERENCES, "references between traces")

    def blocks(self, count: int) -> None:
        self._blocks += count
        check(self._blocks, BLOCKS, "blocks of data")

    def records(self, count: int) -> None:
        """Points about to be decoded, which may turn out to be erased."""
        self._records += count
        check(count, POINTS_PER_PAGE, "points on a page")
        check(self._records, POINTS_PER_FILE, "points")

    def page(self) -> None:
        self._pages += 1
        self._page_strokes = self._page_points = 0
        check(self._pages, PAGES, "pages or samples")

    def ink(self, strokes: int, points: int) -> None:
        self._strokes += strokes
        self._points += points
        self._page_strokes += strokes
        self._page_points += points
        check(self._page_strokes, STROKES_PER_PAGE, "strokes on a page")
        check(self._page_points, POINTS_PER_PAGE, "points on a page")
        check(self._strokes, STROKES_PER_FILE, "strokes")
        check(self._points, POINTS_PER_FILE, "points")
