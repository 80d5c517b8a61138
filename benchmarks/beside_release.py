"""Processor time to read English ink, beside an earlier commit's in the same run."""

import argparse
import io
import json
import os
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from inklattice_build.tools import ROOT
from inklattice_train.corpus import Sample, read_corpus

FIRST_RELEASE = "ef1340f"
TURNS = 4  # so that both meet the same changes in the machine's load


@contextmanager
def checked_out(commit: str) -> Iterator[Path]:
    command = ["git", "archive", commit, "py", "models"]
    archive = subprocess.run(command, cwd=ROOT, check=True, capture_output=True).stdout
    with tempfile.TemporaryDirectory() as folder, tarfile.open(fileobj=io.BytesIO(archive)) as tar:
        tar.extractall(folder, filter="data")
        yield Path(folder)


def _cpu_ms(checkout: Path, ink: Path) -> float:
    command = [sys.executable, "-m", "inklattice", "recognize", str(ink), "--language=en", "--json"]
    environment = os.environ | {"PYTHONPATH": str(checkout / "py")}
    output = subprocess.run(command, env=environment, check=True, stdout=subprocess.PIPE).stdout
    return sum(float(json.loads(line)["timing"]["cpu_ms"]) for line in output.splitlines())


def ms_a_stroke(samples: Sequence[Sample], earlier: Path) -> tuple[float, float]:
    """Then, and now."""
    then = now = 0.0
    with tempfile.TemporaryDirectory() as folder:
        ink = Path(folder, "ink.jsonl")
        for turn in range(min(TURNS, len(samples))):
            strokes = ([list(stroke) for stroke in it.strokes] for it in samples[turn::TURNS])
            ink.write_text("\n".join(json.dumps({"strokes": each}) for each in strokes))
            then += _cpu_ms(earlier, ink)
            now += _cpu_ms(ROOT, ink)
    count = sum(len(sample.strokes) for sample in samples)
    return then / count, now / count


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path, help="English ink")
    parser.add_argument("--commit", default=FIRST_RELEASE, help="default: the first release")
    arguments = parser.parse_args()
    with checked_out(arguments.commit) as earlier:
        then, now = ms_a_stroke(list(read_corpus(arguments.corpus)), earlier)
    print(f"{now:.1f} ms a stroke, against {then:.1f}: {now / then:.2f}")


if __name__ == "__main__":
    main()
