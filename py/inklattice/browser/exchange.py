"""Tensors on their way between Python and onnxruntime-web: a JSON layout, and one buffer."""

from __future__ import annotations

import math
from array import array
from typing import Any

from inklattice.errors import ModelError
from inklattice.inference import Answer, Request, Tensor


def pack_requests(requests: list[Request]) -> tuple[list[Any], bytes]:
    """`[network, {input: [typecode, shape]}]` for each request, and all values end to end."""
    layouts, parts = [], []
    for network, inputs in requests:
        layout = {}
        for name, (shape, values) in inputs.items():
            if values.typecode not in "fi" or len(values) != math.prod(shape):
                raise ModelError(f"{network}: input {name} is no float32 or int32 {shape} tensor")
            layout[name] = (values.typecode, shape)
            parts.append(values)
        layouts.append((network, layout))
    return layouts, b"".join(parts)


def unpack_answers(layouts: list[dict[str, Any]], data: bytes) -> list[Answer]:
    """The reverse, from `{output: [typecode, shape]}` for each request."""
    rest = memoryview(data)
    answers = []
    for layout in layouts:
        answer = {}
        for name, (typecode, shape) in layout.items():
            values = array(typecode)
            size = math.prod(shape) * values.itemsize
            values.frombytes(rest[:size])
            rest = rest[size:]
            answer[name] = Tensor(tuple(shape), values)
        answers.append(answer)
    return answers
