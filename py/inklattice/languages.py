"""The parts for each language and way of writing. They are imported only when asked for."""

from __future__ import annotations

from collections.abc import Collection
from functools import lru_cache

from inklattice.engine.neutral import single_unit
from inklattice.engine.parts import Parts, Recogniser
from inklattice.models import LANGUAGES, ModelFolder

WRITINGS = ("lines", "overlapped", "character")


def require_choice(name: str, value: object, choices: Collection[str]) -> None:
    if not isinstance(value, str) or value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(choices)}, not {value!r}")


@lru_cache(maxsize=12)
def load_parts(folder: ModelFolder, writing: str = "lines") -> Parts:
    require_choice("language", folder.language, LANGUAGES)
    require_choice("writing", writing, WRITINGS)
    if writing == "character":
        return single_unit(character_recogniser(folder))
    if writing == "overlapped":
        from inklattice import overlapped

        return overlapped.load(folder)
    if folder.language == "en":
        from inklattice import english

        return english.load(folder)
    from inklattice import cjk

    return cjk.load(folder)


def character_recogniser(folder: ModelFolder) -> Recogniser:
    if folder.language == "en":
        from inklattice.english.letters import LetterRecogniser

        return LetterRecogniser(folder)
    from inklattice.characters import CharacterRecogniser

    return CharacterRecogniser(folder)
