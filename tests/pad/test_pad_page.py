import re

import pytest
from playwright.sync_api import expect

from generated_ink import generated
from inklattice.api import as_strokes
from inklattice.models import ModelFolder
from inklattice.overlapped.segmenter import QuickSegmenter
from inklattice_build.browser import wait_for_engine, write
from inklattice_train.overlapped.thresholds import probabilities
from inklattice_train.studies.pad_fading import first_visible
from piled_ink import piled

PHONE = {"viewport": {"width": 390, "height": 780}, "has_touch": True, "is_mobile": True}


@pytest.fixture
def phone(new_context):
    tab = new_context(**PHONE).new_page()
    errors = []
    tab.on("pageerror", lambda error: errors.append(error))
    yield tab
    assert not errors


def open_pad(page, site, language):
    page.goto(f"{site}?language={language}")
    page.get_by_role("button", name="Writing pad").tap()
    wait_for_engine(page)


def write_on_pad(page, strokes):
    write(page, strokes, "touch", surface="pad")


def wrapped(text):
    """The pad begins a new line at the edge of the page."""
    return re.compile("^" + r"\s?".join(map(re.escape, text)) + "$")


def test_a_sentence_fades_as_it_goes_and_flows_into_the_note(phone, site):
    text, characters = piled("zh")
    open_pad(phone, site, "zh")
    hint, transcript = phone.locator(".pad-hint"), phone.get_by_test_id("transcript")
    expect(hint).to_be_visible()

    # The page must decide as the Python segmenter does, which is the one that is measured.
    model = ModelFolder("zh").read_json("pad.json")
    strokes = as_strokes([stroke for strokes in characters for stroke in strokes])
    chances = probabilities(QuickSegmenter(model["layers"]), strokes, ahead=0)
    oldest = list(first_visible(strokes, [p > model["display_above"] for p in chances]))
    written = 0
    for character in characters:
        write_on_pad(phone, character)
        written += len(character)
        expect(phone.locator(".pad-area g path")).to_have_count(written - oldest[written - 1])
        assert written - oldest[written - 1] >= len(character)
    assert oldest[-1] >= written - sum(map(len, characters[-3:]))
    greys = [
        phone.locator(group).evaluate("group => getComputedStyle(group).opacity")
        for group in (".pad-previous", ".pad-current")
    ]
    assert 0 < float(greys[0]) < float(greys[1])
    expect(hint).to_be_hidden()
    expect(transcript).to_have_text(wrapped(text))
    expect(phone.locator(".pad-area g path")).to_have_count(written - oldest[-1])

    other = phone.get_by_test_id("candidates").get_by_role("button").nth(1)
    picked = text[:-1] + other.inner_text()
    other.tap()
    phone.get_by_role("button", name="Type 。").tap()
    expect(transcript).to_have_text(wrapped(f"{picked}。"))
    expect(phone.locator("html")).to_have_attribute("data-storage", "saved")
    phone.reload()
    wait_for_engine(phone)
    expect(transcript).to_have_text(wrapped(f"{picked}。"))


def test_english_words_keys_and_undo(phone, site):
    open_pad(phone, site, "en")
    transcript = phone.get_by_test_id("transcript")

    def word(letters):
        write_on_pad(phone, [s for letter in letters for s in generated(letter, 90, 30, 150)])

    word("hello")
    phone.get_by_role("button", name="Type ,").tap()
    phone.get_by_role("button", name="Space", exact=True).tap()
    word("world")
    expect(transcript).to_have_text("hello, world")
    phone.get_by_role("button", name="Backspace").tap()
    expect(transcript).to_have_text("hello, worl")
    phone.get_by_role("button", name="Undo").tap()
    expect(transcript).to_have_text("hello, world")
    phone.get_by_role("button", name="New line").tap()
    word("word")
    expect(transcript).to_contain_text("word")
    assert transcript.inner_text().split("\n")[-1] == "word"


def test_strokes_written_without_the_engine_are_read_after_a_reload(phone, site):
    text, characters = piled("ja")
    phone.route("**/*.wasm", lambda route: route.abort())
    phone.goto(f"{site}?language=ja")
    phone.get_by_role("button", name="Writing pad").tap()
    write_on_pad(phone, [stroke for strokes in characters[:5] for stroke in strokes])
    expect(phone.get_by_text("Your strokes are kept")).to_be_visible()
    phone.unroute("**/*.wasm")
    phone.reload()
    wait_for_engine(phone)
    expect(phone.get_by_test_id("transcript")).to_have_text(text[:5])
