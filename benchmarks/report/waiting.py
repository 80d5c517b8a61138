"""The sections on waiting, memory and downloads."""

from statistics import mean, quantiles

import beside_release as release
import browser_start
import browser_wait
import inklattice
import line_wait
import scaling
import stroke_cost
import zinnia
from inklattice.hosting.site import assemble_site
from inklattice.languages import language_codes
from inklattice_build.app import temporary_app
from inklattice_build.sizes import download_sizes
from report.corpora import (
    IAM_LANGUAGE,
    PAPER_LANGUAGES,
    Corpora,
    is_composed,
    languages_with_lines,
    name_of,
)
from report.page import machine, table

_WAITS = (
    "Chromium: mean, ms",
    "Chromium: 95th percentile, ms",
    "Chromium: share inside the networks",
    "Chromium: stroke 2,000 against stroke 100",
    "CPython: mean, ms",
    "CPython: 95th percentile, ms",
    "Time for ten times the strokes",
    "Memory for ten times the strokes",
)


def longest(corpora: Corpora) -> str:
    rows = []
    for language in PAPER_LANGUAGES:
        found = line_wait.compare(corpora.single_lines(language), language)
        for runtime, (batch, augmented) in found.items():
            times = (f"{ms:.0f}" for ms in (batch.total, *augmented))
            ratios = (f"{ms / batch.total:.2f}" for ms in augmented)
            rows.append([f"{name_of(language)}, {runtime}", *times, *ratios])
    headings = ["", "Batch", "Last wait", "Total", "Last wait / batch", "Total / batch"]
    return f"""## The longest lines

Milliseconds a line in batch and stroke by stroke, over the {line_wait.LINES} lines with the most
strokes in IAM-OnDB and in composed Japanese, on {machine()}. Each is the median of
{line_wait.ROUNDS} rounds. The paper's last waits are 0.25 and 0.27 of batch's.

{table(headings, rows)}
"""


def real_notes(corpora: Corpora) -> str:
    rows = []
    with browser_wait.harness_page() as page:
        for language, samples in corpora.notes().items():
            page.reload()
            found = browser_wait.on_pages(page, samples, language)
            waits = [*_mean_and_slow(found.strokes), f"{max(found.strokes):.0f}"]
            pauses = f"{mean(found.pauses):.0f}", f"{max(found.pauses):.0f}"
            count, share = f"{len(found.strokes):,}", f"{found.in_networks:.0%}"
            rows.append([name_of(language), count, *waits, share, *pauses])
    headings = ["", "Strokes", "Mean", "95th percentile", "Worst", "Inside the networks"]
    return f"""## Waiting on real notes

Milliseconds in Chromium, on {machine()}, from a freshly started engine and without the second
opinion. Each page is written with no rest. The last two columns are the wait when the pen then
rests, which settles the whole page's blocks and words.

{table([*headings, "At the end: mean", "Worst"], rows)}
"""


def beside_release(corpora: Corpora) -> str:
    sets = {
        "Real English notes": corpora.notes()[IAM_LANGUAGE],
        "IAM-OnDB, every fourth line": corpora.single_lines(IAM_LANGUAGE)[::4],
    }
    with release.checked_out(release.FIRST_RELEASE) as earlier:
        times = {name: release.ms_a_stroke(samples, earlier) for name, samples in sets.items()}
    rows = ([name, f"{a:.1f}", f"{b:.1f}", f"{b / a:.2f}"] for name, (a, b) in times.items())
    return f"""## Beside the first release

Milliseconds of processor time a stroke for `inklattice recognize`, on {machine()}. The first
release has no page analysis, and a smaller recogniser.

{table(["", "First release", "Now", "Ratio"], rows)}
"""


def stroke_costs(corpora: Corpora) -> str:
    found = stroke_cost.against_prose(map(corpora.notes_file, corpora.notes()))
    rows = ([script.title(), f"{ms:.1f}", f"{ratios[0][0]:.1f}"] for script, ms, ratios in found)
    return f"""The work for a stroke is bounded, so a page of drawings costs little more than prose.
This is processor time on the notes sets, on {machine()}.

{table(["Script", "Prose, ms a stroke", "The costliest page, against prose"], rows)}
"""


