"""What training needs to know of each language in Latin script, beyond its `language.json`."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class LatinLanguage:
    texts: tuple[str, ...]  # in data/text/<this>.txt.xz
    recorded_letters: str  # for the pad, in data/ink/<this>-train.jsonl.xz


LANGUAGES = {
    "en": LatinLanguage(texts=("en-tatoeba", "en-speeches"), recorded_letters="en-characters"),
}

# The language of the ink that the script's networks learn from, and of the `en-` recipes.
INK_LANGUAGE = "en"
