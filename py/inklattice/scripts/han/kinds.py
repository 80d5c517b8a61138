"""Kinds of characters that are alike in size and in where they sit on a line."""

from __future__ import annotations

LARGE_KANA = dict(
    zip(
        "ぁぃぅぇぉっゃゅょゎゕゖァィゥェォッャュョヮヵヶ",
        "あいうえおつやゆよわかけアイウエオツヤユヨワカケ",
        strict=True,
    )
)

# A column turns these a quarter turn clockwise.
TURNED_IN_COLUMNS = frozenset("ー〜～~…‥—―-「」『』（）()【】〔〕[]《》〈〉")

_LISTED_KINDS = {
    "small kana": "".join(LARGE_KANA),
    "comma": "、，,",
    "ring": "。",
    "point": ".．",
    "middle dot": "・·",
    "dash": "ー〜～~…‥—―",
    "hyphen": "-",
    "opening corner": "「『",
    "closing corner": "」』",
    "opening bracket": "（(【〔[《〈{",
    "closing bracket": "）)】〕]》〉}",
    "quote": "“”‘’\"'`^゛゜°",
    "colon": "：；:;",
    "short letter": "acemnorsuvwxz",
    "tall letter": "bdfhiklt",
    "hanging letter": "gjpqy",
    "operator": "+=<>*×÷",
    "exclamation": "！？!?",
    "digit": "0123456789",
    "capital": "ABCDEFGHIJKLMNOPQRSTUVWXYZ",
}
_KIND_OF = {character: kind for kind, listed in _LISTED_KINDS.items() for character in listed}

KINDS = ("ideograph", "kana", "symbol", *_LISTED_KINDS)


def kind_of(label: str) -> str:
    """One of `KINDS`, for any text: a user's correction need not be in the character set."""
    if label in _KIND_OF:
        return _KIND_OF[label]
    if "ぁ" <= label < "㄀":
        return "kana"
    return "ideograph" if "㐀" <= label < "ꀀ" or label in ("々", "〇", "〆") else "symbol"


def plain_form(character: str) -> str:
    """The character that is written with the same shape: つ for っ, ? for ？."""
    if len(character) == 1 and "！" <= character <= "～":
        return chr(ord(character) - ord("！") + ord("!"))
    return LARGE_KANA.get(character, character)
