"""How the engine asks for a network to be run.

Code that needs a network is a generator: it yields a batch of requests and is sent the answers.
The web worker drives it with onnxruntime-web, and `runtime.run` does so under CPython.
"""

from __future__ import annotations

from array import array
from collections.abc import Generator
from typing import Any, NamedTuple, TypeAlias, TypeVar

T = TypeVar("T")

# Has the runtime turn int8 weights into floats once, as it loads a graph, and not on every run.
SESSION_CONFIG = {"disable_quant_qdq": "1"}


class Tensor(NamedTuple):
    """Row-major values, with typecode "f" (float32) or "i" (int32). Graphs use no other type."""

    shape: tuple[int, ...]
    values: array[Any]


class Request(NamedTuple):
    network: str  # from `ModelFolder.network`
    inputs: dict[str, Tensor]


Answer: TypeAlias = dict[str, Tensor]  # every output of the graph, by name
Steps: TypeAlias = Generator[list[Request], list[Answer], T]


def ask(network: str, **inputs: Tensor) -> Steps[Answer]:
    """Run one network once: `answer = yield from ask(name, points=...)`."""
    (answer,) = yield [Request(network, inputs)]
    return answer
