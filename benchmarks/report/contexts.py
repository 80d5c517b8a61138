"""The figures on the language models."""

import math

from inklattice.api import as_strokes
from inklattice.identification.choice import choose_language
from inklattice.models import ModelFolder
from inklattice.runtime import run
from inklattice.scripts.han.contexts import load_contexts
from inklattice_train.studies import latin_perplexity as latin_study
from inklattice_train.studies.perplexity import cross_entropy, label_lines
from report.corpora import IAM_LANGUAGE, Corpora, is_composed
from report.page import table


def latin_perplexity(corpora: Corpora) -> str:
    sets = [
        *((f"`notes/{code}-dev`", code, it) for code, it in corpora.notes().items()),
        ("IAM-OnDB `testset_v`", IAM_LANGUAGE, corpora.single_lines(IAM_LANGUAGE)),
        ("`en-lines-dev`, with many alphabets", IAM_LANGUAGE, corpora.lines(IAM_LANGUAGE)),
    ]
    rows = []
    for name, language, samples in sets:
        if not is_composed(language):
            lines = [line for sample in samples for line in sample.text.splitlines()]
            tokens, words, form, unlisted = latin_study.figures(ModelFolder(language), lines)
            rows.append([name, f"{tokens:,}", f"{words:,.0f}", f"{form:.1f}", f"{unlisted:.1%}"])
    return table(["Labels", "Tokens", "Words", "Form", "Outside the lexicon"], rows)


def han_perplexity(corpora: Corpora) -> str:
    rows = []
    for language, samples in corpora.notes().items():
        if is_composed(language):
            lines = label_lines(sample.text for sample in samples)
            found = {
                name: f"{math.exp(cross_entropy(model, lines)):.0f}"
                for name, model in load_contexts(ModelFolder(language)).items()
            }
            figures = found["characters"], found.get("words", "")
            rows.append([f"`notes/{language}-dev`", sum(map(len, lines)), *figures])
    return table(["Labels", "Characters", "Character n-grams", "Word layer"], rows)


def choice_of_language(corpora: Corpora) -> str:
    right = [
        run(choose_language(as_strokes(sample.strokes))) == language
        for language, samples in corpora.notes().items()
        for sample in samples
    ]
    return (
        f"`auto` is right on {sum(right)} of the {len(right)} pages of `notes/*-dev`. "
        "Its thresholds were chosen on the same pages."
    )
