"""The six set-ups of the paper on Japanese language processing, and the shipped one."""

from __future__ import annotations

from collections.abc import Sequence

from inklattice import context
from inklattice.context.characters import CharacterContext
from inklattice.context.words import WordContext
from inklattice.engine.parts import Context
from inklattice.models import ModelFolder, unpack_tables
from inklattice_train.context import character_model
from inklattice_train.context.text import Sentence


def setups(folder: ModelFolder, training: Sequence[Sentence]) -> dict[str, dict[str, Context]]:
    """The contexts of each set-up, by its title."""
    words = folder.read_tables(context.WORDS_FILE)
    # The trigram's own bigrams only stand in for missing trigrams, and would be a weak rival.
    bigrams = CharacterContext(*unpack_tables(character_model.from_text(training, order=2)))
    shipped = context.load(folder)
    return {
        "1. No language processing": {},
        "2. Word matching": {"words": WordContext(*words, grammar=False, bigrams=False)},
        "3. Word matching, connectivity": {"words": WordContext(*words, bigrams=False)},
        "4. Word matching, word bigrams": {"words": WordContext(*words, grammar=False)},
        "5. Word matching, connectivity, word bigrams": {"words": shipped["words"]},
        "6. Character bigrams": {"characters": bigrams},
        "Character trigrams": {"characters": shipped["characters"]},
        "Shipped: 5 and character trigrams": shipped,
    }
