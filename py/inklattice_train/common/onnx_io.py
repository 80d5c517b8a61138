"""Exports a torch module to ONNX with int8 weights, and loads such a file back to train on."""

from __future__ import annotations

import io
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
import onnx
import torch
from onnx import helper, numpy_helper

from inklattice.network_metadata import NetworkMetadata
from inklattice_train.common.onnx_tidy import tidy

_SMALLEST_QUANTISED = 2048  # values; smaller tensors stay float32


def export(
    module: torch.nn.Module,
    example: Mapping[str, torch.Tensor],
    outputs: Sequence[str],
    dynamic_axes: Mapping[str, Mapping[int, str]],
    path: Path,
    metadata: NetworkMetadata | None = None,
) -> None:
    """Write `module`, whose `forward` takes the `example` tensors in order.

    Parameters keep their torch names, so that `restore` finds them. The runtime turns the int8
    weights back into float32 once, when it loads the graph with `inference.SESSION_CONFIG`.
    """
    was_training = module.training
    module.eval()
    buffer = io.BytesIO()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        torch.onnx.export(
            module,
            tuple(example.values()),
            buffer,  # type: ignore[arg-type]
            input_names=list(example),
            output_names=list(outputs),
            dynamic_axes={name: dict(axes) for name, axes in dynamic_axes.items()},
            opset_version=17,
            do_constant_folding=False,
            dynamo=False,
        )
    module.train(was_training)
    model = onnx.load_from_string(buffer.getvalue())
    _quantise_weights(model.graph, {name for name, _ in module.named_parameters()})
    tidy(model)
    for node in model.graph.node:
        node.ClearField("doc_string")  # it would hold source paths
    set_metadata(model, metadata or NetworkMetadata())
    onnx.checker.check_model(model)
    path.parent.mkdir(parents=True, exist_ok=True)
    unfinished = path.with_suffix(".part")
    unfinished.write_bytes(model.SerializeToString())
    unfinished.replace(path)


def set_metadata(model: onnx.ModelProto, metadata: NetworkMetadata) -> None:
    given = {key: str(value) for key, value in metadata._asdict().items() if value is not None}
    helper.set_model_props(model, given)


def read_weights(path: Path) -> dict[str, torch.Tensor]:
    """The tensors of a file that `export` wrote, by their torch names."""
    graph = onnx.load(path).graph
    stored = {tensor.name: numpy_helper.to_array(tensor) for tensor in graph.initializer}
    for name in [name.removesuffix(":int8") for name in stored if name.endswith(":int8")]:
        steps, scale = stored.pop(f"{name}:int8"), stored.pop(f"{name}:scale")
        stored[name] = steps * scale.reshape(-1, *[1] * (steps.ndim - 1))
    # The exporter stores equal tensors once and aliases the others.
    for node in graph.node:
        if node.op_type == "Identity" and node.input[0] in stored:
            stored[node.output[0]] = stored[node.input[0]]
    return {name: torch.tensor(values) for name, values in stored.items()}


def restore(module: torch.nn.Module, path: Path) -> None:
    """Load every parameter, and the buffers that the graph uses, into the exported module."""
    weights = read_weights(path)
    missing = [name for name, _ in module.named_parameters() if name not in weights]
    if missing:
        raise ValueError(f"{path} is another network: it lacks {', '.join(missing[:5])}")
    module.load_state_dict(weights, strict=False)


def _quantise_weights(graph: onnx.GraphProto, parameters: set[str]) -> None:
    decoding = []
    for tensor in list(graph.initializer):
        name, weights = tensor.name, numpy_helper.to_array(tensor)
        if name not in parameters or weights.ndim < 2 or weights.size < _SMALLEST_QUANTISED:
            continue
        peak = np.abs(weights).max(axis=tuple(range(1, weights.ndim)), keepdims=True)
        scale = (np.maximum(peak, 1e-12) / 127).astype(np.float32)
        graph.initializer.remove(tensor)
        graph.initializer.extend(
            [
                numpy_helper.from_array(np.round(weights / scale).astype(np.int8), f"{name}:int8"),
                numpy_helper.from_array(scale.ravel(), f"{name}:scale"),
            ]
        )
        inputs = [f"{name}:int8", f"{name}:scale"]
        decoding.append(helper.make_node("DequantizeLinear", inputs, [name], axis=0))
    nodes = decoding + list(graph.node)
    del graph.node[:]
    graph.node.extend(nodes)
