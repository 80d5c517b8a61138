"""The section on the modes and settings of incremental reading, under CPython."""

from dataclasses import replace
from itertools import accumulate, takewhile
from pathlib import Path
from typing import NamedTuple

from inklattice.engine.settings import MODES, Settings
from inklattice.models import ModelFolder
from inklattice.pipelines import load_pipeline
from inklattice_train.corpus import Sample
from inklattice_train.evaluation.measure import measure
from line_wait import forget_models
from report.accuracy import score
from report.corpora import PAPER_LANGUAGES, Corpora, name_of
from report.page import table

PLOT = Path(__file__).resolve().parents[2] / "docs" / "settings.svg"

_STROKES = 1500
_DEFAULT = MODES["augmented"]
# The window is swept without the stride, as the paper has it.
_SWEEPS = {
    "segmentation_scope": (1, 2, 4, 8),
    "window": (1, 2, 4, 8),
    "stride": (0.0, 1.0, 2.0, 3.0),
    "fix_after": (1, 2, 4, None),
}
_SWITCHES = ("skip_partial", "reuse_lattice", "resume_search")


class Point(NamedTuple):
    accuracy: float
    wait: float
    cpu: float
    patterns: float

    def cells(self) -> list[str]:
        return [
            f"{self.accuracy:.1f}%",
            f"{self.wait:.1f}",
            f"{self.cpu:.2f}",
            f"{self.patterns:.2f}",
        ]


def _point(samples: list[Sample], language: str, settings: Settings) -> Point:
    forget_models()
    result = measure(samples, load_pipeline(ModelFolder(language)), settings)
    figures = result.summary()
    names = ("lazy_wait_ms", "cpu_per_stroke_ms", "patterns_per_stroke")
    return Point(100 * score(result, language), *(figures[name] for name in names))


def _varied(name: str, value: object) -> Settings:
    base = replace(_DEFAULT, stride=0.0) if name == "window" else _DEFAULT
    return replace(base, **{name: value})


def _slice(samples: list[Sample]) -> list[Sample]:
    spread = samples[:: 1 + len(samples) // 100]
    totals = accumulate(len(sample.strokes) for sample in spread)
    return spread[: len(list(takewhile(lambda total: total <= _STROKES, totals)))]


def settings(corpora: Corpora) -> str:
    listed = {
        **MODES,
        **{f"augmented without `{name}`": _varied(name, False) for name in _SWITCHES},
    }
    swept = [_varied(name, value) for name, values in _SWEEPS.items() for value in values]
    points = {
        (language, setting): _point(_slice(corpora.single_lines(language)), language, setting)
        for language in PAPER_LANGUAGES
        for setting in dict.fromkeys([*listed.values(), *swept])
    }
    _plot(points)
    rows = [
        [name_of(language), name, *points[language, setting].cells()]
        for language in PAPER_LANGUAGES
        for name, setting in listed.items()
    ]
    headings = ["Language", "Mode", "Accuracy", "Last wait, ms", "CPU a stroke, ms"]
    return f"""## Modes and settings

The paper's figures 9 to 16, under CPython, on {_STROKES:,} strokes of IAM-OnDB and of composed
Japanese. That is a few hundred units, so one error is about a third of a point. The last wait runs
from a line's last stroke to its text.
[The engine](engine.md#incremental-reading) explains the settings.

{table([*headings, "Patterns a stroke"], rows)}

![Accuracy, last wait and processor time over four settings]({PLOT.name})
"""


def _plot(points: dict[tuple[str, Settings], Point]) -> None:
    import matplotlib

    matplotlib.use("svg")
    matplotlib.rcParams |= {"svg.fonttype": "none", "svg.hashsalt": "results", "font.size": 9}
    from matplotlib import pyplot

    measures = ("Accuracy, %", "Last wait, ms", "CPU a stroke, ms")
    figure, axes = pyplot.subplots(len(measures), len(_SWEEPS), figsize=(9, 5.5), sharey="row")
    for column, (name, values) in enumerate(_SWEEPS.items()):
        ticks = ["never" if value is None else f"{value:g}" for value in values]
        for row in range(len(measures)):
            for language in PAPER_LANGUAGES:
                line = [points[language, _varied(name, value)][row] for value in values]
                axes[row, column].plot(ticks, line, marker="o", label=name_of(language))
            axes[row, column].grid(alpha=0.3)
        axes[-1, column].set_xlabel(name + " (stride 0)" * (name == "window"))
    for row, measured in enumerate(measures):
        axes[row, 0].set_ylabel(measured)
        axes[row, 0].set_ylim(bottom=0 if row else None)
    axes[0, 0].legend()
    figure.tight_layout()
    figure.savefig(PLOT, metadata={"Date": None, "Creator": None})
