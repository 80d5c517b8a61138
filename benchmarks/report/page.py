"""Markdown for the results page."""

import platform
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

_SECTION = re.compile(r"<!-- (\w+) -->\n(.*?)(?=<!-- \w+ -->|\Z)", re.DOTALL)


def table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [headings, ["---"] * len(headings), *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def machine() -> str:
    about = Path("/proc/cpuinfo")
    names = re.findall(r"model name\s*: (.*)", about.read_text() if about.exists() else "")
    processor = f"{len(names)} cores of an {names[0]}" if names else platform.machine()
    return f"{processor}, with CPython {platform.python_version()}"


def sections_of(page: Path) -> dict[str, str]:
    return dict(_SECTION.findall(page.read_text("utf-8"))) if page.exists() else {}


def assemble(head: str, sections: Mapping[str, str]) -> str:
    body = "".join(f"<!-- {name} -->\n{text.strip()}\n\n" for name, text in sections.items())
    return f"{head}\n{body}".rstrip() + "\n"
