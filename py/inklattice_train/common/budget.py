"""A training run's allowance of processor time, with a progress bar."""

from __future__ import annotations

import math
import time
from collections.abc import Iterator

from tqdm import tqdm


class Budget:
    """Iterate to get the share of the allowance that is spent, from `start` up to 1.

    Processor time, unlike the clock, gives the same schedule on a busy machine.
    """

    def __init__(self, minutes: float, title: str, start: float = 0.0) -> None:
        self._seconds = minutes * 60
        self._start = start
        self._bar = tqdm(
            total=round(self._seconds),
            desc=title,
            mininterval=5,
            bar_format="{l_bar}{bar}| {n}/{total} s of processor time{postfix}",
        )
        self._last_checkpoint = time.process_time()

    def __iter__(self) -> Iterator[float]:
        began = time.process_time()
        with self._bar:
            while (spent := time.process_time() - began) < self._seconds:
                self._bar.update(int(spent) - self._bar.n)
                yield self._start + (1 - self._start) * spent / self._seconds

    def report(self, **figures: float) -> None:
        self._bar.set_postfix(figures, refresh=False)

    def checkpoint_due(self, every_minutes: float = 2.0) -> bool:
        now = time.process_time()
        due = now - self._last_checkpoint >= every_minutes * 60
        if due:
            self._last_checkpoint = now
        return due


def warm_then_cosine(progress: float, warm_up: float = 0.02) -> float:
    """The share of the peak learning rate to use at `progress`."""
    return min(1.0, (progress + 1e-3) / warm_up) * (0.505 + 0.495 * math.cos(math.pi * progress))
