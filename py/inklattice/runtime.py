"""Drives the engine's generators with onnxruntime, under CPython."""

from __future__ import annotations

import os
from array import array
from functools import lru_cache
from typing import Any, TypeVar

from inklattice.errors import ModelError
from inklattice.inference import SESSION_CONFIG, Answer, Request, Steps, Tensor

T = TypeVar("T")


def run(steps: Steps[T]) -> T:
    """Answer every request of `steps` and return its result."""
    try:
        requests = next(steps)
        while True:
            requests = steps.send([_answer(request) for request in requests])
    except StopIteration as finished:
        result: T = finished.value
        return result


def _answer(request: Request) -> Answer:
    import numpy

    session, names = load_network(request.network)
    feed = {
        name: numpy.frombuffer(tensor.values, dtype=tensor.values.typecode).reshape(tensor.shape)
        for name, tensor in request.inputs.items()
    }
    return {
        name: Tensor(output.shape, array(output.dtype.kind, output.tobytes()))
        for name, output in zip(names, session.run(names, feed), strict=True)
    }


@lru_cache(maxsize=32)
def load_network(path: str) -> tuple[Any, list[str]]:
    """The session for an ONNX file, and its output names."""
    import onnxruntime

    if not os.path.isfile(path):
        raise ModelError(f"{path}: no such network")
    onnxruntime.disable_telemetry_events()
    options = onnxruntime.SessionOptions()
    # The networks are too small to gain from threads, and the browser has only one.
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    options.log_severity_level = 3
    for key, value in SESSION_CONFIG.items():
        options.add_session_config_entry(f"session.{key}", value)
    try:
        session = onnxruntime.InferenceSession(path, options, providers=["CPUExecutionProvider"])
    except Exception as error:  # onnxruntime's errors share no narrower base
        raise ModelError(f"{path}: not a usable ONNX network ({error})") from None
    for output in session.get_outputs():
        if output.type not in ("tensor(float)", "tensor(int32)"):
            raise ModelError(f"{path}: {output.name} is neither float32 nor int32")
    return session, [output.name for output in session.get_outputs()]
