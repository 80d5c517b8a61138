"""Carries out the worker's calls, pausing wherever a network has to be run.

Each entry returns JSON that says where the call stands (`Turn` in `worker/python.ts`).
"""

from __future__ import annotations

import json
import sys
from collections.abc import Callable
from importlib import import_module
from types import GeneratorType
from typing import Any, Protocol

from inklattice.browser.exchange import pack_requests, unpack_answers
from inklattice.errors import InkError, InklatticeError, ModelError
from inklattice.inference import Steps

_MODULES = ("loading", "sheets", "files", "pictures")

_encode = json.JSONEncoder(ensure_ascii=False, allow_nan=False, separators=(",", ":")).encode


class JsBuffer(Protocol):
    def to_bytes(self) -> bytes: ...


class Driver:
    """Runs one call at a time."""

    def __init__(self) -> None:
        self._steps: Steps[Any] = _call("", "", None)
        self._buffer = b""

    def begin(self, method: str, params: str, data: JsBuffer | None = None) -> str:
        self._steps = _call(method, params, data)
        return self._turn(lambda: next(self._steps))

    def resume(self, layouts: str, data: JsBuffer) -> str:
        return self._turn(
            lambda: self._steps.send(unpack_answers(json.loads(layouts), data.to_bytes()))
        )

    def abort(self, message: str) -> str:
        """A network failed. Raising inside the call lets it tidy up."""
        return self._turn(lambda: self._steps.throw(ModelError(message)))

    def take(self) -> bytes:
        """The buffer that goes with the last turn."""
        buffer, self._buffer = self._buffer, b""
        return buffer

    def _turn(self, advance: Callable[[], Any]) -> str:
        try:
            try:
                layouts, self._buffer = pack_requests(advance())
                return _encode({"requests": layouts})
            except StopIteration as finished:
                if isinstance(finished.value, bytes | bytearray):
                    self._buffer = bytes(finished.value)
                    return _encode({"bytes": True})
                return _encode({"result": finished.value})
        except Exception as error:  # the page gets a rejection, and the worker lives on
            self._steps.close()
            return _encode(_failure(error))


def _call(method: str, params: str, data: JsBuffer | None) -> Steps[Any]:
    module, _, name = method.rpartition(".")
    module = module or "sheets"
    if module not in _MODULES or name.startswith("_"):
        raise LookupError(f"no method {method!r}")
    arguments = json.loads(params)
    if data is not None:
        arguments["data"] = data.to_bytes()
    result = getattr(import_module(f"inklattice.browser.{module}"), name)(**arguments)
    return (yield from result) if isinstance(result, GeneratorType) else result


def _failure(error: Exception) -> dict[str, str]:
    if isinstance(error, InklatticeError):
        kinds = ((InkError, "ink"), (ModelError, "model"))
        kind = next((name for base, name in kinds if isinstance(error, base)), "refused")
        return {"failure": kind, "message": str(error)}
    if isinstance(error, MemoryError):
        return {"failure": "refused", "message": "There is not enough memory for that"}
    sys.excepthook(type(error), error, error.__traceback__)  # to the browser's console
    return {"failure": "internal", "message": f"{type(error).__name__}: {error}"}
