"""Pen events in, text out: Chromium, Pyodide, onnxruntime-web and the shipped models."""

import json
import subprocess
import sys
from itertools import islice

import pytest
from playwright.sync_api import expect

from generated_ink import TEXTS, generated
from inklattice_build.browser import fit, wait_for_engine, write
from inklattice_train.corpus import read_corpus


@pytest.fixture
def visit(page, site):
    """Opens the notebook. Afterwards, nothing may have left its folder or broken its policy."""
    urls, complaints = [], []
    page.context.on("request", lambda request: urls.append(request.url))
    page.on("console", lambda message: complaints.append(message.text))

    def open_notebook(language):
        page.goto(f"{site}?language={language}")
        return page.get_by_test_id("transcript")

    yield open_notebook
    assert not [url for url in urls if not url.startswith((site, "blob:", "data:"))]
    assert not [text for text in complaints if "Content Security Policy" in text]


def command_line_text(strokes, folder):
    (folder / "ink.json").write_text(json.dumps({"strokes": strokes}))
    command = [sys.executable, "-m", "inklattice", "recognize", "ink.json", "--language", "en"]
    return subprocess.check_output(command, cwd=folder, encoding="utf-8").strip()


def test_generated_ink_written_while_the_engine_loads_reads_as_on_the_command_line(
    page, visit, tmp_path
):
    ink = generated(TEXTS["en"])
    transcript = visit("en")
    write(page, ink)
    wait_for_engine(page)
    expect(transcript).to_have_text(command_line_text(ink, tmp_path))
    expect(transcript).to_have_text(TEXTS["en"])


def test_real_lines_read_as_on_the_command_line(page, visit, shared_data, tmp_path):
    def is_one_short_line(sample):
        xs, ys = ([v for stroke in sample.strokes for v in stroke[axis::2]] for axis in (0, 1))
        return 15 <= len(sample.text) <= 35 and max(xs) - min(xs) > 6 * (max(ys) - min(ys))

    corpus = read_corpus(next((shared_data / "ink").glob("en-lines-dev*")))
    samples = list(islice(filter(is_one_short_line, corpus), 3))
    assert len(samples) == 3
    lines = [fit(it.strokes, 40, 30 + 128 * row, 600, 70) for row, it in enumerate(samples)]
    ink = [stroke for line in lines for stroke in line]
    expected = command_line_text(ink, tmp_path)
    assert len(expected.splitlines()) == 3

    transcript = visit("en")
    wait_for_engine(page)
    write(page, ink)
    expect(transcript).to_have_text(expected, use_inner_text=True)


@pytest.mark.parametrize(("language", "column"), [("ja", False), ("ja", True), ("zh", False)])
def test_japanese_and_chinese(page, visit, language, column):
    transcript = visit(language)
    wait_for_engine(page)
    write(page, generated(TEXTS[language], column=column))
    expect(transcript).to_have_text(TEXTS[language])


def test_the_users_word_on_what_is_text_reaches_the_engine_and_the_export(page, visit):
    transcript = visit("en")
    picture = transcript.get_by_role("button", name="Drawing")
    wait_for_engine(page)
    write(page, generated("hello world") + generated("hello", top=286))
    expect(transcript).to_have_text("hello world hello")

    transcript.get_by_text("hello").last.click()
    page.get_by_role("button", name="Not text").click()
    expect(picture).to_be_visible()
    page.wait_for_selector("html[data-storage=saved]", state="attached")
    page.reload()
    wait_for_engine(page)
    expect(transcript).to_have_attribute("aria-busy", "false")
    expect(transcript).to_have_text("hello world")

    picture.click()
    page.get_by_role("button", name="Read as text").click()
    expect(transcript).to_have_text("hello world hello")
    expect(picture).to_have_count(0)
    for name in ("Menu", "Export…"):
        page.get_by_role("button", name=name).click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Markdown").click()
    assert download.value.path().read_text("utf-8") == "hello world\n\nhello\n"


def test_no_stroke_is_lost_to_a_failed_model_or_a_killed_worker(page, visit):
    page.route("**/*.onnx", lambda route: route.fulfill(status=500))
    transcript = visit("en")
    wait_for_engine(page, "failed")
    expect(page.locator("body")).to_contain_text(".onnx")
    write(page, generated("hello"))

    page.wait_for_selector("html[data-storage=saved]", state="attached")
    page.unroute("**/*.onnx")
    page.reload()
    wait_for_engine(page)
    expect(transcript).to_have_text("hello")

    first, *rest = generated("world", left=190)
    write(page, [first])
    page.workers[-1].evaluate("setTimeout(close)")
    write(page, rest)
    expect(transcript).to_have_text("hello world")
