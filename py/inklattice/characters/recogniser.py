"""Asks the character network, and names its answers."""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from operator import itemgetter
from typing import NamedTuple

from inklattice.characters.trajectory import POINTS, trajectory
from inklattice.engine.hand import Hand, Trust, mixed
from inklattice.engine.parts import Candidate, Line, Pattern, Writer
from inklattice.errors import ModelError
from inklattice.inference import Request, Steps, Tensor
from inklattice.ink import Stroke
from inklattice.models import ModelFolder

NETWORK_FILE = "characters.onnx"
LABELS_FILE = "characters.txt"  # a line for each class: the characters that have its shape

TRUST = Trust(even_at=0.7, slope=25.0)

_MOST_CANDIDATES = 20
_LARGEST_REQUEST = 32  # characters; the runtime keeps the memory of its largest batch
_RUNNER_UP = 0.01  # what each later character of one shape loses, so that their order is fixed


class Recognition(NamedTuple):
    candidates: list[Candidate]  # best first
    embedding: array[float]  # alike for writings that look alike


class CharacterRecogniser:
    """Scores are log posteriors. What they lack of 1 is the chance that it is no one character.

    Characters that differ only in size or place, such as つ and っ, each get their shape's score.
    """

    def __init__(self, folder: ModelFolder) -> None:
        self.network = folder.network(NETWORK_FILE)
        self._labels_path = folder.path(LABELS_FILE)
        try:
            self.shapes = folder.read_bytes(LABELS_FILE).decode().splitlines()
        except UnicodeDecodeError:
            raise ModelError(f"{self._labels_path}: not UTF-8 text; reinstall it") from None
        self._shared_shapes = {c: shape for shape in self.shapes if shape[1:] for c in shape}

    def view(self, line: Line, start: int, end: int) -> None:
        return None

    def recognise(
        self, patterns: Sequence[Pattern], writer: Writer
    ) -> Steps[list[list[Candidate]]]:
        found = yield from self.read([pattern.strokes for pattern in patterns], writer.hand)
        return [recognition.candidates[:_MOST_CANDIDATES] for recognition in found]

    def embed(self, characters: Sequence[Sequence[Stroke]]) -> Steps[list[array[float]]]:
        return [recognition.embedding for recognition in (yield from self.read(characters))]

    def read(
        self,
        characters: Sequence[Sequence[Stroke]],
        hand: Hand | None = None,
        *,
        shape_only: bool = False,
    ) -> Steps[list[Recognition]]:
        """`shape_only` asks the offline recogniser alone, which ignores order and direction."""
        if not characters:
            return []
        answers = yield [
            self._request(characters[first : first + _LARGEST_REQUEST], shape_only)
            for first in range(0, len(characters), _LARGEST_REQUEST)
        ]
        found = []
        for answer in answers:
            rows = (_rows(answer[name]) for name in ("classes", "scores", "embeddings"))
            for classes, scores, embedding in zip(*rows, strict=True):
                by_shape = self._named(classes, scores)
                if hand and (odds := hand.odds(embedding, TRUST)):
                    by_shape = mixed(by_shape, {self._shape_of(c): o for c, o in odds.items()})
                found.append(Recognition(_candidates(by_shape), embedding))
        return found

    def _request(self, characters: Sequence[Sequence[Stroke]], shape_only: bool) -> Request:
        values = array("f")
        for strokes in characters:
            values += trajectory(strokes)
        count = len(characters)
        inputs = {
            "trajectories": Tensor((count, POINTS, 3), values),
            "online": Tensor((count,), array("f", [not shape_only]) * count),
        }
        return Request(self.network, inputs)

    def _named(self, classes: Sequence[float], scores: Sequence[float]) -> dict[str, float]:
        if max(classes) >= len(self.shapes):
            raise ModelError(f"{self._labels_path}: too few labels for {self.network}")
        return {self.shapes[int(c)]: score for c, score in zip(classes, scores, strict=True)}

    def _shape_of(self, character: str) -> str:
        return self._shared_shapes.get(character, character)


def _candidates(by_shape: dict[str, float]) -> list[Candidate]:
    candidates = [
        Candidate(label, score - rank * _RUNNER_UP)
        for shape, score in by_shape.items()
        for rank, label in enumerate(shape)
    ]
    candidates.sort(key=itemgetter(1), reverse=True)
    return candidates


def _rows(tensor: Tensor) -> list[array[float]]:
    width = tensor.shape[1]
    return [tensor.values[at : at + width] for at in range(0, len(tensor.values), width)]