def opinion_cost(corpora: Corpora) -> str:
    added_ms, lines = 0.0, 0
    for language, samples in corpora.notes().items():
        for sample in samples if is_composed(language) else ():
            # The first reading only warms the caches.
            _, alone, asked = (
                inklattice.recognize(sample.strokes, language, second_opinion=asks)
                for asks in (True, False, True)
            )
            added_ms += asked.timing.cpu_ms - alone.timing.cpu_ms
            lines += len(asked.lines)
    return f"""On the notes sets it adds {added_ms / lines:.0f} ms of processor time to a line, on
{machine()}.
"""


def strokes(corpora: Corpora) -> str:
    columns = []
    for language in languages_with_lines():
        samples = corpora.single_lines(language)
        found = browser_wait.compare(samples, language)
        columns.append(
            [
                *_mean_and_slow(found.chromium.fresh),
                f"{found.in_networks:.0%}",
                f"{found.chromium.growth:.2f}",
                *_mean_and_slow(found.cpython.fresh),
                *(f"{ratio:.1f}" for ratio in scaling.tenfold(samples, language)),
            ]
        )
    waits = table(["", *map(name_of, languages_with_lines())], zip(_WAITS, *columns, strict=True))
    return f"""## The wait after each stroke

One page of 2,000 strokes, on {machine()}. The wait runs from handing a stroke
to the engine until its answer is back on the page's thread. Early and late waits are for the same
ink. Ten times the strokes is the same {scaling.STROKES} strokes ten times on one page,
under CPython.

{waits}
"""


def _mean_and_slow(waits: list[float]) -> list[str]:
    return [f"{mean(waits):.1f}", f"{quantiles(waits, n=20)[-1]:.1f}"]


def start(corpora: Corpora) -> str:
    visits = browser_start.visits(language_codes())
    bare = visits.pop(browser_start.BARE).repeat
    with temporary_app() as app:
        sizes = download_sizes(assemble_site(app))
    rows = [
        [
            name_of(language),
            f"{repeat.seconds:.2f}",
            f"{repeat.seconds / bare.seconds:.2f}",
            *(f"{visit.megabytes:.0f}" for visit in (repeat, first)),
        ]
        for language, (first, repeat) in visits.items()
    ]
    headings = ["", "Start, s", "Against bare Pyodide", "Peak memory, MB", "On the first visit, MB"]
    return f"""## Starting

Downloads are gzipped, and a language's includes its pad.

{table(["Download", "MB"], [[name, f"{size:.1f}"] for name, size in sizes.items()])}

A start is a repeat visit in Chromium, from its [snapshots](hosting.md#a-quick-start), until a first
character has been read. A bare Pyodide takes {bare.seconds:.2f} s and {bare.megabytes:.0f} MB on
{machine()}. Memory is all that the tab's process gains with the engine, through loading and the
first 120 strokes; of the repeat visits it is the highest. It varies by some tens of MB with
Chromium's optimising compiler. The first visit to a build has no snapshots.

{table(headings, rows)}
"""


def beside_zinnia(corpora: Corpora) -> str:
    results = list(zinnia.compare(corpora.data, corpora.casia))
    neat = zinnia.on_standard_forms(corpora.data, corpora.casia)
    return f"""## Beside zinnia

The same real characters, one a call and on one thread, on {machine()}.
zinnia has Debian's tegaki models. Only samples of classes that both know count: its Japanese model
lacks the voiced and small kana, and most katakana.

{table(zinnia.HEADINGS, [result.cells() for pair in results for result in pair])}

zinnia matches stroke by stroke, and CASIA's writers join their strokes:
{neat.written_strokes:.1f} a character, where the standard forms have {neat.standard_strokes:.1f}.
Given the standard forms of {neat.count} of these hanzi (hanzi-writer-data) in the same way,
it reads {neat.top_1:.1%}. So its row for hanzi says little about neat writing.
"""
