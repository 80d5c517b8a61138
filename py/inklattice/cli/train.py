"""`inklattice train`: runs one of the recipes in `inklattice_train.commands`."""

from __future__ import annotations

import argparse
import math
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from inklattice.cli.extra import needing_train_extra
from inklattice_train.commands import RECIPES


def add_arguments(parser: argparse.ArgumentParser, words: Sequence[str]) -> None:
    parser.epilog = "`inklattice train RECIPE --help` lists a recipe's options."
    recipes = parser.add_subparsers(title="recipes", metavar="RECIPE", required=True)
    for name, (module_name, summary) in RECIPES.items():
        recipe = recipes.add_parser(
            name, help=summary, description=summary, allow_abbrev=False, conflict_handler="resolve"
        )
        if name in words[:1]:
            _add_common_options(recipe)
            with needing_train_extra():
                module = import_module(module_name)
            module.add_arguments(recipe)
            recipe.set_defaults(run_recipe=module.run, wrong_usage=recipe.error)


def run(arguments: argparse.Namespace) -> int:
    with needing_train_extra():
        status = arguments.run_recipe(arguments)
    return status if isinstance(status, int) else 0


def _add_common_options(recipe: argparse.ArgumentParser) -> None:
    recipe.add_argument(
        "--data",
        type=Path,
        default=Path("data"),
        metavar="DIR",
        help="the folder of public training data (default: data)",
    )
    recipe.add_argument(
        "--models",
        type=Path,
        default=Path("models"),
        metavar="DIR",
        help="where to write <language>/<file>, and to look first for a model to go on from "
        "(default: models)",
    )
    recipe.add_argument(
        "--minutes",
        type=_minutes,
        metavar="N",
        help="processor time to train for (default: the recipe's own)",
    )


def _minutes(text: str) -> float:
    try:
        if 0 <= (minutes := float(text)) < math.inf:
            return minutes
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text!r} is not a number of minutes")
