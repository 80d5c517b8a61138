"""Runs the examples in the README and the manual.

A page's blocks run in order, in a folder of sample files. After a `<!-- long -->` line, commands
need outside data or much time, and are only put through the real argument parser.
"""

import argparse
import json
import os
import re
import runpy
import shlex
import shutil
import subprocess
import sys
from importlib.util import find_spec
from typing import NamedTuple

import pytest
from PIL import Image, ImageDraw
from playwright.sync_api import expect

from generated_ink import TEXTS, generated
from inklattice import cli
from inklattice_build.browser import PATIENCE_MS, hosting
from inklattice_build.main import make_parser
from inklattice_build.packages import micropip_example, npm_package_files, web_api_example
from inklattice_build.tools import NO_SETUP, ROOT
from serving import served_by

pytestmark = pytest.mark.slow

PAGES = [*sorted(ROOT.glob("*.md")), *sorted((ROOT / "docs").glob("*.md"))]
FENCE = re.compile(r"(<!-- long -->\s*)?^```(\w*)\n(.*?)^```", re.MULTILINE | re.DOTALL)
# Getting the project and testing it: `tests/install` and this very run cover these.
SETUP = re.compile(r"(python -m )?pip |git |cd |python build\.py (test|smoke)|.* --host\b")


class Block(NamedTuple):
    long: str
    language: str
    code: str


def blocks(page):
    return [Block(*found) for found in FENCE.findall(page.read_text("utf-8"))]


def commands(block):
    lines = (line.strip() for line in block.code.replace("\\\n", " ").splitlines())
    return [line for line in lines if line and not line.startswith("#")]


def in_browser(block):
    return block.language == "js" or (block.language == "python" and "micropip" in block.code)


def promised_output(code):
    """What the comments after printing statements say is printed."""
    return re.findall(r"^(?:print|console\.log)\(.*\);? +(?:#|//) (.*)$", code, re.MULTILINE)


@pytest.fixture(scope="module")
def samples(tmp_path_factory):
    folder = tmp_path_factory.mktemp("samples")
    english, kanji = generated(TEXTS["en"]), generated("本", size=200)
    (folder / "note.json").write_text(json.dumps({"strokes": english}))
    (folder / "kanji.json").write_text(json.dumps({"strokes": kanji}))
    (folder / "corpus.jsonl").write_text(json.dumps({"text": TEXTS["en"], "strokes": english}))
    pairs = [zip(stroke[0::2], stroke[1::2], strict=True) for stroke in english]
    traces = "".join(f"<trace>{','.join(f'{x} {y}' for x, y in it)}</trace>" for it in pairs)
    (folder / "note.inkml").write_text(f'<ink xmlns="http://www.w3.org/2003/InkML">{traces}</ink>')
    strokes = "".join(f'<stroke tool="pen">{" ".join(map(str, it))}</stroke>' for it in english)
    page = f'<page width="595" height="842"><layer>{strokes}</layer></page>'
    (folder / "note.xopp").write_text(f"<xournal>{page}</xournal>")
    picture = Image.new("L", (280, 260), "white")
    for stroke in kanji:
        ImageDraw.Draw(picture).line(stroke, fill="black", width=6, joint="curve")
    picture.save(folder / "kanji.png")
    return folder


@pytest.fixture
def scratch(samples, tmp_path):
    """`subprocess` options for a user's folder, where `python` and `inklattice` are ours."""
    folder = shutil.copytree(samples, tmp_path / "work")
    (tmp_path / "bin").mkdir()
    for name, words in {"python": "", "inklattice": "-m inklattice"}.items():
        program = tmp_path / "bin" / name
        program.write_text(f'#!/bin/sh\nexec {shlex.quote(sys.executable)} {words} "$@"\n')
        program.chmod(0o755)
    paths = {"PATH": f"{tmp_path / 'bin'}:{os.environ['PATH']}", "PYTHONPATH": str(ROOT / "py")}
    return {"cwd": folder, "env": os.environ | paths | {NO_SETUP: "1"}}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_commands_and_python(page, scratch, request):
    for block in blocks(page):
        assert block.language in ("sh", "python", "js", "json", "yaml", "text"), block.code
        if block.language == "json":
            json.loads(block.code)
        for command in commands(block) if block.language == "sh" else ():
            if block.long or SETUP.match(command):
                check_arguments(command)
            else:
                run_command(command, scratch, request)
    script = "\n".join(
        block.code for block in blocks(page) if block.language == "python" and not in_browser(block)
    )
    if script:
        printed = subprocess.check_output(["python", "-c", script], encoding="utf-8", **scratch)
        assert printed.strip() or "print(" not in script


def run_command(command, scratch, request):
    words = shlex.split(command, comments=True)
    if words[:2] == ["python", "build.py"]:
        words[1] = str(ROOT / "build.py")
        words += [] if "serve" in words else ["--output", "dist"]
        command = shlex.join(words)
    if "serve" in words[1:3]:
        if words[0] == "inklattice":  # which, in a checkout, serves what build.py left
            shutil.copytree(request.getfixturevalue("app"), ROOT / "build/app", dirs_exist_ok=True)
        with served_by([*words, "--port", "0"], **scratch):
            return
    ran = subprocess.run(["bash", "-o", "pipefail", "-c", command], capture_output=True, **scratch)
    assert ran.returncode == 0, f"{command}\n{ran.stderr.decode()}"


def check_arguments(command):
    words = shlex.split(re.split(r" [|>] ", command)[0], comments=True)
    words = words[2:] if words[:3] == ["python", "-m", "inklattice"] else words
    if words[:2] == ["python", "build.py"]:
        assert not make_parser().parse_known_args(words[2:])[1] or words[2] == "test", command
    elif words[0] == "python" and words[1].endswith(".py"):
        parses(lambda: runpy.run_path(str(ROOT / words[1]), run_name="__main__"), words[1:])
    elif words[0] == "inklattice":
        parses(cli.main, words)


def parses(main, argv):
    class Parsed(BaseException):
        pass

    parse_args = argparse.ArgumentParser.parse_args

    def parse_and_stop(*arguments):
        parse_args(*arguments)
        raise Parsed

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(argparse.ArgumentParser, "parse_args", parse_and_stop)
        patch.setattr(sys, "argv", argv)
        patch.syspath_prepend(ROOT / "benchmarks")
        try:
            main()
        except Parsed:
            return
        except ModuleNotFoundError as error:
            if error.name != "torch":
                raise
    # A recipe's options are in its module, which may need the `train` extra.
    assert not find_spec("torch"), f"{shlex.join(argv)} did not get as far as parsing"


@pytest.mark.parametrize(
    "block", [block for page in PAGES for block in blocks(page) if in_browser(block)]
)
def test_browser_examples(block, page, harness_app):
    if block.language == "js":
        files = web_api_example(npm_package_files(harness_app))
        imports = json.dumps({"imports": {"inklattice": "./inklattice/index.js"}})
        html = f"""<output></output><script type="importmap">{imports}</script>
          <script type="module">{block.code}; document.querySelector("output").value = 1</script>"""
    else:
        files = micropip_example()
        source = re.compile(r'(?<=<script type="text/python">).*?(?=</script>)', re.DOTALL)
        html = source.sub(lambda _: f"{block.code}\n1", files["micropip.html"].decode())
    printed = []
    page.on("console", lambda message: printed.append(message.text))
    with hosting(files | {"index.html": html.encode()}) as server:
        page.goto(server.url())
        expect(page.locator("output")).to_have_text("1", timeout=PATIENCE_MS)
    assert set(promised_output(block.code)) <= set(printed)
