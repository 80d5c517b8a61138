"""One spelling for characters that a pen cannot tell apart, in training text and labels alike."""

from __future__ import annotations

import unicodedata

# Compatibility normalisation would turn the ellipsis into three full stops, and the degree
# Celsius sign into two characters; each is written, and recognised, as one.
_KEPT = frozenset("…‥℃")
_VARIANTS = str.maketrans("〜−‐–―·", "~---—・")


def fold(text: str) -> str:
    """Full-width Latin letters, digits and signs as ASCII, kana at full width, no white space."""
    if _KEPT.isdisjoint(text):
        plain = unicodedata.normalize("NFKC", text)
    else:
        apart = (sign if sign in _KEPT else unicodedata.normalize("NFKC", sign) for sign in text)
        plain = unicodedata.normalize("NFC", "".join(apart))
    return "".join(plain.split()).translate(_VARIANTS)
