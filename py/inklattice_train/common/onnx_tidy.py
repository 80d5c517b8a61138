"""Rewrites an exported graph so that a browser loads it quickly. Its results stay the same.

The runtime's time to load grows with the nodes, half of which torch spends on constants. And its
Cast is one function of half a megabyte, which Chromium takes 200 MB and seconds to optimise once it
has been called a few times.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from typing import Any

import numpy as np
import onnx
from numpy.typing import NDArray
from onnx import NodeProto, TensorProto, helper, numpy_helper
from onnx.reference import ReferenceEvaluator

_LARGEST_INDEX = 1 << 14  # the runtime refuses a larger integer where a table stands for a Cast


def tidy(model: onnx.ModelProto) -> None:
    _replace_casts(model)
    _fold_and_merge(model)


def _replace_casts(model: onnx.ModelProto) -> None:
    typed = onnx.shape_inference.infer_shapes(model).graph
    types = {v.name: v.type.tensor_type.elem_type for v in (*typed.value_info, *typed.input)}
    constants = {node.output[0] for node in typed.node if node.op_type == "Constant"}
    nodes: list[NodeProto] = []
    for node in model.graph.node:
        if node.op_type == "Cast" and node.input[0] not in constants:
            nodes += _without_cast(node, types.get(node.input[0]))
        else:
            nodes.append(node)
    _set_nodes(model.graph, nodes)


def _without_cast(cast: NodeProto, source: int | None) -> Iterator[NodeProto]:
    (value,), (result,), target = cast.input, cast.output, cast.attribute[0].i

    def constant(name: str, number: int, kind: int = target) -> NodeProto:
        tensor = helper.make_tensor("", kind, [], [number])
        return helper.make_node("Constant", [], [f"{result}:{name}"], value=tensor)

    def node(op: str, inputs: str, output: str) -> NodeProto:
        names = [value if name == "value" else f"{result}:{name}" for name in inputs.split()]
        return helper.make_node(op, names, [f"{result}:{output}" if output else result])

    if source == target:
        yield node("Identity", "value", "")
    elif source == TensorProto.BOOL:
        yield from (constant("one", 1), constant("zero", 0), node("Where", "value one zero", ""))
    elif source == TensorProto.INT64:
        yield from (constant("least", -_LARGEST_INDEX), constant("most", _LARGEST_INDEX))
        yield from (constant("one", 1), constant("offset", _LARGEST_INDEX, source))
        yield node("Range", "least most one", "table")
        yield from (node("Add", "value offset", "place"), node("Gather", "table place", ""))
    else:
        yield cast


def _fold_and_merge(model: onnx.ModelProto) -> None:
    """Works out what depends on no input and no parameter, and does equal work once."""
    graph, opsets = model.graph, {opset.domain: opset.version for opset in model.opset_import}
    results = {output.name for output in graph.output}
    constants: dict[str, NDArray[Any]] = {}
    first_of: dict[Hashable, list[str]] = {}
    same_as: dict[str, str] = {}
    nodes = []
    for node in graph.node:
        node.input[:] = [same_as.get(name, name) for name in node.input]
        node.name = ""
        given = {name: constants.get(name) for name in node.input if name}
        if results.intersection(node.output):
            nodes.append(node)
        elif node.op_type != "Range" and all(value is not None for value in given.values()):
            values = ReferenceEvaluator(node, opsets=opsets).run(None, given)
            for name, value in zip(node.output, map(np.asarray, values), strict=True):
                key: Hashable = (value.dtype.str, value.shape, value.tobytes())
                same_as[name] = first_of.setdefault(key, [name])[0]
                constants[name] = value
        else:
            attributes = [attribute.SerializeToString() for attribute in node.attribute]
            key = (node.op_type, len(node.output), *node.input, *attributes)
            # An Identity of a parameter is how `read_weights` finds one that equals another.
            if key in first_of and node.op_type != "Identity":
                same_as.update(zip(node.output, first_of[key], strict=True))
            else:
                first_of[key] = list(node.output)
                nodes.append(node)
    _set_nodes(graph, nodes)
    used = {name for node in nodes for name in node.input}
    graph.initializer.extend(
        numpy_helper.from_array(value, name) for name, value in constants.items() if name in used
    )


def _set_nodes(graph: onnx.GraphProto, nodes: list[NodeProto]) -> None:
    del graph.node[:]
    graph.node.extend(nodes)
