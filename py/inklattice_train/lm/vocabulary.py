"""Chooses the lexicon's words, and finds how each is capitalised."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path

from inklattice.lm.letter_case import Habit

WORD = re.compile(r"[A-Za-z]+(?:'[A-Za-z]+)*")

_LISTS = ("english", "american", "british")
_LARGEST_LIST = 50  # SCOWL's "medium"; beyond it come words that are rarer than misreadings


def read_scowl(folder: Path) -> set[str]:
    """Spellings with their capitals. Possessives are left to a rule."""
    files = [
        path
        for name in _LISTS
        for path in folder.glob(f"{name}-*.*")
        if int(path.suffix[1:]) <= _LARGEST_LIST
    ]
    if not files:
        raise FileNotFoundError(f"{folder} holds no SCOWL word lists; install them, or use --scowl")
    words = {word for path in files for word in path.read_text("latin-1").split()}
    return {word for word in words if WORD.fullmatch(word) and not word.endswith("'s")}


def habits(
    words: Sequence[str], spellings: Iterable[str], sentences: Iterable[str]
) -> tuple[list[Habit], list[str]]:
    """Each word's habit, and the spellings that have capitals inside them."""
    listed: dict[str, set[str]] = defaultdict(set)
    for spelling in spellings:
        listed[spelling.lower()].add(spelling)
    seen = Counter(word for sentence in sentences for word in WORD.findall(sentence)[1:])

    def habit(word: str) -> Habit:
        lower, capital = seen[word], seen[word.capitalize()]
        if lower + capital >= 8:
            share = capital / (lower + capital)
            return Habit.LOWER if share < 0.2 else Habit.EITHER if share < 0.85 else Habit.CAPITAL
        forms = listed.get(word) or listed.get(word.removesuffix("'s"))
        if not forms:
            return Habit.EITHER if len(word) <= 4 else Habit.CAPITAL  # mostly names
        if any(form.islower() for form in forms):
            return Habit.LOWER if len(forms) == 1 else Habit.EITHER
        return Habit.ACRONYM if all(form.isupper() for form in forms) else Habit.CAPITAL

    mixed = [
        form
        for forms in listed.values()
        for form in forms
        if len(form) > 2 and not (form.isupper() or form[1:].islower())
    ]
    return [habit(word) for word in words], sorted(mixed)
