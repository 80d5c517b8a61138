"""The sections on accuracy."""

import random
from collections.abc import Sequence

from inklattice.engine.settings import MODES
from inklattice.models import ModelFolder
from inklattice.pipelines import load_pipeline
from inklattice.scripts.han.recogniser import CharacterRecogniser
from inklattice_train.corpus import Sample
from inklattice_train.evaluation.finger import as_finger_ink
from inklattice_train.evaluation.measure import Measurement, measure
from inklattice_train.studies import characters as study
from inklattice_train.studies import learning as learning_study
from report.corpora import Corpora
from report.page import at_least, at_most, table, targets

_MOST_COMPARED = 360  # samples that are also read in batch and as finger ink


def _read(samples: Sequence[Sample], language: str, mode: str = "augmented") -> Measurement:
    return measure(samples, load_pipeline(ModelFolder(language)), MODES[mode], f"{language} {mode}")


def score(result: Measurement, language: str) -> float:
    return (result.words if language == "en" else result.characters).accuracy or 0.0


def lines(corpora: Corpora) -> str:
    sets = [
        ("en-lines-dev, words", "en", corpora.lines("en"), 0.88),
        ("IAM-OnDB testset_v, words", "en", corpora.single_lines("en"), 0.75),
        ("Japanese composed lines, characters", "ja", corpora.lines("ja"), 0.97),
        ("Chinese composed lines, characters", "zh", corpora.lines("zh"), 0.92),
    ]
    goals, losses, rows = [], [], []
    for name, language, samples, target in sets:
        every = -(-len(samples) // _MOST_COMPARED)
        compared, rng = samples[::every], random.Random(0)
        whole = _read(samples, language)
        augmented = score(whole if every == 1 else _read(compared, language), language)
        batch = score(_read(compared, language, "batch"), language)
        finger = score(_read([as_finger_ink(s, rng) for s in compared], language), language)
        goals.append(at_least(name, score(whole, language), target))
        losses += [
            at_most(f"{name}: points lost against batch", 100 * (batch - augmented), 0.5),
            at_most(f"{name}: points lost on finger ink", 100 * (augmented - finger), 2.0),
        ]
        units = whole.words if language == "en" else whole.characters
        final_f = (whole.segmentation.measures() or {}).get("final_f_measure")
        rows.append(
            [
                *(name, f"{len(samples):,}", f"{units.length:,}", len(compared)),
                f"{whole.characters.accuracy:.1%}" if language == "en" else "",
                f"{final_f:.3f}" if final_f else "",
            ]
        )
    headings = ["Set", "Samples", "Units", "Compared", "Character accuracy", "Segmentation F"]
    return f"""## Lines

Whole sets, read stroke by stroke in the default mode. The paper, trained on IAM-OnDB, reports
74.64% on another of its lists, and 93.19% on real Japanese lines.

{targets(goals)}

{table(headings, rows)}

The compared samples are also read in batch, and as finger ink: thinned to 60 Hz on whole pixels,
with hooks and jitter. That is a simulation, made from the same pen ink. A negative loss is a gain.

{targets(losses)}
"""


def characters(corpora: Corpora) -> str:
    found = {
        name: study.figures(CharacterRecogniser(ModelFolder(language)), samples)
        for (name, language), samples in study.measuring_sets(corpora.data, corpora.casia).items()
    }
    goals = [
        at_least("ja-characters-dev, kanji top-1", found["Kanji"].ranks[0], 0.98),
        at_least("ja-characters-dev, kana top-3", found["Kana"].ranks[1], 0.92),
        at_least("CASIA 1201–1220, top-1", found["Hanzi"].ranks[0], 0.85),
        *(
            at_most(f"{name}: points lost on finger ink", 100 * found[name].losses[0], 2.0)
            for name in ("Kanji", "Hanzi")
        ),
    ]
    return f"""## Single characters

Real ink, read by shape alone. A recogniser trained on CASIA reaches 97.3% on such ink; ours has
seen no real Chinese. Top-1 counts っ for つ, and O for o, as errors, though only context
can part them.

{targets(goals)}

{table(study.HEADINGS, [[name, *figures.cells()] for name, figures in found.items()])}

The last three columns are the change in top-1, in points: on finger ink, with the strokes in a
random order, and from the offline view alone. For hanzi they use an even sample.
"""


def learning(corpora: Corpora) -> str:
    outcomes = {
        name: learning_study.simulate(writers, pipeline)
        for name, pipeline, writers in learning_study.trials(
            corpora.data, corpora.iam, corpora.casia
        )
    }
    goals = [
        at_least(f"{name}: errors removed by learning", outcome.removed, 0.2, ".0%")
        for name, outcome in outcomes.items()
        if outcome.corrected.errors_before
    ]
    worst = max(-outcome.change_on_rest for outcome in outcomes.values())
    goals.append(at_most("Points lost on the rest, in the worst set", 100 * worst, 0.3))
    rows = [[name, *outcome.cells()] for name, outcome in outcomes.items()]
    return f"""## Learning the user's hand

Each writer's samples are read in turn, with and without [what was learnt](learning.md) from their
earlier samples. Then every misread unit is corrected. So no ink is read after it was corrected.

{table(learning_study.HEADINGS, rows)}

An IAM-OnDB writer is one form of about seven lines. A CASIA writer wrote each character once, which
shows only the cost. So two writers also stand in for one who writes the characters again, which is
harder than one hand would be.

{targets(goals)}
"""
