"""`inklattice evaluate`. Plain evaluation works without the train extra."""

from __future__ import annotations

import argparse
from collections.abc import Sequence

from inklattice.cli.extra import needing_train_extra
from inklattice.cli.inputs import check_language
from inklattice_train.evaluation import command

_EPILOG = """corpora:
  JSON Lines with "text" and "strokes" (also .xz and .gz), CASIA .pot, IAM-OnDB (its folder, or
  a list of forms beside it), UNIPEN and labelled InkML.

example:
  inklattice evaluate lines.jsonl --language en --mode augmented --mode batch --worst 10"""


def add_arguments(parser: argparse.ArgumentParser, words: Sequence[str]) -> None:
    parser.epilog = _EPILOG
    command.add_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    check_language(arguments)
    with needing_train_extra():
        command.run(arguments)
    return 0
