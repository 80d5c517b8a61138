"""Measures the shipped files, and renews the figures in docs/. Leave the machine to it."""

import argparse
import multiprocessing
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor, as_completed
from pathlib import Path

from report import accuracy, comparisons, contexts, incremental, page, pictures, tools, waiting
from report.corpora import Corpora

Section = Callable[[Corpora], str]

# The longest first, since they run side by side.
UNTIMED: dict[str, Section] = {
    "pictures": pictures.characters,
    "contexts": comparisons.contexts,
    "lines": accuracy.lines,
    "learning": accuracy.learning,
    "characters": accuracy.characters,
    "segmenters": comparisons.segmenters,
    "pad": tools.pad,
    "photos": pictures.photos,
    "figures": accuracy.figures,
    "notes": accuracy.notes,
    "auto": contexts.choice_of_language,
    "scratches": tools.scratches,
    "latin-perplexity": contexts.latin_perplexity,
    "han-perplexity": contexts.han_perplexity,
}
TIMED: dict[str, Section] = {
    "longest": waiting.longest,
    "strokes": waiting.strokes,
    "real-waits": waiting.real_notes,
    "release": waiting.beside_release,
    "start": waiting.start,
    "saving": tools.saving,
    "fading": tools.fading,
    "stroke-cost": waiting.stroke_costs,
    "opinion-cost": waiting.opinion_cost,
    "settings": incremental.settings,
    "zinnia": waiting.beside_zinnia,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--data", type=Path, required=True, help="the folder with ink/, notes/ and text/")
    add("--iam", type=Path, required=True, help="IAM-OnDB's list testset_v.txt")
    add("--casia", type=Path, required=True, help="the folder of 1201-c.pot on")
    add("--crohme", type=Path, required=True, help="the folder of CROHME's 2014 test")
    add("--pictures", type=Path, required=True, help="checkouts of the photos, as DIR/owner/name")
    add("--only", choices=UNTIMED | TIMED, nargs="+", action="extend", help="renew just these")
    add("--cores", type=int, default=2, help="for what is not timed (default: %(default)s)")
    given = parser.parse_args()
    corpora = Corpora(given.data, given.iam, given.casia, given.crohme, given.pictures)
    chosen = given.only or [*UNTIMED, *TIMED]
    holders = {name: page.holder_of(name) for name in chosen}
    failures = []
    # A process for each section, so that none has another's caches or memory.
    spawning = multiprocessing.get_context("spawn")
    for sections, cores in ((UNTIMED, given.cores), (TIMED, 1)):
        with ProcessPoolExecutor(cores, spawning, max_tasks_per_child=1) as pool:
            names = {pool.submit(sections[it], corpora): it for it in chosen if it in sections}
            for done in as_completed(names):
                if error := done.exception():  # the others are still worth having
                    failures.append(f"{names[done]}: {error!r}")
                else:
                    print(done.result(), flush=True)
                    page.renew(holders[names[done]], names[done], done.result())
    if failures:
        raise SystemExit("\n".join(["These were not renewed:", *failures]))


if __name__ == "__main__":
    main()
