"""Chooses which of the character network's many guesses are worth a search."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from operator import attrgetter

from inklattice.engine.pipeline import Candidate, Context, Line, Pattern, Writer
from inklattice.inference import Steps
from inklattice.languages import Language
from inklattice.scripts.han.recogniser import CharacterRecogniser

_LENGTH = 16
_ALWAYS_KEPT = 5  # by shape alone, so that a rare character stays among the alternatives
_FREQUENCY_WEIGHT = 0.6
_OWN_COMMONNESS = _FREQUENCY_WEIGHT * -8.0  # a corrected character counts as one in 3,000
_UNSEEN_COST = 1.0  # below the network's last guess


class Shortlist:
    """A `Recogniser`. Among doubtful guesses, a common character is the likelier to be right."""

    def __init__(
        self, characters: CharacterRecogniser, context: Context, language: Language
    ) -> None:
        self._characters = characters
        # One Chinese character in 25 is 的, and a quick hand wears it down past all recognition.
        self._always_offered: str = language.options.get("always_offered", "")
        self._commonness = lru_cache(maxsize=None)(
            lambda label: _FREQUENCY_WEIGHT * context.advance(context.start(), label)[0]
        )

    def view(self, line: Line, start: int, end: int) -> None:
        return None

    def recognise(
        self, patterns: Sequence[Pattern], writer: Writer
    ) -> Steps[list[list[Candidate]]]:
        found = yield from self._characters.read(
            [pattern.strokes for pattern in patterns], writer.prototypes
        )
        own = writer.prototypes.texts
        return [self._favouring(own, self._shortened(each.candidates)) for each in found]

    def _favouring(self, own: frozenset[str], guesses: list[Candidate]) -> list[Candidate]:
        """Makes up for what the language model will hold against the user's rare characters."""
        if not own:
            return guesses
        raised = [
            Candidate(label, score + max(_OWN_COMMONNESS - self._commonness(label), 0))
            if label in own
            else Candidate(label, score)
            for label, score in guesses
        ]
        return sorted(raised, key=attrgetter("score"), reverse=True)

    def _shortened(self, guesses: list[Candidate]) -> list[Candidate]:
        unseen = [label for label in self._always_offered if label not in dict(guesses)]
        doubtful = guesses[_ALWAYS_KEPT:]
        doubtful += [Candidate(label, guesses[-1].score - _UNSEEN_COST) for label in unseen]
        doubtful.sort(key=lambda guess: guess.score + self._commonness(guess.label), reverse=True)
        kept = doubtful[: _LENGTH - _ALWAYS_KEPT]
        return guesses[:_ALWAYS_KEPT] + sorted(kept, key=attrgetter("score"), reverse=True)
