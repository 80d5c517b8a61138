"""Markdown for the results page."""

import platform
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

MISSED = "**missed**"

_SECTION = re.compile(r"<!-- (\w+) -->\n(.*?)(?=<!-- \w+ -->|\Z)", re.DOTALL)


def table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [headings, ["---"] * len(headings), *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def at_least(name: str, value: float, target: float, form: str = ".1%") -> list[str]:
    return [name, f"{value:{form}}", f"≥ {target:{form}}", "met" if value >= target else MISSED]


def at_most(name: str, value: float, target: float, form: str = ".2f") -> list[str]:
    return [name, f"{value:{form}}", f"≤ {target:{form}}", "met" if value <= target else MISSED]


def targets(rows: Iterable[Sequence[str]]) -> str:
    return table(["Figure", "Measured", "Target", ""], rows)


def machine() -> str:
    about = Path("/proc/cpuinfo")
    names = re.findall(r"model name\s*: (.*)", about.read_text() if about.exists() else "")
    processor = f"{len(names)} cores of an {names[0]}" if names else platform.machine()
    return f"{processor}, with CPython {platform.python_version()}"


def sections_of(page: Path) -> dict[str, str]:
    return dict(_SECTION.findall(page.read_text("utf-8"))) if page.exists() else {}


def assemble(head: str, sections: Mapping[str, str]) -> str:
    body = "".join(f"<!-- {name} -->\n{text.strip()}\n\n" for name, text in sections.items())
    missed = [f"- {line.split('|')[1].strip()}" for line in body.splitlines() if MISSED in line]
    summary = "\n".join(missed) or "None."
    return f"{head}\n## Missed targets\n\n{summary}\n\n{body}".rstrip() + "\n"
