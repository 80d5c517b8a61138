"""Processor time and memory of the Japanese and Chinese language models.

A small beam search feeds each model a text in which every character has seven wrong rivals, as a
lattice does, so most calls are for a state and a label that no cache has seen.
"""

from __future__ import annotations

import argparse
import random
import time
import tracemalloc

from inklattice.engine.pipeline import Context
from inklattice.models import ModelFolder
from inklattice.scripts.han import contexts as han_contexts

TEXTS = {
    "ja": "明日の会議は午後三時からです。資料を忘れずに持ってきてください。駅の近くに新しいパン屋が"
    "できたので、帰りに寄ってみようと思っています。週末は天気がよければ山に登るつもりだった。",
    "zh": "明天下午三点在会议室开会,请大家带上自己的材料。车站附近新开了一家面包店,"
    "我想回家的时候去看看。如果周末天气好,我们打算和几个朋友一起去爬山。",
}
BEAM = RIVALS = 8
COMMON_CHARACTERS = 2500


def microseconds_a_call(model: Context, text: str, common: str) -> float:
    chance = random.Random(0)
    paths, calls, spent = [(0.0, model.start())], 0, 0.0
    for character in text:
        labels = [character, *chance.sample(common, RIVALS - 1)]
        began = time.process_time()
        steps = [[model.advance(state, label) for label in labels] for _, state in paths]
        spent += time.process_time() - began
        calls += len(paths) * len(labels)
        reached = {
            state: total + score - 3 * bool(rank)
            for (total, _), row in zip(paths[::-1], steps[::-1], strict=True)
            for rank, (score, state) in enumerate(row)
        }
        paths = [(reached[s], s) for s in sorted(reached, key=reached.__getitem__)[::-1][:BEAM]]
    return 1e6 * spent / calls


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=10, help="of the text, with new rivals")
    repeats = parser.parse_args().repeats
    for language, text in TEXTS.items():
        folder = ModelFolder(language)
        common = folder.read_tables(han_contexts.TRIGRAMS_FILE)[0]["alphabet"][2:COMMON_CHARACTERS]
        began = time.process_time()
        models = han_contexts.load_contexts(folder)
        print(f"{language}: loaded in {1000 * (time.process_time() - began):.0f} ms")
        for name, model in models.items():
            print(f"  {name}: {microseconds_a_call(model, text * repeats, common):.1f} µs a call")
        tracemalloc.start()
        # Another name for the same folder, so that the files are read afresh.
        for model in han_contexts.load_contexts(
            ModelFolder.open(language, folder.path("").parent)
        ).values():
            microseconds_a_call(model, text * repeats, common)
        held, peak = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        print(f"  memory with caches: {held / 1e6:.0f} MB, {peak / 1e6:.0f} MB at the peak")


if __name__ == "__main__":
    main()
