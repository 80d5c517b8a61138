"""The engine in a Pyodide page of your own, with onnxruntime-web to run the networks."""

from __future__ import annotations

import hashlib
import json
import tempfile
from array import array
from collections.abc import AsyncIterator, Collection, Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from inklattice.api import Language, Mode, Points, Writing, as_strokes, new_page
from inklattice.errors import ModelError
from inklattice.inference import SESSION_CONFIG, Answer, Request, Tensor
from inklattice.languages import (
    DEFAULT_LANGUAGE,
    DESCRIPTION_FILE,
    LENT_FILES,
    SHARED_FOLDER,
    code_for,
    describe,
    is_language_tag,
)
from inklattice.replay import Reading, replay

__all__ = ["Reader", "load"]

_TYPES = {"f": "float32", "i": "int32"}


async def load(language: Language, *, models_url: str, ort: Any) -> Reader:
    """Download a language from a copy of the `models` folder. `ort` is onnxruntime-web's module."""
    from js import JSON
    from pyodide.ffi import to_js

    if not isinstance(language, str) or not is_language_tag(language):
        raise ValueError(f"language must be a tag such as {DEFAULT_LANGUAGE}, not {language!r}")
    root = Path(tempfile.mkdtemp(prefix="inklattice-"))
    models_url = models_url.rstrip("/")
    described = describe(await _code_for(language, models_url, root), root)
    wanted: dict[str, Collection[str] | None] = {}  # by folder; None is all of it
    if described.lender:
        lender = describe(await _code_for(described.lender, models_url, root), root)
        wanted = dict.fromkeys([lender.script, lender.code], LENT_FILES)
    wanted |= dict.fromkeys([SHARED_FOLDER, described.script, described.code])
    sessions, options = {}, JSON.parse(json.dumps({"extra": {"session": SESSION_CONFIG}}))
    for owner, names in wanted.items():
        (root / owner).mkdir(exist_ok=True)
        async for name, content in _model_files(f"{models_url}/{owner}", names):
            (root / owner / name).write_bytes(content)
            if name.endswith(".onnx"):
                session = await ort.InferenceSession.create(to_js(content), options)
                sessions[f"{owner}/{name}"] = session
    return Reader(root / described.code, sessions, ort)


async def _code_for(tag: str, models_url: str, root: Path) -> str:
    """Downloads the description of the language that the tag chooses, and gives its code."""
    failures = []
    for code in dict.fromkeys(_likely_folders(tag)):
        try:
            description = await _download(f"{models_url}/{code}/{DESCRIPTION_FILE}")
        except ModelError as error:
            failures.append(error)
            continue
        (root / code).mkdir(exist_ok=True)
        (root / code / DESCRIPTION_FILE).write_bytes(description)
        if code_for(tag, root) == code:
            return code
    raise failures[0]


def _likely_folders(tag: str) -> Iterator[str]:
    """A host lists no folders, so they are guessed. The browser knows that zh-TW is in Hant."""
    from js import Intl
    from pyodide.ffi import JsException

    language = tag.partition("-")[0]
    yield from (tag, language)
    with suppress(JsException):  # it refuses some tags that may name a folder
        if script := Intl.Locale.new(tag).maximize().script:
            yield f"{language}-{script}"


async def _model_files(
    base: str, names: Collection[str] | None
) -> AsyncIterator[tuple[str, bytes]]:
    """The named files of one folder, or all that ink is read with, checked against its manifest."""
    try:
        files = json.loads(await _download(f"{base}/manifest.json"))["files"]
    except (ValueError, KeyError, TypeError) as error:
        raise ModelError(f"{base}/manifest.json: not a manifest of model files") from error
    for name, entry in files.items():
        if entry["group"] == "picture" or (names is not None and name not in names):
            continue
        content = await _download(f"{base}/{name}")
        if hashlib.sha256(content).hexdigest() != entry["sha256"]:
            raise ModelError(f"{base}/{name}: damaged, or not the file that its manifest lists")
        yield Path(name).name, content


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

        # With its folder, since each script has a segmenter.onnx.
        network = "/".join(Path(request.network).parts[-2:])
        session = self._sessions.get(network)
        if session is None:
            raise ModelError(f"{network}: the manifest lists no such network")
        feed = Object.new()
        for name, (shape, values) in request.inputs.items():
            tensor = self._ort.Tensor.new(_TYPES[values.typecode], to_js(values), to_js(shape))
            setattr(feed, name, tensor)
        outputs = Object.entries(await session.run(feed))
        return {
            name: Tensor(tuple(output.dims), array(output.type[0], output.data.to_bytes()))
            for name, output in outputs
        }
