"""Labelled ink, as training and evaluation see it. Needs only the standard library."""

from __future__ import annotations

import lzma
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path

from inklattice.errors import InkError
from inklattice.formats.encoding import encoding_of
from inklattice_train.corpora import casia, iam, inkml, jsonl, unipen
from inklattice_train.corpora.sample import LabelledUnit, Sample

__all__ = ["LabelledUnit", "Sample", "read_corpus"]

_Reader = Callable[[Path], Iterator[Sample]]

_FORMATS = "JSON Lines, CASIA POT, IAM-OnDB, UNIPEN or labelled InkML"
_JSON_ENDINGS = tuple(
    kind + packing for kind in (".json", ".jsonl") for packing in ("", ".xz", ".gz")
)


def read_corpus(path: Path) -> Iterator[Sample]:
    """The samples of a file, or of every corpus file below a folder, in order of their names.

    An IAM-OnDB list of forms (such as `testset_v.txt`) gives the lines of those forms.
    """
    samples = _read_folder(path) if path.is_dir() else _read_file(path, named=True)
    first = next(samples, None)
    if first is None:
        raise InkError(f"{path}: holds no labelled ink (expected {_FORMATS})")
    yield first
    yield from samples


def _read_folder(folder: Path) -> Iterator[Sample]:
    for path in sorted(folder.rglob("*")):
        hidden = any(part.startswith(".") for part in path.relative_to(folder).parts)
        if path.is_file() and not hidden:
            yield from _read_file(path, named=False)


def _read_file(path: Path, *, named: bool) -> Iterator[Sample]:
    """A file that was not `named` is passed over when it is no corpus, as a README is."""
    try:
        reader = _reader_for(path, named=named)
        if reader:
            yield from reader(path)
        elif named:
            cause = f"not a corpus (expected {_FORMATS})" if path.stat().st_size else "empty"
            raise InkError(cause)
    except InkError as error:
        raise InkError(f"{path}: {error}") from None
    except EOFError:
        raise InkError(f"{path}: cut off: the compressed data ends early") from None
    except (lzma.LZMAError, zlib.error) as error:
        raise InkError(f"{path}: damaged compressed data ({error})") from None
    except OSError as error:
        raise InkError(f"{path}: {error.strerror or error}") from None


def _reader_for(path: Path, *, named: bool) -> _Reader | None:
    name = path.name.lower()
    if name.endswith(".pot"):
        return casia.read_pot
    with path.open("rb") as file:
        first_bytes = file.read(4096)
    start = first_bytes.decode(encoding_of(first_bytes), "replace").lstrip()
    if not named and name.endswith(".json") and '"strokes"' not in start:
        return None
    if name.endswith(_JSON_ENDINGS) or (named and start.startswith("{")):
        return jsonl.read_samples
    if start.startswith("<") and "<WhiteboardCaptureSession" in start:
        return iam.read_line
    if name.endswith(".inkml") or (start.startswith("<") and (named or "2003/InkML" in start)):
        return inkml.read_labelled
    if unipen.recognises(start):
        return unipen.read_segments
    if named and iam.is_list(start):
        return iam.read_listed
    return None
