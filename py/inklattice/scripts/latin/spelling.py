"""The probability of a token, character by character.

A token is words, numbers and marks in some pattern: `"Don't` is a mark and a word, and
`ann@web.de` is three words with two marks. A word comes from the lexicon, or else from a model of
spelling, or else from nowhere, letter by letter.
"""

from __future__ import annotations

import math
import string
import unicodedata
from typing import NamedTuple

from inklattice.lm.letter_case import Habit, Mood, case_score
from inklattice.lm.lexicon import Lexicon
from inklattice.lm.ngram import NO_HISTORY, NgramModel, State
from inklattice.models import ModelFolder

# The tokens of the two small n-gram models. The space begins and ends a word or a pattern.
LETTERS = " " + string.ascii_lowercase + "'"
PATTERN_SYMBOLS = " a9" + string.punctuation
_WORD, _NUMBER = 1, 2

_UNKNOWN_WORD = 0.004
_RANDOM_LETTERS = 0.001
_RANDOM_LETTER = -math.log(len(LETTERS))
_POSSESSIVE = 0.01
_FIRST_DIGIT = math.log(0.1)
_NEXT_DIGIT = math.log(0.07)
_INNER_SPACE = -3.0
_LOWER_CASE = case_score("a", Habit.LOWER, Mood.UNKNOWN)
_NEGLIGIBLE = 1e-300
_MOST_PREFIXES = 30_000
_OUTER_MARKS = "\"'()[]{}<>*.,;:!?-"
_TYPOGRAPHIC = str.maketrans("\u2018\u2019\u201c\u201d\u2013\u2014", "''\"\"--")


class Word(NamedTuple):
    text: str
    place: int | None  # in the lexicon; for a possessive that is not listed, that of its stem
    score: float  # ln P(the word in any case), without context


class Prefix:
    """The beginning of a token. `score` is ln P(a token begins so). Never changed once made."""

    __slots__ = (
        "children",
        "closed",
        "end",
        "first",
        "last",
        "letters",
        "parent",
        "pattern",
        "pattern_state",
        "score",
        "spelt",
        "spelt_state",
        "stem",
        "text",
        "words",
    )

    # Set only where `letters` is not empty.
    first: int  # the lexicon's range
    end: int
    spelt: float  # under the model of spelling
    spelt_state: State
    stem: Word | None  # the word before an apostrophe

    def __init__(
        self,
        parent: Prefix | None,
        last: str,
        words: tuple[Word, ...],
        closed: float,
        pattern: float,
        pattern_state: State,
    ) -> None:
        self.parent = parent
        self.last = last
        self.text: str = parent.text + last if parent else ""
        self.words = words  # those that have ended
        self.closed = closed  # their score, case included
        self.pattern = pattern  # the score of the pattern and of the digits
        self.pattern_state = pattern_state
        self.letters = ""  # of the word that has not ended
        self.score = closed + pattern
        self.children: dict[str, Prefix] = {}


