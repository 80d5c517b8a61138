"""Spreads a long job over the cores. A short one is spared the start of other processes."""

from __future__ import annotations

import multiprocessing
import os
import signal
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from itertools import chain, islice
from typing import TypeVar

from inklattice.errors import InklatticeError

Task = TypeVar("Task")
Result = TypeVar("Result")

_SECONDS_ALONE = 3.0


def in_parallel(work: Callable[[Task], Result], tasks: Iterable[Task]) -> Iterator[Result]:
    """The results in order. Only a few tasks are taken ahead, so they may be large."""
    cores = (
        len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    )
    waiting, start = iter(tasks), time.monotonic()
    for task in waiting:
        yield work(task)
        if cores > 1 and time.monotonic() - start >= _SECONDS_ALONE:
            break
    ahead = list(islice(waiting, 2))
    if len(ahead) < 2:
        yield from map(work, ahead)
        return
    # A fork would copy onnxruntime's locks without its threads. Windows allows 61 processes.
    pool = ProcessPoolExecutor(min(cores, 61), multiprocessing.get_context("spawn"), _end_quietly)
    running: deque[Future[Result]] = deque()
    try:
        for task in chain(ahead, waiting):
            running.append(pool.submit(work, task))
            if len(running) > 2 * cores:
                yield running.popleft().result()
        while running:
            yield running.popleft().result()
    except BrokenProcessPool:
        raise InklatticeError("a reading process was ended, perhaps for want of memory") from None
    finally:
        pool.shutdown(cancel_futures=True)


def _end_quietly() -> None:
    """Ctrl-C reaches every process, and each would print a traceback."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)
