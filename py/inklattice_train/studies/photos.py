"""Measures the reading of real photographs, beside RapidOCR's own on the same pictures."""

from __future__ import annotations

import argparse
import json
import unicodedata
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image, ImageOps
from tqdm import tqdm

from inklattice.errors import InkError
from inklattice.models import ModelFolder
from inklattice.picture.bitmap import Bitmap
from inklattice.picture.reader import PictureReader
from inklattice.runtime import run as run_steps
from inklattice_train.evaluation.accuracy import Edits, characters, edit_distance

_LIST = "notes/photos-dev.jsonl"
OURS, THEIRS, HELPED = "inklattice", "RapidOCR", "RapidOCR, told of single lines"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--pictures",
        type=Path,
        required=True,
        metavar="DIR",
        help=f"checkouts of the repositories that DATA/{_LIST} names, as DIR/owner/name",
    )
    parser.add_argument("--show", action="store_true", help="print every reading")


def run(arguments: argparse.Namespace) -> None:
    found = scores(arguments.data, arguments.pictures, arguments.models, arguments.show)
    for (group, reader), edits in sorted(found.items()):
        print(f"{group:14}{reader:32}{edits.accuracy:7.1%} of {edits.length} characters")


def scores(
    data: Path, pictures: Path, models: Path | None = None, show: bool = False
) -> dict[tuple[str, str], Edits]:
    """By the group of pictures and the reader."""
    records = list(map(json.loads, (data / _LIST).read_text("utf-8").splitlines()))
    rapid_ocr = _rapid_ocr()
    found: dict[tuple[str, str], Edits] = defaultdict(Edits)
    for record in tqdm(records, "photos", leave=False):
        image = _opened(pictures, record)
        is_one_line = "\n" not in record["text"]
        label = _folded(record["text"])
        texts = {
            OURS: _ours(image, ModelFolder.open(record["language"], models)),
            THEIRS: rapid_ocr(image, True),
        }
        # Its detector misses tightly cropped lines, so it is also given the better of two tries.
        tries = [texts[THEIRS], *([rapid_ocr(image, False)] if is_one_line else [])]
        texts[HELPED] = min(tries, key=lambda text: edit_distance(label, _folded(text)))
        for reader, text in texts.items():
            for group in ("all", "single lines" if is_one_line else "pages"):
                found[group, reader].add(label, _folded(text))
        if show:
            tqdm.write(json.dumps({"label": record["text"], **texts}, ensure_ascii=False))
    return found


def _opened(pictures: Path, record: dict[str, Any]) -> Image.Image:
    with Image.open(pictures / record["repo"] / record["path"]) as file:
        return ImageOps.exif_transpose(file).convert("RGB").crop(record.get("crop"))


def _ours(image: Image.Image, folder: ModelFolder) -> str:
    picture = Bitmap(*image.size, image.convert("L").tobytes())
    try:
        return run_steps(PictureReader(folder, "lines").read(picture)).reading.text
    except InkError:
        return ""


def _rapid_ocr() -> Callable[[Image.Image, bool], str]:
    from rapidocr import RapidOCR

    quiet = {"EngineConfig.onnxruntime.intra_op_num_threads": 1, "Global.log_level": "error"}
    engine = RapidOCR(params=quiet)

    def read(image: Image.Image, detect: bool) -> str:
        blue_first = np.ascontiguousarray(np.asarray(image)[..., ::-1])
        return "\n".join(getattr(engine(blue_first, use_det=detect), "txts", None) or ())

    return read


def _folded(text: str) -> list[str]:
    """A mark counts as right at either width."""
    return characters(unicodedata.normalize("NFKC", text))
