"""The recipe for the lexicon, the word trigram, and the models of spelling and punctuation."""

from __future__ import annotations

import argparse
import lzma
import math
import re
import string
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from random import Random

import numpy as np
import wordfreq
from tqdm import tqdm

from inklattice.errors import InklatticeError
from inklattice.models import pack_tables
from inklattice.scripts.latin.context import SENTENCE_BOUNDARY
from inklattice.scripts.latin.spelling import LETTERS, PATTERN_SYMBOLS, to_ascii
from inklattice_train.common import manifest
from inklattice_train.common.manifest import Source
from inklattice_train.corpora.public_text import TEXTS
from inklattice_train.latin.languages import INK_LANGUAGE, LANGUAGES
from inklattice_train.lm import kneser_ney, packing, sphinx, vocabulary
from inklattice_train.lm.backoff import BackoffModel, interpolate
from inklattice_train.lm.vocabulary import WORD

_TEXTS = [TEXTS[name].credit for name in LANGUAGES[INK_LANGUAGE].texts]
_WORD_SOURCES = [
    Source("CMU pocketsphinx, en-us trigram model; (c) Carnegie Mellon University", "BSD-2-Clause"),
    Source("SCOWL word lists; (c) Kevin Atkinson and others", "Permissive, with the notice"),
    Source("wordfreq, by Robyn Speer", "CC BY-SA 4.0"),
    *_TEXTS,
]

_NGRAMS = 1_100_000
_SHARES = (0.72, 0.16, 0.12)  # pocketsphinx, our own text, plain word frequencies
_COMMON_WORDS = 30_000  # taken from wordfreq, which knows the newer ones
_RAREST = 2e-8
_COST_STEP = 0.1

# What notes hold and prose does not, as patterns: "a" is a word and "9" a number.
_NOTE_PATTERNS = {
    0.025: "9",
    0.002: "9. 9, 9.9 9:9 9% $9 9a a9 9,9 - a: (a a) a/a 9-9 & 9)",
    0.0005: "9/9 9/9/9 9.9.9 9-9-9 $9.9 $9,9 9,9,9 9,9.9 9.9% 9:9a #9 (9) (a) +9 -9 + = * -a a.a "
    "a@a.a a.a@a.a a.a.a a_a a9a 9a9 @a #a -> a... a=9 . , ? ! : / a.a. a://a.a a://a.a.a/a a.a/a",
}
_ODD_PATTERNS = 0.002  # the share of tokens that are any symbols at all


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--scowl", type=Path, default=Path("/usr/share/dict/scowl"), help="SCOWL's word lists"
    )


def run(arguments: argparse.Namespace) -> None:
    folder = arguments.models / INK_LANGUAGE
    folder.mkdir(parents=True, exist_ok=True)
    progress = tqdm(total=4, desc="English language models")

    def write(name: str, content: bytes, sources: Sequence[Source]) -> None:
        (folder / name).write_bytes(content)
        manifest.record(folder / name, "inklattice train en-language", sources)
        progress.update()

    sentences = read_sentences(arguments.data, INK_LANGUAGE)
    spellings = vocabulary.read_scowl(arguments.scowl)
    sphinx_words, sphinx_ngrams = sphinx.read_trigrams(sphinx.installed_model())
    frequencies = wordfreq.get_frequency_dict(INK_LANGUAGE)
    known = {
        *map(str.lower, spellings),
        *sphinx_words,
        *wordfreq.top_n_list(INK_LANGUAGE, _COMMON_WORDS),
    }
    words = sorted(filter(WORD.fullmatch, known), key=lambda w: (-frequencies.get(w, 0), w))
    tokens = {word: token for token, word in enumerate(words, SENTENCE_BOUNDARY + 1)}

    plain = np.array([0.05, *(max(frequencies.get(word, 0), _RAREST) for word in words)])
    plain /= plain.sum()
    models = [
        _renumbered(sphinx_words, sphinx_ngrams, tokens),
        _text_model(sentences, tokens),
        BackoffModel.from_ngrams([(np.arange(len(plain)), np.log(plain), None)]),
    ]
    trigram = interpolate(models, _SHARES).pruned(_NGRAMS, plain)
    write("trigram.bin", packing.pack(trigram), _WORD_SOURCES)

    probabilities = (plain + np.exp(trigram.levels[0].logprobs)) / 2
    write("lexicon.bin", _lexicon(tokens, probabilities, spellings, sentences), _WORD_SOURCES)
    write("spelling.bin", packing.pack(_symbol_model(words, LETTERS, 4)), _WORD_SOURCES)
    patterns = _symbol_model(_patterns(sentences), PATTERN_SYMBOLS, 4)
    write("patterns.bin", packing.pack(patterns), _TEXTS)
    progress.close()


