"""`inklattice train data`: builds the `ink/` and `text/` files that the other recipes read."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Iterator
from pathlib import Path

from inklattice_train.common.measuring_writers import DEVELOPMENT_DONORS, TEST_DONORS
from inklattice_train.corpora import public_ink, public_text
from inklattice_train.corpora.jsonl import write_samples
from inklattice_train.corpora.packed import write_packed
from inklattice_train.corpora.sample import Sample
from inklattice_train.corpora.sources import SourceError, clone_folder

_ENGLISH_TRAINING = [f"en-{kind}-train" for kind in public_ink.UNIPEN_CATEGORIES]
_ENGLISH_MEASURING = [f"en-{kind}-dev" for kind in public_ink.UNIPEN_CATEGORIES]
_JAPANESE_TRAINING = "ja-characters-train"
FILES = (*public_text.TEXTS, _JAPANESE_TRAINING, *_ENGLISH_TRAINING, *_ENGLISH_MEASURING)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--only",
        choices=FILES,
        nargs="+",
        action="extend",
        default=[],
        metavar="NAME",
        help=f"build these files, even if they exist (default: all that --data lacks): "
        f"{', '.join(FILES)}",
    )
    add = parser.add_argument_group("build just the training ink, from copies of your own")
    add.add_argument(
        "--unipen", type=Path, metavar="DIR", help="train_r01_v07, with data/ and include/ in it"
    )
    add.add_argument("--tomoe", type=Path, metavar="FILE", help="tomoe's all.tdic")
    add.add_argument(
        "--omniglot", type=Path, metavar="FILE", help="Omniglot's strokes_background_small2.zip"
    )


def run(arguments: argparse.Namespace) -> int:
    """A source that cannot be had does not stop the others, but the exit status is then 1."""
    if arguments.omniglot and not arguments.tomoe:
        arguments.wrong_usage("--omniglot needs --tomoe")
    from_copies = [_JAPANESE_TRAINING] if arguments.tomoe else []
    from_copies += _ENGLISH_TRAINING if arguments.unipen else []
    chosen = arguments.only or from_copies
    failures = []
    for name in chosen or FILES:
        is_text = name in public_text.TEXTS
        target = arguments.data / (f"text/{name}.txt.xz" if is_text else f"ink/{name}.jsonl.xz")
        if target.exists() and not chosen:
            print(f"{target}: kept")
            continue
        try:
            if is_text:
                count = write_packed(target, public_text.lines_of(name, arguments.data))
            else:
                count = write_samples(target, _samples(name, arguments))
            print(f"{target}: {count:,} lines", flush=True)
        except SourceError as error:
            failures.append(f"{target} was not built: {error}")
    for failure in failures:
        print(failure, file=sys.stderr)
    return 1 if failures else 0


def _samples(name: str, arguments: argparse.Namespace) -> Iterator[Sample]:
    data = arguments.data
    if name == _JAPANESE_TRAINING:
        tomoe, omniglot = arguments.tomoe, arguments.omniglot
        if not tomoe:
            tomoe = clone_folder("tomoe", data) / "all.tdic"
            omniglot = clone_folder("omniglot", data) / "python/strokes_background_small2.zip"
        yield from public_ink.tomoe(tomoe)
        yield from public_ink.omniglot(omniglot) if omniglot else ()
        return

    def is_wanted(donor: int) -> bool:
        if name in _ENGLISH_MEASURING:
            return donor in DEVELOPMENT_DONORS
        return donor not in DEVELOPMENT_DONORS + TEST_DONORS

    release = arguments.unipen or clone_folder("unipen", data)
    yield from public_ink.unipen(release, name.split("-")[1], is_wanted)
