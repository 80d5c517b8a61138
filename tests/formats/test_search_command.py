"""`inklattice search`, and the sharing out of long jobs."""

import json
import os
from pathlib import Path

import pytest
from pdf_files import pdf, stroked

from generated_ink import generated
from inklattice.cli import main, parallel, search
from inklattice.cli.matching import Phrase


def sample(text):
    return json.dumps({"strokes": generated(text)})


@pytest.fixture
def find(capsys, tmp_path, monkeypatch):
    """Searches a small tree; gives the status, the lines printed and the complaints."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    Path("notes/.hidden").mkdir(parents=True)
    Path("notes/.hidden/a.json").write_text(sample("world"))
    Path("notes/a.json").write_text(sample("hello"))
    ink = generated("hello", size=14) + generated("hello world", top=60, size=14)
    Path("notes/b.pdf").write_bytes(pdf("", stroked(ink)))

    def find(*words):
        status = main(["search", *words, "--cache", "cache"])
        output, errors = capsys.readouterr()
        return status, output.replace(os.sep, "/").splitlines(), errors

    return find


def test_words_are_found_by_file_page_and_line(find):
    assert find("World", "notes") == (0, ["notes/b.pdf:2:2: hello world"], "")
    first, *others = map(json.loads, find("hell", "notes", "--json")[1])
    assert (first["page"], first["line"], first["text"], first["alternative"]) == (
        1,
        1,
        "hello",
        False,
    )
    assert [found["line"] for found in others] == [1, 2]
    assert find("zebra", "notes") == (0, [], "")


def test_only_changed_files_are_read_again(find, monkeypatch):
    find("world", "notes")
    read, read_file = [], search.read_file
    monkeypatch.setattr(search, "read_file", lambda path: read.append(path.name) or read_file(path))
    Path("notes/a.json").write_text(sample("world"))
    assert len(find("world", "notes")[1]) == 2
    assert read == ["a.json"]
    for entry in Path("cache").iterdir():
        entry.write_text("{")
    assert len(find("world", "notes")[1]) == 2


def test_a_line_found_through_an_alternative_says_so(find):
    find("hello", "notes/a.json")
    (entry,) = Path("cache").iterdir()
    (line,) = json.loads(entry.read_text())["transcript"]["lines"]
    other = next(
        word for word in line["units"][0] if word.isalpha() and word.lower() not in "hello"
    )
    assert find(other, "notes/a.json")[1] == ["notes/a.json:1:1: hello  (in another reading)"]


def test_what_cannot_be_read_does_not_end_the_search(find):
    Path("notes/0.json").write_text("{}")
    status, found, errors = find("world", "notes")
    assert (status, len(found), "read: 1 (--verbose" in errors) == (0, 1, True)
    assert "0.json: a sample must" in find("world", "notes", "--verbose")[2]
    Path("notes/0.xopp").write_text("<xournal>")
    Path("cache").rename("old")
    Path("cache").touch()
    status, found, errors = find("world", "notes", "missing")
    assert (status, len(found)) == (1, 1)
    assert all(part in errors for part in ("0.xopp: cut off", "missing: ", "cannot keep a cache"))


@pytest.mark.parametrize(
    ("words", "separator", "units", "starts"),
    [
        ("to be", " ", [["so", "To,"], ["he", "be"], ["to"], ["me"]], {0}),
        ("cafe", " ", [["a"], ["Cafés"]], {1}),
        ("tobe", " ", [["to"], ["be"]], set()),
        ("a b", " ", [["a"], ["-"], ["b"]], {0}),
        ("e.g.", " ", [["eg"], ["e.g."]], {1}),
        ("ペン 字", "", [["本"], ["ぺ"], ["ソ", "ン"], ["字"]], {1}),
    ],
)
def test_matching(words, separator, units, starts):
    assert Phrase(words, separator).starts_in(units) == starts


@pytest.mark.slow
def test_other_processes_give_the_same_results_in_order(find, monkeypatch, capsys):
    monkeypatch.setattr(parallel, "_SECONDS_ALONE", 0)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {0, 1}, raising=False)
    Path("c.jsonl").write_text("\n".join(map(sample, ["hello", "world"] * 4)))
    assert find("world", "c.jsonl")[1] == [f"c.jsonl:{n}:1: world" for n in (2, 4, 6, 8)]
    assert main(["convert", "c.jsonl", "--to", "txt", "--language", "en", "--mode", "batch"]) == 0
    assert capsys.readouterr().out.split() == ["hello", "world"] * 4
