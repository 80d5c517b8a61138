"""Everything that ships has its terms, and their texts go with every copy."""

import json
import tomllib

import pytest
from playwright.sync_api import expect

from inklattice.hosting.assets import credits_for
from inklattice.hosting.credits import INDEX_FILE, Licences, Source
from inklattice.languages import language_codes, shipped_models
from inklattice.models import ModelFolder
from inklattice_build.app import copy_licences
from inklattice_build.packages import npm_package_files, shipped_credits
from inklattice_build.single_file import single_file
from inklattice_build.tools import MODULES, ROOT, WEB, project

LICENCES = Licences(ROOT / "licences")
MODEL_SOURCES = {
    Source(source["name"], source["terms"])
    for manifest in shipped_models().glob("*/manifest.json")
    for entry in json.loads(manifest.read_bytes())["files"].values()
    for source in entry.get("sources", ())
}
SOURCES = sorted({*MODEL_SOURCES, *LICENCES.bundled})


@pytest.fixture(scope="module")
def credits():
    return shipped_credits(language_codes())


def text_of(path):
    return path.read_text("utf-8").rstrip()


@pytest.mark.parametrize("source", SOURCES, ids=lambda source: source.name[:30])
def test_a_source_is_credited_with_all_that_its_terms_ask(source, credits):
    identifiers, unknown = LICENCES.identify(source.terms)
    assert not unknown, f"add the terms of {source} to licences/{INDEX_FILE}"
    assert source.name in credits
    notices = LICENCES.notices(source)
    for identifier in identifiers:
        licence = LICENCES.by_identifier[identifier]
        assert identifier in project()["license"].split(), "add it to pyproject.toml's `license`"
        assert notices or not licence.get("needs_notice"), f"add its notice to {INDEX_FILE}"
        entries = [licence, *notices]
        files = [LICENCES.folder / name for entry in entries for name in entry.get("texts", ())]
        if "model_file" in licence:
            files += shipped_models().glob(f"*/{licence['model_file']}")
        required = [*map(text_of, files), *filter(None, [licence.get("address")])]
        assert required, f"{identifier} has neither a text nor an address"
        required += [line for notice in notices for line in notice.get("lines", ())]
        assert not [text[:60] for text in required if text not in credits]


@pytest.mark.parametrize(
    ("terms", "identifiers", "unknown"),
    [
        ("Apache-2.0 or CC BY 4.0", ["Apache-2.0", "CC-BY-4.0"], ""),
        ("MIT; GPL-2.0", ["MIT"], "GPL-2.0"),
        ("MIT-0", [], "MIT-0"),
        ("CC BY-NC 4.0", [], "CC BY-NC 4.0"),
        ("Public domain", [], ""),
    ],
)
def test_terms_are_known_only_whole(terms, identifiers, unknown):
    assert LICENCES.identify(terms) == (identifiers, unknown)


def test_every_bundled_npm_package_is_listed_with_its_own_text(credits):
    bundled = tomllib.loads(text_of(LICENCES.folder / INDEX_FILE))["bundled"]
    packages = json.loads((WEB / "package.json").read_bytes())["dependencies"].keys() - {"esbuild"}
    assert packages == {part["package"] for part in bundled if "package" in part}
    for package in packages:
        for licence in (MODULES / package).glob("LICEN*"):
            assert text_of(licence) in credits, f"copy {licence} to licences/"


def test_a_tuned_models_own_terms_are_printed(tmp_path):
    (tmp_path / "en").mkdir()
    files = {"pad.json": {"sources": [{"name": "My notes", "terms": "Ask me"}]}}
    (tmp_path / "en" / "manifest.json").write_text(json.dumps({"files": files}))
    text = credits_for(copy_licences(tmp_path / "licences"), [ModelFolder("en", tmp_path)])
    assert "My notes\n    Terms: Ask me\n" in text


def test_the_site_and_the_npm_package_carry_the_credits(site_files, app, credits):
    assert text_of(ROOT / "LICENSE") in credits
    assert site_files["credits.txt"].decode() == credits
    assert npm_package_files(app)["credits.txt"].decode() == credits


def test_a_single_file_shows_its_languages_licences_unchanged(page, app, tmp_path):
    path = tmp_path / "inklattice.html"
    path.write_bytes(single_file(app, "ja").encode())
    page.goto(path.as_uri())
    page.get_by_role("button", name="Menu").click()
    page.get_by_role("button", name="Help").click()
    page.get_by_role("button", name="Credits and licences").click()
    expect(page.locator(".credits")).to_be_visible()
    shown = page.locator(".credits").text_content()
    for licence in ("licences/Arphic.txt", "licences/GPL-3.txt", "models/ja/ipadic-notice.txt"):
        assert text_of(ROOT / licence) in shown
