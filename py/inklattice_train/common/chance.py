"""Random draws for compiled code, which has a generator of its own."""

from __future__ import annotations

import numpy as np
from numba import njit


@njit(cache=True)
def seed(value: int) -> None:
    np.random.seed(value)


@njit(cache=True)
def chance(probability: float) -> bool:
    return np.random.random() < probability


@njit(cache=True)
def between(low: float, high: float) -> float:
    return low + (high - low) * np.random.random()


@njit(cache=True)
def below(limit: int) -> int:
    return int(limit * np.random.random())


@njit(cache=True)
def normal(deviation: float) -> float:
    return deviation * np.random.standard_normal()


@njit(cache=True)
def scatter(deviation: float) -> complex:
    return complex(normal(deviation), normal(deviation))
