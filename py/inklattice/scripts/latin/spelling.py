"""The probability of a token, character by character.

A token is words, numbers and marks in some pattern: `"Don't` is a mark and a word, and
`ann@web.de` is three words with two marks. A word comes from the lexicon, or is a compound of its
words, or else comes from a model of spelling, or else from nowhere, letter by letter.

Some words touch with no mark of the pattern between them: those of `useState`, a lexicon word
that ends in an apostrophe and the next (`l'eau`), and one that begins with a hyphen and the one
before (`dá-lo`).
"""

from __future__ import annotations

import math
import string
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from inklattice.lm.letter_case import Habit, Mood, case_score
from inklattice.lm.lexicon import Lexicon
from inklattice.lm.ngram import NO_HISTORY, NgramModel, State
from inklattice.models import ModelFolder
from inklattice.scripts.latin.orthography import (
    LETTERS,
    NUMBER,
    PATTERN_SYMBOLS,
    WORD,
    Orthography,
    Role,
    bare,
    to_ascii,
)

__all__ = ["LETTERS", "PATTERN_SYMBOLS", "Prefix", "Spelling", "Word", "bare", "to_ascii"]

_RANDOM_LETTERS = 0.001
_RANDOM_LETTER = -math.log(len(LETTERS))
_IN_ORDER = 1e-6  # of each stretch of the alphabet, which people write to try a pen or a recogniser
_POSSESSIVE = 0.01
_BROKEN_OFF = 0.05  # any beginning of a word may stand before a hyphen, as at the end of a line
_NEXT_DIGIT = math.log(0.07)
_INNER_SPACE = -3.0
_HUMP = math.log(0.02)  # between the words of an identifier
_LOOSE_ELISION = -2.0  # "l'" with no word after it
_SHORTEST_PART = 3  # of a compound
_COMMONEST_PART = 1e-4  # "the" and "und" are in no more compounds than a common noun is
_LINKED = 0.5  # a linking letter, as in "Arbeitsplatz"
_LOWER_CASE = case_score("a", Habit.LOWER, Mood.UNKNOWN)
_CHANGE_OF_CASE = 0.004  # the most that one inside a word leaves of its probability
_NEGLIGIBLE = 1e-300
_MOST_PREFIXES = 20_000
_CACHED_STEPS = 16_000
_MOST_ROLES = 2000

_case_score = lru_cache(4096)(case_score)


class _Tail(NamedTuple):
    """The last part of a compound."""

    start: int  # in the word
    before: float  # the probability of the parts before it
    place: int  # of the first word in the lexicon that begins so
    mass: float  # the probability of the compounds that begin so
    whole: float  # and of the one that ends here


class Word(NamedTuple):
    text: str  # for a number, its first digit
    place: int | None  # in the lexicon; or that of a possessive's stem, or of a compound's end
    score: float  # ln P(the word in any case), without context


class Prefix:
    """The beginning of a token. `score` is ln P(a token begins so). Never changed once made."""

    __slots__ = (
        "closed",
        "end",
        "first",
        "foreign",
        "head",
        "key",
        "known",
        "last",
        "letters",
        "mass",
        "parent",
        "pattern",
        "pattern_state",
        "score",
        "spelt",
        "spelt_state",
        "stem",
        "tails",
        "text",
        "unlisted",
        "words",
    )

    # Set only where `letters` is not empty.
    key: str  # the letters as the lexicon spells them
    foreign: float  # the cost of those that the language lacks
    first: int  # the lexicon's range
    end: int
    known: float  # the probability of the letters as a whole word of the lexicon, or 0
    mass: float  # their probability as the beginning of any word
    unlisted: float  # the most that any longer beginning can have beyond the lexicon's words
    head: float  # their probability as the first parts of a compound
    tails: tuple[_Tail, ...]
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


