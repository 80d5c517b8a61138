"""`inklattice evaluate --study perplexity`: how well the language models predict unseen text."""

from __future__ import annotations

import argparse
import math
from collections.abc import Sequence

from inklattice.engine.pipeline import Context
from inklattice.models import ModelFolder, unpack_tables
from inklattice.scripts.han import contexts as han_contexts
from inklattice.scripts.han.character_ngram import CharacterContext
from inklattice_train.han.languages import LANGUAGES
from inklattice_train.lm import character_model
from inklattice_train.lm.text import Sentence, split, without_copies


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--language", choices=list(LANGUAGES), required=True)


def line_score(model: Context, text: str) -> float:
    total, state = 0.0, model.start()
    for character in text:
        score, state = model.advance(state, character)
        total += score
    return total


def _perplexities(model: Context, sentences: Sequence[Sentence], sources: list[str]) -> list[float]:
    """Per character: of all the sentences, then of each source's."""
    scores, lengths = dict.fromkeys(["", *sources], 0.0), dict.fromkeys(["", *sources], 0)
    for text, source in sentences:
        score = line_score(model, text)
        for group in ("", source):
            scores[group] += score
            lengths[group] += len(text)
    return [math.exp(-scores[group] / lengths[group]) for group in scores]


def run(arguments: argparse.Namespace) -> None:
    language = arguments.language
    models = dict(han_contexts.load_contexts(ModelFolder.open(language, arguments.models)))
    parts = split(arguments.data, language)
    sentences = without_copies(parts["measure"], parts["train"], language)
    if LANGUAGES[language].chinese_word_models:
        alone = character_model.from_text(parts["train"])
        models["characters, from the text alone"] = CharacterContext(*unpack_tables(alone))
    sources = sorted({sentence.source for sentence in sentences})
    characters = sum(len(sentence.text) for sentence in sentences)
    print(f"{len(sentences):,} held-out sentences, {characters:,} characters\n")
    print("| Model | All |", " | ".join(sources), "|")
    print("|---|" + "--:|" * (1 + len(sources)))
    for name, model in models.items():
        figures = (f"{value:.1f}" for value in _perplexities(model, sentences, sources))
        print(f"| {name} |", " | ".join(figures), "|")
