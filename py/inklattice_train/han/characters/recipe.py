"""`inklattice train characters`: train both languages' network, or tune a shipped one."""

from __future__ import annotations

import argparse
import shlex
import time
from collections import defaultdict
from itertools import chain
from pathlib import Path

import torch

from inklattice.errors import InkError
from inklattice.models import ModelFolder
from inklattice.scripts.han.recogniser import NETWORK_FILE
from inklattice_train.common import manifest
from inklattice_train.common.budget import Budget
from inklattice_train.common.manifest import Source
from inklattice_train.common.measuring_writers import read_own_ink
from inklattice_train.han.characters import charset, files
from inklattice_train.han.characters.downloads import fetch_templates
from inklattice_train.han.characters.examples import Examples
from inklattice_train.han.characters.glyphs import add_font_forms
from inklattice_train.han.characters.templates import Templates, load_templates, recordings
from inklattice_train.han.characters.training import Learner, Trainer, component_table, rate_at
from inklattice_train.han.languages import LANGUAGES

_MINUTES_AFRESH = 60.0
_MINUTES_TUNING = 10.0
_FIRST_LAYER_UNTIL = 0.45  # of a fresh run
_TUNING_RATE = 0.25  # of the peak learning rate


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--language",
        choices=charset.LANGUAGES,
        help="tune this language's model further (default: train both afresh)",
    )
    parser.add_argument(
        "--corpus",
        type=Path,
        nargs="+",
        action="extend",
        default=[],
        metavar="PATH",
        help="labelled single characters of your own to tune on; needs --language",
    )
    parser.add_argument(
        "--templates",
        type=Path,
        metavar="DIR",
        help="where the stroke templates are kept or fetched to (default: templates/ in --data)",
    )


def run(arguments: argparse.Namespace) -> None:
    language: str | None = arguments.language
    if arguments.corpus and not language:
        arguments.wrong_usage(f"--corpus needs --language: {' or '.join(LANGUAGES)}")
    own = (
        _own_ink(arguments.corpus, language, arguments.models)
        if language and arguments.corpus
        else {}
    )
    folder = arguments.templates or arguments.data / "templates"
    public_ink = (arguments.data / "ink").is_dir()
    if not public_ink and not language:
        raise InkError(f"{arguments.data / 'ink'}: no such folder; --data names the training data")
    fetch_templates(folder)
    print("Reading the stroke templates")
    templates = load_templates(folder, arguments.data if public_ink else None)
    add_font_forms(templates, folder, [language] if language else charset.LANGUAGES)

    torch.set_num_threads(1)
    torch.manual_seed(0)
    learner = Learner(component_table(templates))
    history = ""
    if language:
        start = ModelFolder(language, arguments.models)
        learner.adopt(files.read_network(start), language)
        history = manifest.history(start.path(NETWORK_FILE))
    minutes = arguments.minutes
    if minutes is None:
        minutes = _MINUTES_TUNING if language else _MINUTES_AFRESH
    command = ["inklattice", "train", "characters"]
    command += ["--language", language] if language else []
    command += ["--minutes", f"{minutes:g}"]
    command += ["--corpus", *(path.name for path in arguments.corpus)] if own else []
    sources = [*files.SOURCES, *(Source(path.name, "its owner's") for path in arguments.corpus)]

    def save() -> None:
        for name in [language] if language else charset.LANGUAGES:
            files.export(learner, name, arguments.models, history + shlex.join(command), sources)

    # A run that goes on from a model must not see the same examples again.
    examples = Examples(templates, time.time_ns() % 2**31 if language else 0, own)
    shares = [
        float(name == language) if language else facts.network_share
        for name, facts in LANGUAGES.items()
    ]
    trainer = Trainer(learner, examples, shares)
    budget = Budget(minutes, "characters")
    for step, progress in enumerate(budget):
        if language or progress > _FIRST_LAYER_UNTIL:
            trainer.freeze_first_layer()
        loss, accuracy = trainer.step(rate_at(step, progress) * (_TUNING_RATE if language else 1))
        budget.report(loss=loss, accuracy=accuracy)
        if budget.checkpoint_due():
            save()
    save()


def _own_ink(paths: list[Path], language: str, models: Path) -> Templates:
    known = set(charset.characters(language))
    samples = chain.from_iterable(read_own_ink(path, models) for path in paths)
    own: Templates = defaultdict(list)
    for character, template in recordings(sample for sample in samples if sample.text in known):
        own[character].append(template)
    if not own:
        names = ", ".join(map(str, paths))
        raise InkError(f"{names}: no sample is a single character of the language {language!r}")
    print(f"Tuning on {sum(map(len, own.values()))} samples of {len(own)} characters")
    return dict(own)
