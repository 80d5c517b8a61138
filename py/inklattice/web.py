"""The engine in a Pyodide page of your own, with onnxruntime-web to run the networks."""

from __future__ import annotations

import hashlib
import json
import tempfile
from array import array
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from inklattice.api import Language, Mode, Points, Writing, as_strokes, new_page
from inklattice.errors import ModelError
from inklattice.inference import Answer, Request, Tensor
from inklattice.languages import require_choice
from inklattice.models import LANGUAGES
from inklattice.replay import Reading, replay

__all__ = ["Reader", "load"]

_TYPES = {"f": "float32", "i": "int32"}


async def load(language: Language, *, models_url: str, ort: Any) -> Reader:
    """Download a language from a copy of the `models` folder. `ort` is onnxruntime-web's module."""
    from pyodide.ffi import to_js

    require_choice("language", language, LANGUAGES)
    base = f"{models_url.rstrip('/')}/{language}"
    try:
        files = json.loads(await _download(f"{base}/manifest.json"))["files"]
    except (ValueError, KeyError, TypeError) as error:
        raise ModelError(f"{base}/manifest.json: not a manifest of model files") from error
    folder = Path(tempfile.mkdtemp(prefix="inklattice-")) / language
    folder.mkdir()
    sessions = {}
    for name, entry in files.items():
        if entry["group"] == "picture":
            continue
        content = await _download(f"{base}/{name}")
        if hashlib.sha256(content).hexdigest() != entry["sha256"]:
            raise ModelError(f"{base}/{name}: damaged, or not the file that its manifest lists")
        if name.endswith(".onnx"):
            sessions[name] = await ort.InferenceSession.create(to_js(content))
        else:
            (folder / Path(name).name).write_bytes(content)
    return Reader(folder, sessions, ort)


async def _download(url: str) -> bytes:
    from pyodide.http import pyfetch

    try:
        response = await pyfetch(url)
        response.raise_for_status()
        return bytes(await response.bytes())
    except OSError as error:
        raise ModelError(f"{url}: {error}") from None


class Reader:
    """One loaded language. `load` makes it."""

    def __init__(self, folder: Path, sessions: dict[str, Any], ort: Any) -> None:
        self._folder = folder
        self._sessions = sessions
        self._ort = ort

    async def recognize(
        self, strokes: Iterable[Points], *, mode: Mode = "augmented", writing: Writing = "lines"
    ) -> Reading:
        """As `inklattice.recognize`. The strokes may also be JavaScript arrays."""
        ink = as_strokes(strokes.to_py() if hasattr(strokes, "to_py") else strokes)
        steps = replay(new_page(self._folder.name, mode, writing, self._folder.parent), ink)
        try:
            requests = next(steps)
            while True:
                requests = steps.send([await self._answer(request) for request in requests])
        except StopIteration as finished:
            reading: Reading = finished.value
            return reading

    async def _answer(self, request: Request) -> Answer:
        from js import Object
        from pyodide.ffi import to_js

        session = self._sessions.get(Path(request.network).name)
        if session is None:
            raise ModelError(f"{Path(request.network).name}: the manifest lists no such network")
        feed = Object.new()
        for name, (shape, values) in request.inputs.items():
            tensor = self._ort.Tensor.new(_TYPES[values.typecode], to_js(values), to_js(shape))
            setattr(feed, name, tensor)
        outputs = Object.entries(await session.run(feed))
        return {
            name: Tensor(tuple(output.dims), array(output.type[0], output.data.to_bytes()))
            for name, output in outputs
        }
