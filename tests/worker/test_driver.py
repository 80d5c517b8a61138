"""The Python end of the worker, under CPython, with stand-ins for the methods that it calls."""

import json
import sys
from array import array
from types import SimpleNamespace

import pytest

from inklattice.browser.driver import Driver
from inklattice.errors import InkError, InklatticeError
from inklattice.inference import Request, Tensor, ask


def buffer(content):
    return SimpleNamespace(to_bytes=lambda: content)


@pytest.fixture
def begin(monkeypatch):
    def start(function, params=None, data=None):
        module = SimpleNamespace(go=function)
        monkeypatch.setitem(sys.modules, "inklattice.browser.files", module)
        driver = Driver()
        return driver, json.loads(driver.begin("files.go", json.dumps(params or {}), data))

    return start


def test_a_plain_function_gets_its_arguments_and_returns_json(begin):
    _, turn = begin(lambda name, data: [name, len(data)], {"name": "日本"}, buffer(b"abc"))
    assert turn == {"result": ["日本", 3]}


def test_bytes_come_back_as_a_buffer_once(begin):
    driver, turn = begin(lambda: b"\0\xff")
    assert (turn, driver.take(), driver.take()) == ({"bytes": True}, b"\0\xff", b"")


def test_tensors_of_a_batch_keep_their_types_shapes_and_order(begin):
    floats, counts = array("f", [1.5, 2.5]), array("i", [7])

    def method():
        first, second = yield [
            Request("en/a.onnx", {"x": Tensor((1, 2), floats), "n": Tensor((), counts)}),
            Request("en/b.onnx", {"x": Tensor((0, 2), array("f"))}),
        ]
        return [[tensor.shape, list(tensor.values)] for tensor in (first["y"], second["z"])]

    driver, turn = begin(method)
    assert turn["requests"] == [
        ["en/a.onnx", {"x": ["f", [1, 2]], "n": ["i", []]}],
        ["en/b.onnx", {"x": ["f", [0, 2]]}],
    ]
    assert driver.take() == bytes(floats) + bytes(counts)
    layouts = json.dumps([{"y": ["i", [1]]}, {"z": ["f", [2, 1]]}])
    turn = json.loads(driver.resume(layouts, buffer(bytes(counts) + bytes(floats))))
    assert turn == {"result": [[[1], [7]], [[2, 1], [1.5, 2.5]]]}


def test_a_failed_network_is_raised_inside_the_call(begin):
    tidied = []

    def method():
        try:
            yield from ask("en/a.onnx")
        finally:
            tidied.append(True)

    driver, _ = begin(method)
    assert json.loads(driver.abort("en/a.onnx failed")) == {
        "failure": "model",
        "message": "en/a.onnx failed",
    }
    assert tidied


def test_a_tensor_that_does_not_fit_its_shape_is_refused(begin):
    _, turn = begin(lambda: ask("en/a.onnx", x=Tensor((3,), array("f", [1]))))
    assert turn["failure"] == "model"
    assert "en/a.onnx: input x" in turn["message"]


@pytest.mark.parametrize(
    ("error", "kind"),
    [
        (InkError("why"), "ink"),
        (InklatticeError("why"), "refused"),
        (MemoryError(), "refused"),
        (KeyError("why"), "internal"),
    ],
)
def test_errors_become_typed_failures(begin, error, kind):
    def method():
        raise error

    assert begin(method)[1]["failure"] == kind


@pytest.mark.parametrize("method", ["driver.Driver", "os.getcwd", "_sheet", "files.a.b"])
def test_only_public_functions_of_the_listed_modules_are_methods(method):
    assert "no method" in json.loads(Driver().begin(method, "{}"))["message"]