class Spelling:
    def __init__(self, folder: ModelFolder) -> None:
        self.lexicon = Lexicon(*folder.read_tables("lexicon.bin"))
        self.abbreviations = frozenset(folder.description.marks.get("abbreviations", ()))
        self._letters = NgramModel.load(folder, "spelling.bin")
        self._patterns = NgramModel.load(folder, "patterns.bin")
        self._word_start = self._letters.score(NO_HISTORY, 0)[1]
        self._root = Prefix(None, "", (), 0.0, 0.0, self._patterns.score(NO_HISTORY, 0)[1])
        self._made = 0

    def root(self) -> Prefix:
        """The empty prefix. Those made from it are remembered, up to a limit."""
        if self._made > _MOST_PREFIXES:
            self._root.children.clear()
            self._made = 0
        return self._root

    def prefix(self, text: str) -> Prefix:
        prefix = self.root()
        for character in to_ascii(text):
            prefix = self.extend(prefix, character)
        return prefix

    def extend(self, prefix: Prefix, character: str) -> Prefix:
        """After a space, `score` is that of the whole token."""
        child = prefix.children.get(character)
        if child is None:
            in_word = character.isalpha() or (character == "'" and prefix.letters[-1:].isalpha())
            grow = self._with_letter if in_word else self._with_other
            child = prefix.children[character] = grow(prefix, character)
            self._made += 1
        return child

    def case_score(self, word: Word, mood: Mood) -> float:
        if word.place is None:
            return case_score(word.text, Habit.EITHER, mood)
        if word.text.removesuffix("'s") in self.lexicon.mixed_case:
            return case_score("Aa", Habit.CAPITAL, mood)
        return case_score(word.text, self.lexicon.habit(word.place), mood)

    def _with_letter(self, prefix: Prefix, letter: str) -> Prefix:
        pattern, pattern_state, stem = prefix.pattern, prefix.pattern_state, None
        if prefix.letters:
            first, end, spelt, state = prefix.first, prefix.end, prefix.spelt, prefix.spelt_state
            if letter == "'":
                stem = self._word(prefix)
            elif letter in "sS" and prefix.letters[-1] == "'":
                stem = prefix.stem
        else:
            first, end, spelt, state = 0, len(self.lexicon), 0.0, self._word_start
            step, pattern_state = self._pattern_step(prefix, _WORD)
            pattern += step
        child = Prefix(prefix, letter, prefix.words, prefix.closed, pattern, pattern_state)
        letters = child.letters = prefix.letters + letter
        lower = letters.lower()
        step, child.spelt_state = self._letters.score(state, LETTERS.index(lower[-1]))
        child.spelt, child.stem = spelt + step, stem
        child.first, child.end = self.lexicon.starting_with(lower, first, end)
        mass = self.lexicon.mass(child.first, child.end) + _unknown(child.spelt, len(letters))
        if stem is not None:
            mass += _POSSESSIVE * math.exp(stem.score)
        child.score += math.log(mass) + (
            _LOWER_CASE if letters == lower else case_score(letters, Habit.LOWER, Mood.UNKNOWN)
        )
        return child

    def _with_other(self, prefix: Prefix, character: str) -> Prefix:
        words, closed = prefix.words, prefix.closed
        if prefix.letters:
            word = self._word(prefix)
            words += (word,)
            closed += word.score + self.case_score(word, Mood.UNKNOWN)
        if not character.isdigit():
            step, state = self._pattern_step(prefix, PATTERN_SYMBOLS.index(character))
        elif prefix.last.isdigit():
            step, state = _NEXT_DIGIT, prefix.pattern_state
        else:
            step, state = self._pattern_step(prefix, _NUMBER)
            step += _FIRST_DIGIT
        return Prefix(prefix, character, words, closed, prefix.pattern + step, state)

    def _pattern_step(self, prefix: Prefix, symbol: int) -> tuple[float, State]:
        if prefix.last == " ":
            step, state = self._patterns.score(self._root.pattern_state, symbol)
            return step + _INNER_SPACE, state
        return self._patterns.score(prefix.pattern_state, symbol)

    def _word(self, prefix: Prefix) -> Word:
        """The word that `prefix.letters` is if it ends here."""
        letters, lexicon = prefix.letters, self.lexicon
        if prefix.first < prefix.end and len(lexicon.word(prefix.first)) == len(letters):
            return Word(letters, prefix.first, math.log(lexicon.probability(prefix.first)))
        if prefix.stem is not None:
            return Word(letters, prefix.stem.place, prefix.stem.score + math.log(_POSSESSIVE))
        spelt = prefix.spelt + self._letters.score(prefix.spelt_state, 0)[0]
        return Word(letters, None, math.log(_unknown(spelt, len(letters) + 1)))


def _unknown(spelt: float, length: int) -> float:
    at_random = _RANDOM_LETTERS * math.exp(_RANDOM_LETTER * length)
    return _UNKNOWN_WORD * math.exp(spelt) + at_random + _NEGLIGIBLE


def to_ascii(text: str) -> str:
    """Printable ASCII that looks as like `text` as may be: accents go, other strangers are `~`."""
    if text.isascii() and text.isprintable():
        return text
    parts = unicodedata.normalize("NFKD", text.translate(_TYPOGRAPHIC))
    return "".join(c if " " <= c <= "~" else "~" for c in parts if not unicodedata.combining(c))


def bare(token: str) -> str:
    """Without the punctuation around it."""
    return token.strip(_OUTER_MARKS)
