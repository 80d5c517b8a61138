"""Tunes Python's garbage collector, for programs that own their process."""

import gc

_YOUNG_OBJECTS = 20_000


def collect_seldom() -> None:
    """Reading makes many objects and hardly any cycles. By default, collecting takes a tenth."""
    gc.set_threshold(_YOUNG_OBJECTS)
