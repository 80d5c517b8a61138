"""The figures on the notebook and its pad."""

from itertools import islice
from statistics import quantiles

import notebook
import pad_fading
import scratch_out
from inklattice.models import ModelFolder
from inklattice_train.corpus import read_corpus
from inklattice_train.studies import pad as pad_study
from report.corpora import Corpora, is_composed, languages_with_lines, name_of
from report.page import machine, table

_PAD_LINES, _PAD_WORDS = 150, 500
_PAD_ROWS = {
    "in a row": "Characters, written in a row",
    "overlapped": "Characters, overlapped",
    "whole samples": "Whole words or lines, overlapped",
    "joint search": "Characters, joint search in batch",
    "two-step search": "Characters, two-step search",
    "commas and full stops": "Commas and full stops (31% in the paper)",
    "whole characters": "Characters that stay in one group on the display",
    "characters begun": "Characters that begin a group on the display",
    "pure groups": "Pre-segmented groups that lie within one character",
}


def pad(corpora: Corpora) -> str:
    columns = {}
    for language in languages_with_lines():
        folder = ModelFolder(language)
        if is_composed(language):
            found = pad_study.on_characters(folder, corpora.labelled_lines(language), _PAD_LINES)
        else:
            found = pad_study.on_words(folder, corpora.lines(language), corpora.data, _PAD_WORDS)
        columns[name_of(language)] = {name: f"{share:.1%}" for name, share in found.items()}
    rows = (
        [title, *(column.get(name, "") for column in columns.values())]
        for name, title in _PAD_ROWS.items()
    )
    return table(["", *columns], rows)


def fading(corpora: Corpora) -> str:
    waits = pad_fading.waits(corpora.labelled_lines("zh"), "zh")
    return (
        "With a stroke every 100 ms and the engine at work, the fading is decided and drawn within "
        f"{quantiles(waits, n=20)[-1]:.0f} ms of pen-up at the 95th percentile, "
        "in desktop Chromium."
    )


def scratches(corpora: Corpora) -> str:
    ink = corpora.data / "ink"
    sets = {
        "en-lines-train, every sixth text": (ink / "en-lines-train.jsonl.xz", 6),
        "en-lines-dev": (ink / "en-lines-dev.jsonl.xz", 1),
        "ja-characters-dev": (ink / "ja-characters-dev.jsonl.xz", 1),
        "CASIA writer 1201, cursive": (corpora.casia / "1201-c.pot", 1),
        "CASIA writer 1202, cursive": (corpora.casia / "1202-c.pot", 1),
    }
    rows = []
    for name, (path, every) in sets.items():
        counts = scratch_out.measure(list(islice(read_corpus(path), 0, None, every)))
        mistaken = "{mistaken} of {strokes:,}".format_map(counts)
        noticed = "{noticed:,} of {scratches:,}".format_map(counts)
        rows.append([name, mistaken, noticed, counts["overreaching"]])
    headings = ["Real ink", "Strokes of writing that erased something", "Scratches noticed"]
    return table([*headings, "Of those, reaching into another word"], rows)


def saving(corpora: Corpora) -> str:
    titles = ("Drawing", "Saving, until the page hears that it is on the disk")
    rows = (
        [title, f"{empty:.1f} ms", f"{full:.1f} ms", f"{full / empty:.1f}"]
        for title, (empty, full) in zip(titles, notebook.costs(), strict=True)
    )
    return f"""This compares drawing and saving a stroke on an empty page with doing so in a note of
{notebook.STROKES:,} strokes, among {notebook.NOTES} notes, on {machine()}.

{table(["Median in desktop Chromium", "Empty page", "Full note", "Ratio"], rows)}
"""
