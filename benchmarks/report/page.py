"""Markdown for the manual. Generated text stands between `<!-- name -->` and `<!-- /name -->`."""

import platform
import re
import textwrap
from collections.abc import Iterable, Sequence
from pathlib import Path

DOCS = Path(__file__).resolve().parents[2] / "docs"


def table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [headings, ["---", *["--:"] * (len(headings) - 1)], *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def machine() -> str:
    about = Path("/proc/cpuinfo")
    names = re.findall(r"model name\s*: (.*)", about.read_text() if about.exists() else "")
    processor = f"{len(names)} cores of an {names[0]}" if names else platform.machine()
    return f"{processor}, with CPython {platform.python_version()}"


def holder_of(name: str) -> Path:
    (page,) = (it for it in DOCS.glob("*.md") if f"<!-- /{name} -->" in it.read_text("utf-8"))
    return page


def renew(page: Path, name: str, text: str) -> None:
    opening, closing = f"<!-- {name} -->", f"<!-- /{name} -->"
    before, _, rest = page.read_text("utf-8").partition(opening)
    filled = "\n\n".join(map(_filled, text.strip().split("\n\n")))
    page.write_text(
        f"{before}{opening}\n{filled}\n\n{closing}{rest.partition(closing)[2]}", "utf-8"
    )


def _filled(paragraph: str) -> str:
    if paragraph.startswith("|"):
        return paragraph
    return textwrap.fill(paragraph, 100, break_long_words=False, break_on_hyphens=False)
