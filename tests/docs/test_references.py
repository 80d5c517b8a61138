"""What the manual points to must exist: pages, headings, files, fields and benchmarks."""

import importlib
import re
from dataclasses import fields

import pytest

from inklattice import languages
from inklattice_build.tools import ROOT

PAGES = [*sorted(ROOT.glob("*.md")), *sorted(ROOT.glob("docs/*.md"))]
SOURCES = ("py", "web/src", "web/tools", "tests", "benchmarks")
FENCE = re.compile(r"^```.*?^```", re.MULTILINE | re.DOTALL)


def prose(page):
    return FENCE.sub("", page.read_text("utf-8"))


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.fixture(scope="module")
def source_files():
    return [path.as_posix() for top in SOURCES for path in (ROOT / top).rglob("*.*")]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose(page)):
        target = page.parent / name if name else page
        assert target.exists(), name
        assert not anchor or anchor in anchors(target), f"{name}#{anchor}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_source_files_that_a_page_names_exist(page, source_files):
    named = set(re.findall(r"`(?:\.\./)*([\w/-]+\.(?:py|ts))`", prose(page))) - {"build.py"}
    assert not [it for it in named if not any(path.endswith(f"/{it}") for path in source_files)]


def test_every_field_of_a_description_is_explained():
    names = [
        *(field.name for field in fields(languages.Language)[1:]),
        *languages._SEARCH_SETTINGS,
        *(f"marks.{name}" for name in languages._MARKS),
        *(f"options.{name}" for name in languages._OPTIONS),
    ]
    guide = prose(ROOT / "CONTRIBUTING.md")
    assert not [name for name in names if f"`{name}`" not in guide]


@pytest.mark.slow
@pytest.mark.parametrize("path", sorted(ROOT.glob("benchmarks/*.py")), ids=lambda path: path.stem)
def test_a_benchmark_imports(path, monkeypatch):
    monkeypatch.syspath_prepend(path.parent)
    assert callable(importlib.import_module(path.stem).main)


@pytest.mark.slow
def test_each_generated_table_has_one_place_and_is_filled(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "benchmarks")
    results = importlib.import_module("results")
    manual = "".join(page.read_text("utf-8") for page in PAGES)
    blocks = re.findall(r"<!-- ([\w-]+) -->\n([^<]*)<!-- /\1 -->", manual)
    assert sorted(name for name, _ in blocks) == sorted(results.UNTIMED | results.TIMED)
    assert [name for name, text in blocks if not re.search(r"\d", text)] == []