class Spelling:
    """Takes any character. One that is foreign to the language is merely improbable."""

    def __init__(self, folder: ModelFolder) -> None:
        self.lexicon = Lexicon.load(folder, "lexicon.bin")
        self.abbreviations = frozenset(folder.description.marks.get("abbreviations", ()))
        spelling = NgramModel.load(folder, "spelling.bin")
        patterns = NgramModel.load(folder, "patterns.bin")
        self._letter_step = lru_cache(_CACHED_STEPS)(spelling.score)
        self._symbol_step = lru_cache(_CACHED_STEPS)(patterns.score)
        self._range_of = lru_cache(_CACHED_STEPS)(self.lexicon.range_of)
        header = spelling.header
        letters: str = header.get("symbols", LETTERS)
        self.letters = "".join(filter(str.isalpha, letters))  # the language's, in lower case
        self._unknown_words: float = header.get("unknown_words", 0.004)
        self._compounds: float = header.get("compounds", 0.0)
        self._links: str = header.get("links", "")
        symbols = patterns.header.get("symbols", PATTERN_SYMBOLS)
        self._orthography = Orthography(letters, symbols)
        self._roles: dict[str, Role] = {}
        self._word_start = self._letter_step(NO_HISTORY, 0)[1]
        self._root = Prefix(None, "", (), 0.0, 0.0, self._symbol_step(NO_HISTORY, 0)[1])
        # By text. Links from parents would make cycles, which only the collector can free.
        self._made: dict[str, Prefix] = {}

    def root(self) -> Prefix:
        """The empty prefix. Those made from it are remembered, up to a limit."""
        if len(self._made) > _MOST_PREFIXES:
            self._made.clear()
        return self._root

    def prefix(self, text: str) -> Prefix:
        if made := self._made.get(text):
            return made
        prefix = self.root()
        for character in text if text.isascii() else unicodedata.normalize("NFC", text):
            prefix = self.extend(prefix, character)
        return prefix

    def extend(self, prefix: Prefix, character: str) -> Prefix:
        """After a space, `score` is that of the whole token."""
        child = self._made.get(prefix.text + character)
        if child is None:
            role = self._roles.get(character) or self._new_role(character)
            if role[2] == WORD or (role[0] == "'" and prefix.letters[-1:].isalpha()):
                child = self._with_letter(prefix, character, role)
            else:
                child = self._with_other(prefix, character, role)
            self._made[child.text] = child
        return child

    def ceiling(self, prefix: Prefix, character: str) -> float:
        """About the most that `extend` can leave of the prefix's probability, found far sooner."""
        if not prefix.letters or prefix.last == "'":
            return 1.0
        letter, _, symbol, _ = self._roles.get(character) or self._new_role(character)
        if symbol != WORD:
            # A word's capitals are weighed again at its end, and a clitic's hyphen too.
            is_plain = prefix.letters.islower() and "-" not in prefix.text and letter not in "'-"
            return (prefix.known + prefix.unlisted) / prefix.mass if is_plain else 1.0
        if character.isupper():
            if prefix.last.islower() and prefix.last != "ß":
                return 1.0 if self._has_own_case(prefix.letters) else _CHANGE_OF_CASE
        elif len(prefix.letters) > 1 and prefix.letters.isupper() and character != "ß":
            return _CHANGE_OF_CASE
        listed = self._range_of(prefix.key + letter)[2] if prefix.first < prefix.end else 0.0
        return (listed + prefix.unlisted) / prefix.mass

    def habit(self, word: Word) -> Habit:
        return Habit.EITHER if word.place is None else self.lexicon.habit(word.place)

    def case_score(self, word: Word, mood: Mood) -> float:
        if self._has_own_case(word.text):
            return case_score("Aa", Habit.CAPITAL, mood)
        return _case_score(word.text, self.habit(word), mood)

    def _has_own_case(self, word: str) -> bool:
        return word.removesuffix("'s") in self.lexicon.mixed_case

    def _new_role(self, character: str) -> Role:
        if len(self._roles) > _MOST_ROLES:
            self._roles.clear()
        role = self._roles[character] = self._orthography.role(character)
        return role

    def _with_letter(self, prefix: Prefix, character: str, role: Role) -> Prefix:
        letter, token, _, foreign = role
        lexicon, stem, head = self.lexicon, None, 0.0
        tails: tuple[_Tail, ...] = ()
        if prefix.letters and not (prefix.known and self._begins_word(prefix, character)):
            child = Prefix(
                prefix, character, prefix.words, prefix.closed, prefix.pattern, prefix.pattern_state
            )
            first, end, spelt, state = prefix.first, prefix.end, prefix.spelt, prefix.spelt_state
            key = prefix.key + letter
            letters = prefix.letters + ("'" if letter == "'" else character)
            foreign += prefix.foreign
            if letter == "'":
                stem = self._word(prefix)
            elif letter == "s" and key[-2] == "'":
                stem = prefix.stem
            elif prefix.head or prefix.tails:
                tails = self._tails(prefix, key)
                if letter in self._links:
                    head = _LINKED * prefix.head
        else:
            child = self._new_word(prefix, character)
            first, end, spelt, state = 0, len(lexicon), 0.0, self._word_start
            key, letters = letter, character

        if token is not None:
            step, state = self._letter_step(state, token)
            spelt += step
        mass, listed, known = self._unknown(spelt, len(key)) + _in_order(key), 0.0, 0.0
        if first < end:
            first, end, listed, known = self._range_of(key)
            if known and len(key) >= _SHORTEST_PART and lexicon.habit(first) is not Habit.ACRONYM:
                head += self._compounds * min(known, _COMMONEST_PART)
        for tail in tails:
            mass += tail.mass
            head += tail.whole
        if stem is not None:
            mass += _POSSESSIVE * math.exp(stem.score - prefix.foreign)

        child.unlisted = mass + head + (_IN_ORDER if len(key) == 3 else 0.0)
        child.mass = mass = mass + listed
        child.letters, child.key, child.foreign, child.stem = letters, key, foreign, stem
        child.first, child.end, child.known = first, end, known
        child.head, child.tails, child.spelt, child.spelt_state = head, tails, spelt, state
        case = _LOWER_CASE if letters == key else _case_score(letters, Habit.LOWER, Mood.UNKNOWN)
        child.score += math.log(mass) + foreign + case
        return child

    def _begins_word(self, prefix: Prefix, character: str) -> bool:
        """Whether a letter after a whole word begins the next: "l'e" and "useS", but not "McD"."""
        return prefix.key[-1] == "'" or (
            character.isupper()
            and prefix.last.islower()
            and len(prefix.key) > 1
            and prefix.letters + character not in self.lexicon.humps
        )

    def _new_word(self, prefix: Prefix, character: str) -> Prefix:
        words, closed = prefix.words, prefix.closed
        if prefix.letters:
            word = self._word(prefix)
            words += (word,)
            closed += word.score + self.case_score(word, Mood.UNKNOWN)
            step, state = 0.0 if prefix.key[-1] == "'" else _HUMP, prefix.pattern_state
        else:
            step, state = self._pattern_step(prefix, WORD)
        return Prefix(prefix, character, words, closed, prefix.pattern + step, state)

    def _tails(self, prefix: Prefix, key: str) -> tuple[_Tail, ...]:
        heads = [(tail.start, tail.before) for tail in prefix.tails]
        if prefix.head:
            heads.append((len(key) - 1, prefix.head))
        alive = []
        for start, before in heads:
            first, end, listed, known = self._range_of(key[start:])
            if first < end:
                is_whole = len(key) - start >= _SHORTEST_PART
                whole = before * min(known, _COMMONEST_PART) if is_whole else 0.0
                alive.append(_Tail(start, before, first, before * listed, whole))
        return tuple(alive)

    def _with_other(self, prefix: Prefix, character: str, role: Role) -> Prefix:
        mark, _, symbol, score = role
        words, closed, before = prefix.words, prefix.closed, prefix
        if prefix.letters:
            word = self._word(prefix, broken_off=mark == "-")
            if self.lexicon.has_clitics and (clitic := self._clitic(prefix)):
                word, before = clitic
            elif prefix.known and prefix.key[-1] == "'":
                score += _LOOSE_ELISION
            words += (word,)
            closed += word.score + self.case_score(word, Mood.UNKNOWN)
        if symbol == NUMBER and "0" <= prefix.last <= "9":
            step, state = _NEXT_DIGIT, prefix.pattern_state
        else:
            step, state = self._pattern_step(before, symbol)
            step += score
            if symbol == NUMBER:
                words += (Word(character, None, 0.0),)
        return Prefix(prefix, character, words, closed, before.pattern + step, state)

    def _clitic(self, prefix: Prefix) -> tuple[Word, Prefix] | None:
        """The word that ends here, if the lexicon lists it with its hyphen; and its host."""
        length = len(prefix.letters)
        before = prefix.text[:-length]
        if not (before.endswith("-") and before[-2:-1].isalpha()):
            return None
        first, _, _, known = self._range_of("-" + prefix.key)
        if not known:
            return None
        hyphenated = prefix
        for _ in range(length):
            hyphenated = hyphenated.parent or hyphenated
        host = hyphenated.parent or hyphenated
        if host.letters and (clitic := self._clitic(host)):  # as in "dá-se-lhe"
            host = clitic[1]
        return Word(prefix.letters, first, math.log(known) + prefix.foreign), host

    def _pattern_step(self, prefix: Prefix, symbol: int) -> tuple[float, State]:
        if prefix.last == " ":
            step, state = self._symbol_step(self._root.pattern_state, symbol)
            return step + _INNER_SPACE, state
        return self._symbol_step(prefix.pattern_state, symbol)

    def _word(self, prefix: Prefix, broken_off: bool = False) -> Word:
        """The word that `prefix.letters` is if it ends here."""
        letters = prefix.letters
        if prefix.known:
            return Word(letters, prefix.first, math.log(prefix.known) + prefix.foreign)
        if prefix.stem is not None:
            return Word(letters, prefix.stem.place, prefix.stem.score + math.log(_POSSESSIVE))
        spelt = prefix.spelt + self._letter_step(prefix.spelt_state, 0)[0]
        probability, place = self._unknown(spelt, len(letters) + 1) + _in_order(prefix.key), None
        if broken_off:
            probability += _BROKEN_OFF * self.lexicon.mass(prefix.first, prefix.end)
        for tail in prefix.tails:
            if tail.whole > probability:
                probability, place = tail.whole, tail.place
        return Word(letters, place, math.log(probability) + prefix.foreign)

    def _unknown(self, spelt: float, length: int) -> float:
        at_random = _RANDOM_LETTERS * math.exp(_RANDOM_LETTER * length)
        return self._unknown_words * math.exp(spelt) + at_random + _NEGLIGIBLE


def _in_order(key: str) -> float:
    return _IN_ORDER if len(key) > 3 and key in string.ascii_lowercase else 0.0
