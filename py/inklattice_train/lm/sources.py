"""What the language models learn from, as their manifests credit it."""

from __future__ import annotations

from collections.abc import Iterable

from inklattice_train.common.manifest import Source
from inklattice_train.lm.text import Sentence

_TEXTS = {
    "ja-chat": Source("RealPersonaChat", "CC BY-SA 4.0"),
    "ja-common-voice": Source("Mozilla Common Voice, Japanese sentences", "CC0"),
    "ja-kyoto": Source("NICT's corpus of Wikipedia's Kyoto articles", "CC BY-SA 3.0"),
    "ja-tatoeba": Source("Tatoeba, Japanese sentences", "CC BY 2.0 FR"),
    "zh-cmrc": Source("CMRC 2018", "CC BY-SA 4.0"),
    "zh-common-voice": Source("Mozilla Common Voice, Chinese sentences", "CC0"),
    "zh-cook": Source("HowToCook", "Unlicense"),
    "zh-crosswoz": Source("CrossWOZ", "Apache-2.0"),
    "zh-kdconv": Source("KdConv", "Apache-2.0"),
}

IPADIC_NOTICE_FILE = "ipadic-notice.txt"
IPADIC = Source(
    "IPADIC 2.7.0, Nara Institute of Science and Technology",
    f"BSD-like, with the ICOT notice in {IPADIC_NOTICE_FILE}",
)
WORDFREQ = Source("wordfreq, Japanese word frequencies, by Robyn Speer", "CC BY-SA 4.0")
LIBIME = Source("libime's Chinese word trigrams, by CSSlayer", "LGPL-2.1 or later")
SUNPINYIN = Source("sunpinyin's Chinese word trigrams, by open-gram", "CC BY-SA 3.0")
JIEBA = Source("jieba's word counts", "MIT")


def of_text(sentences: Iterable[Sentence]) -> list[Source]:
    names = sorted({sentence.source for sentence in sentences})
    return [_TEXTS.get(name, Source(name, "its owner's terms")) for name in names]