def read_sentences(data: Path, language: str) -> list[str]:
    sentences = []
    for name in LANGUAGES[language].texts:
        if not (path := data / "text" / f"{name}.txt.xz").exists():
            raise InklatticeError(f"{path}: no such file; `inklattice train data` builds it")
        with lzma.open(path, "rt", encoding="utf-8") as lines:
            for line in lines:
                sentences += re.split(r"(?<=[a-z]{3}[.!?]) +", to_ascii(line.strip()))
    return sentences


def _renumbered(
    words: Sequence[str], orders: Sequence[sphinx.Ngrams], tokens: Mapping[str, int]
) -> BackoffModel:
    """pocketsphinx's model over our tokens, where one boundary stands for start and end."""
    numbers = np.array([tokens.get(word, -1) for word in words])
    as_history, as_last = numbers.copy(), numbers.copy()
    as_history[words.index("<s>")] = as_last[words.index("</s>")] = SENTENCE_BOUNDARY
    unigrams = np.full(len(tokens) + 1, math.log(_RAREST / 10))
    unigrams[as_last[as_last >= 0]] = orders[0][1][as_last >= 0]
    levels = [(np.arange(len(unigrams)), unigrams - np.logaddexp.reduce(unigrams), None)]
    for ngrams, scores in orders[1:]:
        columns = [as_history[ngrams[:, :1]], numbers[ngrams[:, 1:-1]], as_last[ngrams[:, -1:]]]
        rows = np.hstack(columns)
        usable = (rows >= 0).all(1)
        levels.append((rows[usable], scores[usable], None))
    return BackoffModel.from_ngrams(levels).normalised()


def _text_model(sentences: Iterable[str], tokens: Mapping[str, int]) -> BackoffModel:
    stream = [SENTENCE_BOUNDARY]
    for sentence in sentences:
        stream += [tokens[word] for word in WORD.findall(sentence.lower()) if word in tokens]
        if stream[-1] != SENTENCE_BOUNDARY:
            stream.append(SENTENCE_BOUNDARY)
    return kneser_ney.estimate(stream, len(tokens) + 1, 3, SENTENCE_BOUNDARY)


def _lexicon(
    tokens: Mapping[str, int],
    probabilities: np.ndarray,
    spellings: Iterable[str],
    sentences: Iterable[str],
) -> bytes:
    words = sorted(tokens)
    numbers = [tokens[word] for word in words]
    habits, mixed_case = vocabulary.habits(words, spellings, sentences)
    costs = np.rint(-np.log(probabilities[numbers]) / _COST_STEP)
    tables = {
        "words": packing.to_array("B", list("\n".join(words).encode())),
        "costs": packing.to_array("B", costs.clip(0, 255)),
        "habits": packing.to_array("B", habits),
        **packing.split_planes("tokens", numbers),
    }
    return pack_tables({"step": _COST_STEP, "mixed_case": " ".join(mixed_case)}, tables)


def _patterns(sentences: Iterable[str]) -> list[str]:
    text = re.sub(r"\d+", "9", WORD.sub("a", " ".join(sentences)))
    patterns = text.split()[::4]
    count = len(patterns)
    for share, usual in _NOTE_PATTERNS.items():
        patterns += usual.split() * round(share * count)
    random = Random(0)
    symbols = 4 * "a9" + string.punctuation
    for _ in range(round(_ODD_PATTERNS * count)):
        patterns.append("".join(random.choices(symbols, k=random.randint(1, 10))))
    return patterns


def _symbol_model(strings: Iterable[str], symbols: str, order: int) -> BackoffModel:
    numbers = {symbol: number for number, symbol in enumerate(symbols)}
    stream = [numbers[symbol] for symbol in f" {' '.join(strings)} "]
    return kneser_ney.estimate(stream, len(symbols), order, numbers[" "])
