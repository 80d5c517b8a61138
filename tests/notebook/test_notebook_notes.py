"""Many notes: the list, languages and search."""

import pytest
from notebook_tab import spot, word
from playwright.sync_api import expect

from inklattice_build.browser import wait_for_engine


def write_note(tab, *strokes):
    tab.press("Menu", "New note")
    tab.write(*strokes)
    expect(tab.transcript).to_have_attribute("aria-busy", "false")


def search(tab, query):
    if not tab.page.get_by_role("searchbox").count():
        tab.press("Search")
    tab.page.get_by_role("searchbox").fill(query)


def test_titles_come_from_the_first_line_unless_given(tab):
    write_note(tab, word("cat"), word("dog", 1), word("bird", 0, 1))
    write_note(tab, word("red"))
    tab.rename("Biology")
    tab.press("Menu", "New note", "Notes")
    tab.expect_listed("Biology", "cat dog")
    tab.press("Actions for Biology", "Rename")
    tab.page.get_by_label("Title").fill("")
    tab.press("Save")
    tab.expect_listed("red", "cat dog")
    tab.page.get_by_role("button", name="cat dog").first.click()
    tab.expect_text("cat dog\nbird")
    tab.reload()
    expect(tab.title).to_have_text("cat dog")


def test_deleting_can_be_undone_until_the_note_is_purged(tab):
    write_note(tab, word("cat"))
    write_note(tab, word("dog"))
    tab.press("Menu", "Delete")
    tab.expect_text("cat")
    tab.page.locator(".notices").get_by_role("button", name="Undo").click()
    tab.expect_text("dog")

    tab.press("Notes", "Actions for cat", "Delete")
    tab.expect_listed("dog")
    tab.reload()
    tab.press("Notes")
    tab.page.get_by_text("Deleted notes").click()
    tab.press("Bring back")
    tab.expect_listed("cat", "dog")

    tab.press("Actions for cat", "Delete", "Delete for ever", "Delete for ever")
    tab.expect_listed("dog")
    assert tab.note().points == [word("dog")]
    assert [line["text"] for line in tab.stored("lines")] == ["dog"]


def test_a_note_deleted_in_another_tab_closes_here(tab, open_tab):
    tab.write(word("cat"))
    other = open_tab(tab)
    other.expect_text("cat")
    tab.press("Menu", "Delete")
    other.expect_text("")


def test_each_note_has_its_language_and_the_address_picks_that_of_new_ones(tab, stand_in_site):
    picker = tab.page.get_by_label("Language of this note")
    tab.write(word("cat"), word("dog", 1))
    tab.page.goto(f"{stand_in_site}?language=ja")
    tab.wait_until_open()
    expect(picker).to_have_value("ja")
    tab.write(word("red"), word("bird", 1))
    tab.expect_text("redbird")
    picker.select_option("zh")
    tab.reload()
    wait_for_engine(tab.page)
    assert tab.engine_calls("open")[-1]["language"] == "zh"
    expect(tab.transcript).to_have_attribute("lang", "zh-Hans")
    assert sorted(note.details["language"] for note in tab.notes().values()) == ["en", "zh"]


def test_search_goes_through_all_notes_and_alternatives_and_lights_the_ink(tab):
    write_note(tab, word("bird"), word("cat", 1, 1), word("dog", 2, 1), word("cat", 0, 2))
    write_note(tab, word("red"), word("dog", 1))
    for query, titles in {
        "DOG": ["red dog", "bird"],
        "rod clo": ["red dog"],
        "ir": ["bird"],
        "dog cat": [],
        "cot": ["bird"],
    }.items():
        search(tab, query)
        tab.expect_listed(*titles)
    expect(tab.page.locator(".snippet").first).to_contain_text("as another reading")
    tab.page.keyboard.press("Enter")
    expect(tab.transcript.locator(".found")).to_have_text(["cat", "cat"])
    assert tab.inked(spot(1, 1), spot(0, 2), spot(2, 1), wet=True) == [True, True, False]
    tab.press("Next match")
    expect(tab.page.locator(".match-bar")).to_contain_text("2 / 2")


@pytest.mark.parametrize(
    ("language", "typed", "query"), [("ja", "カﾞラス", "がらすd"), ("en", "Café,", "cafe d")]
)
def test_search_ignores_case_width_accents_and_kind_of_kana(tab, language, typed, query):
    tab.page.get_by_label("Language of this note").select_option(language)
    tab.write(word("cat"), word("dog", 1))
    tab.correct("cat", typed)
    search(tab, query)
    expect(tab.page.locator(".snippet mark")).to_contain_text(typed)


def test_search_reads_notes_that_were_closed_unread(open_tab):
    tab = open_tab(engine=False)
    tab.write(word("bird"))
    tab.press("Menu", "New note")
    tab.page.unroute_all()
    tab.reload()
    search(tab, "bird")
    tab.expect_listed("bird")
