"""Turns sentences into the texts of lines that a hand can write."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

import numpy as np

from inklattice.languages import describe
from inklattice.scripts.han.punctuation import conventional
from inklattice_train.han.lines.composer import can_write
from inklattice_train.han.lines.hands import Hand

_CLAUSE = re.compile(r"[^、，。？！；]+[、，。？！；]*")


def writable_runs(sentences: Iterable[str], hand: Hand, language: str) -> Iterator[str]:
    """From each sentence, its longest run of whole clauses that the hand covers, if any."""
    for sentence in sentences:
        runs = [""]
        for clause in _CLAUSE.findall(conventional(sentence, describe(language))):
            if all(can_write(hand, character) for character in clause):
                runs[-1] += clause
            else:
                runs.append("")
        if longest := max(runs, key=len):
            yield longest


def wrapped(text: str, width: int) -> list[str]:
    """Lines of `width` characters; a closing mark hangs on, and never starts a line."""
    return re.findall(rf".{{1,{width}}}[、，。？！；）」』》”]*", text)


def one_line(text: str, rng: np.random.Generator) -> str:
    """One of the lines that `text` takes on paper of a random width."""
    lines = wrapped(text, int(rng.integers(8, 21)))
    lengths = np.array([len(line) for line in lines])
    return lines[rng.choice(len(lines), p=lengths / lengths.sum())]
