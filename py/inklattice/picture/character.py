"""Recovers one character's ink, and reads the character from its picture and that ink together."""

from __future__ import annotations

from collections.abc import Sequence
from operator import attrgetter
from typing import NamedTuple

from inklattice.engine.pipeline import Candidate
from inklattice.errors import ModelError
from inklattice.inference import Steps
from inklattice.models import ModelFolder
from inklattice.picture import fit, order, skeleton
from inklattice.picture.bitmap import Path
from inklattice.picture.frame import Frame, Ink
from inklattice.picture.polyline import as_strokes
from inklattice.picture.recovery import ENCODER, STEP, Trajectory, recover
from inklattice.scripts.han.recogniser import CharacterRecogniser, blend

WEIGHT_FILE = "picture-weight.json"

# The skeleton is made from the pixels and always fits them well, but its order is a poor guess.
# A difference of fit below this is a tie, and goes to the network.
_TIE = 0.05


class Recovery(NamedTuple):
    """Paths in the frame's detail pixels."""

    traced: list[Path]
    traced_fit: fit.Fit
    decoded: Trajectory
    decoded_fit: fit.Fit

    @property
    def is_decoded(self) -> bool:
        return self.decoded.ended and self.decoded_fit.score >= self.traced_fit.score - _TIE

    @property
    def best(self) -> list[Path]:
        return self.decoded.paths if self.is_decoded else self.traced


class CharacterReader:
    def __init__(self, folder: ModelFolder) -> None:
        self.folder = folder
        self.recogniser = CharacterRecogniser(folder)
        self.networks = (self.recogniser.network, folder.network(ENCODER), folder.network(STEP))
        fitted = folder.read_json(WEIGHT_FILE)
        weight = fitted.get("offline_weight") if isinstance(fitted, dict) else None
        if not isinstance(weight, int | float) or not 0 <= weight <= 1:
            raise ModelError(f"{folder.path(WEIGHT_FILE)}: no offline_weight from 0 to 1")
        self.offline_weight = float(weight)

    def read(self, ink: Ink) -> Steps[tuple[list[Candidate], list[Path]]]:
        """The candidates, and the recovered strokes in the pixels of `ink`."""
        frame = Frame.around(ink)
        recovery = yield from recover_ink(frame, self.folder)
        offline = yield from candidates_for(recovery.traced, self.recogniser, offline=True)
        online = yield from candidates_for(recovery.best, self.recogniser)
        return combined(offline, online, self.offline_weight), frame.to_picture(recovery.best)


def candidates_for(
    paths: list[Path], recogniser: CharacterRecogniser, *, offline: bool = False
) -> Steps[list[Candidate]]:
    (recognition,) = yield from recogniser.read([as_strokes(paths)], shape_only=offline)
    return recognition.candidates


def recover_ink(frame: Frame, folder: ModelFolder) -> Steps[Recovery]:
    ink = frame.detail
    traced = order.as_written(skeleton.trace(ink))
    paths, ended = yield from recover(frame, folder)
    paths = fit.without_idle_strokes([fit.centred(path, ink) for path in paths], ink)
    return Recovery(
        traced, fit.measure(traced, ink), Trajectory(paths, ended), fit.measure(paths, ink)
    )


def combined(
    offline: Sequence[Candidate], online: Sequence[Candidate], offline_weight: float
) -> list[Candidate]:
    """The paper's equation 9, best first."""
    scores = blend(dict(offline), dict(online), offline_weight)
    return sorted(map(Candidate._make, scores.items()), key=attrgetter("score"), reverse=True)
