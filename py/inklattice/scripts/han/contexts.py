"""The language models of Japanese and Chinese."""

from __future__ import annotations

from array import array
from collections.abc import Callable
from typing import Any, TypeVar

from inklattice.engine.pipeline import Context
from inklattice.errors import ModelError
from inklattice.models import ModelFolder, tables_cache
from inklattice.scripts.han.character_ngram import CharacterContext
from inklattice.scripts.han.word_layer import WordLayer

TRIGRAMS_FILE = "trigrams.bin"
WORDS_FILE = "words.bin"

_Model = TypeVar("_Model")


def load_contexts(folder: ModelFolder) -> dict[str, Context]:
    """The contexts by the names of their path weights: "characters", and perhaps "words"."""
    contexts: dict[str, Context] = {
        "characters": read_model(CharacterContext, folder, TRIGRAMS_FILE)
    }
    if folder.description.options.get("word_layer"):
        contexts["words"] = read_model(WordLayer, folder, WORDS_FILE)
    return contexts


@tables_cache  # the page and the pad share one copy
def read_model(
    kind: Callable[[dict[str, Any], dict[str, array[Any]]], _Model], folder: ModelFolder, name: str
) -> _Model:
    try:
        return kind(*folder.read_tables(name))
    except (KeyError, ValueError) as error:
        raise ModelError(
            f"{folder.path(name)}: not a usable language model ({error}); reinstall it"
        ) from None
