"""The sections on accuracy."""

import random
from collections.abc import Iterator, Sequence

from inklattice.engine.settings import MODES
from inklattice.languages import describe
from inklattice.models import ModelFolder
from inklattice.pipelines import load_pipeline
from inklattice.scripts.han.recogniser import CharacterRecogniser
from inklattice_train.corpus import Sample
from inklattice_train.evaluation.accuracy import Edits
from inklattice_train.evaluation.finger import as_finger_ink
from inklattice_train.evaluation.measure import Measurement, measure
from inklattice_train.studies import characters as study
from inklattice_train.studies import figures as figure_study
from inklattice_train.studies import learning as learning_study
from report.corpora import IAM_LANGUAGE, Corpora, is_composed, languages_with_lines, name_of
from report.page import table

_MOST_COMPARED = 360  # samples that are also read in batch and as finger ink
_MOST_ASKED = 3300  # characters of a set that also get the second opinion


def _read(
    samples: Sequence[Sample],
    language: str,
    mode: str = "augmented",
    writing: str = "lines",
    second_opinion: bool = False,
) -> Measurement:
    pipeline = load_pipeline(ModelFolder(language), writing, second_opinion)
    return measure(samples, pipeline, MODES[mode], f"{language} {mode}")


def score(result: Measurement, language: str) -> float:
    return _units(result, language).accuracy or 0.0


def _units(result: Measurement, language: str) -> Edits:
    return result.words if describe(language).unit == "word" else result.characters


def _sets_of_lines(corpora: Corpora) -> Iterator[tuple[str, str, list[Sample]]]:
    for language in languages_with_lines():
        name = (
            f"{name_of(language)}, composed" if is_composed(language) else f"{language}-lines-dev"
        )
        yield name, language, corpora.lines(language)
        if language == IAM_LANGUAGE:
            yield "IAM-OnDB testset_v", language, corpora.single_lines(language)


def notes(corpora: Corpora) -> str:
    rows = []
    for language, samples in corpora.notes().items():
        scores = _read(samples, language, second_opinion=True).notes
        alone = f"{_read(samples, language).notes.accuracy:.1%}" if is_composed(language) else ""
        size = f"{scores.length:,} {describe(language).unit}s"
        writers = len({sample.writer for sample in samples})
        figures = f"{scores.accuracy:.1%}", f"{scores.recall:.1%}", alone
        rows.append([name_of(language), writers, size, *figures])
    return f"""## Real notes

Regions of pages that people wrote with a stylus and published, mostly technical, with drawings and
formulas. Their text is model-labelled from renderings. These are the note accuracy and recall of
`inklattice evaluate`, in the default mode. One or two writers say little of a language.

{table(["Language", "Writers", "Size", "Accuracy", "Recall", "Without a second opinion"], rows)}

The last column is what the notebook reads until its user downloads the
[second opinion](cjk-lines.md#the-second-opinion).
"""


def lines(corpora: Corpora) -> str:
    rows = []
    for name, language, samples in _sets_of_lines(corpora):
        every = -(-len(samples) // _MOST_COMPARED)
        compared, rng = samples[::every], random.Random(0)
        whole = _read(samples, language)
        augmented = score(whole if every == 1 else _read(compared, language), language)
        batch = score(_read(compared, language, "batch"), language)
        finger = score(_read([as_finger_ink(s, rng) for s in compared], language), language)
        final_f = (whole.segmentation.measures() or {}).get("final_f_measure")
        in_words = describe(language).unit == "word"
        rows.append(
            [
                name,
                f"{len(samples):,}",
                f"{_units(whole, language).length:,} {describe(language).unit}s",
                f"{whole.words.accuracy:.1%}" if in_words else "",
                f"{whole.characters.accuracy:.1%}",
                f"{final_f:.3f}" if final_f else "",
                len(compared),
                *(f"{100 * (other - augmented):+.1f}" for other in (batch, finger)),
            ]
        )
    headings = ["Set", "Samples", "Size", "Words", "Characters", "Segmentation F"]
    return f"""## Lines

Whole sets, read stroke by stroke in the default mode, without the second opinion. The paper,
trained on IAM-OnDB, reports 74.64% on another of its lists, and 93.19% on real Japanese lines.

{table([*headings, "Compared", "Batch", "Finger"], rows)}

The last two columns are the change in accuracy, in points, on the compared samples: read in batch,
and as finger ink, which is thinned to 60 Hz on whole pixels, with hooks and jitter. That is a
simulation, made from the same pen ink.
"""


def characters(corpora: Corpora) -> str:
    sets = study.measuring_sets(corpora.data, corpora.casia)
    rows, helped = [], []
    for (name, language), samples in sets.items():
        figures = study.figures(CharacterRecogniser(ModelFolder(language)), samples)
        rows.append([name, *figures.cells()])
        some, rng = samples[:: 1 + len(samples) // _MOST_ASKED], random.Random(0)
        pen, finger = (
            _read(ink, language, "batch", "character", True).summary()["top_1"]
            for ink in (some, [as_finger_ink(sample, rng) for sample in some])
        )
        helped.append([name, f"{len(some):,}", f"{pen:.1%}", f"{100 * (finger - pen):+.1f}"])
    return f"""## Single characters

Real ink, read by our network alone, without context. A recogniser trained on CASIA reaches 97.3% on
such ink; ours has seen only two real Chinese hands. Top-1 counts っ for つ, 工 for エ and O for o
as errors, though only context can part them.

{table(study.HEADINGS, rows)}

The last three columns are the change in top-1, in points: on finger ink, with the strokes in a
random order, and from the offline view alone. For hanzi they use an even sample.

With the [second opinion](cjk-lines.md#the-second-opinion), which may have learnt from CASIA's
writers:

{table(["Set", "Characters", "Top-1", "Finger"], helped)}
"""


def learning(corpora: Corpora) -> str:
    outcomes = {
        name: learning_study.simulate(writers, pipeline)
        for name, pipeline, writers in learning_study.trials(
            corpora.data, corpora.iam, corpora.casia
        )
    }
    rows = [[name, *outcome.cells()] for name, outcome in outcomes.items()]
    return f"""## Learning the user's hand

Each writer's samples are read in turn, with and without [what was learnt](learning.md) from their
earlier samples. Then every misread unit is corrected. So no ink is read after it was corrected.

{table(learning_study.HEADINGS, rows)}

An IAM-OnDB writer is one form of about seven lines. A CASIA writer wrote each character once, which
shows only the cost. So two writers also stand in for one who writes the characters again, which is
harder than one hand would be.
"""


def figures(corpora: Corpora) -> str:
    lines = corpora.single_lines(IAM_LANGUAGE)
    return table(figure_study.HEADINGS, figure_study.rows(lines, corpora.data, corpora.crohme))
