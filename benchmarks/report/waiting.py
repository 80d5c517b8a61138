"""The sections on waiting, memory and downloads."""

from statistics import mean, quantiles

import browser_start
import browser_wait
import line_wait
import scaling
import zinnia
from inklattice.hosting.site import assemble_site
from inklattice.languages import language_codes
from inklattice_build.app import temporary_app
from inklattice_build.sizes import LIMITS_MB, download_sizes
from report.corpora import NAMES, Corpora
from report.page import at_least, at_most, machine, table, targets

_CPU_LIMITS = {"en": 1.6, "ja": 1.35}


def longest(corpora: Corpora) -> str:
    rows, goals = [], []
    for language, limit in _CPU_LIMITS.items():
        for runtime, found in line_wait.compare(corpora.single_lines(language), language).items():
            name, (batch, augmented) = f"{NAMES[language]}, {runtime}", found
            rows.append([name, *(f"{value:.1f}" for value in (*batch, *augmented))])
            goals += [
                at_most(f"{name}: last wait against batch", augmented.last / batch.last, 0.15),
                at_most(f"{name}: total time against batch", augmented.total / batch.total, limit),
            ]
    headings = ["", "Batch: last wait", "Total", "Augmented: last wait", "Total"]
    return f"""## The longest lines

Milliseconds a line, over the {line_wait.LINES} lines with the most strokes in IAM-OnDB and in
composed Japanese, on {machine()}. The paper's last waits are 0.25 and 0.27 of batch's.

{table(headings, rows)}

{targets(goals)}
"""


def strokes(corpora: Corpora) -> str:
    rows, goals = [], []
    for language in language_codes():
        name, samples = NAMES[language], corpora.single_lines(language)
        found = browser_wait.compare(samples, language)
        chromium, native = found.chromium.fresh, found.cpython.fresh
        slowest = quantiles(chromium, n=20)[-1]
        time, memory = scaling.tenfold(samples, language)
        rows.append([name, f"{mean(native):.1f}", f"{quantiles(native, n=20)[-1]:.1f}"])
        goals += [
            at_most(f"{name}: mean wait in Chromium, ms", mean(chromium), 16, ".1f"),
            at_most(f"{name}: 95th percentile in Chromium, ms", slowest, 50, ".1f"),
            at_most(f"{name}: stroke 2,000 against stroke 100", found.chromium.growth, 1.2),
            at_least(f"{name}: share of a step inside the networks", found.in_networks, 0.5, ".0%"),
            at_most(f"{name}: Chromium against CPython", mean(chromium) / mean(native), 4),
            at_most(f"{name}: time for ten times the strokes", time, 11, ".1f"),
            at_most(f"{name}: memory for ten times the strokes", memory, 11, ".1f"),
        ]
    return f"""## The wait after each stroke

One page of 2,000 strokes, on {machine()}. The wait runs from handing a stroke
to the engine until its answer is back on the page's thread. Early and late waits are for the same
ink. Ten times the strokes is the same {scaling.STROKES} strokes ten times on one page,
under CPython.

{targets(goals)}

{table(["CPython", "Mean, ms", "95th percentile, ms"], rows)}
"""


def start(corpora: Corpora) -> str:
    visits = browser_start.visits(language_codes())
    bare = visits.pop(browser_start.BARE)
    with temporary_app() as app:
        sizes = download_sizes(assemble_site(app))
    goals = [at_most(f"Download, {n}, MB", size, LIMITS_MB[n], ".1f") for n, size in sizes.items()]
    for language, visit in visits.items():
        name = NAMES[language]
        goals += [
            at_most(f"{name}: start against bare Pyodide", visit.seconds / bare.seconds, 1.5),
            at_most(f"{name}: memory just after loading, MB", visit.megabytes, 300, ".0f"),
            at_most(f"{name}: memory once idle, MB", visit.idle_megabytes, 300, ".0f"),
        ]
    return f"""## Starting

Downloads are gzipped. A start is a repeat visit in Chromium, until ink can be read; a bare Pyodide
takes {bare.seconds:.2f} s and {bare.megabytes:.0f} MB on {machine()}.
Memory is all that the tab's process gains with the worker, read after the first 120 strokes and
again {browser_start.IDLE_SECONDS} s later, when the browser has freed what loading left behind.

{targets(goals)}
"""


def beside_zinnia(corpora: Corpora) -> str:
    results = list(zinnia.compare(corpora.data, corpora.casia))
    goals = [
        at_least(f"{theirs.name}: speed against zinnia", theirs.ms / ours.ms, 3, ".1f")
        for theirs, ours in results
    ]
    return f"""## Beside zinnia

The same real characters, one a call and on one thread, on {machine()}.
zinnia has Debian's tegaki models.

{table(zinnia.HEADINGS, [result.cells() for pair in results for result in pair])}

{targets(goals)}
"""
