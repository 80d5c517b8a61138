"""The recipes of `inklattice train` and the studies of `inklattice evaluate --study`.

Each names a module with `add_arguments(parser)` and `run(arguments)`, imported only when chosen.
Every recipe also gets `--data DIR` (training data), `--models DIR` (where to write
`<language>/<file>`, and where to look first for a model to go on from) and `--minutes N`
(processor time; None leaves it to the recipe). A study gets `--data` and `--models`.
"""

# name: (module, one line of help)
RECIPES: dict[str, tuple[str, str]] = {
}

STUDIES: dict[str, tuple[str, str]] = {
    "layout": ("inklattice_train.evaluation.layout_study", "line segmentation on composed pages"),
    "composed-lines": ("inklattice_train.cjk.measuring", "compose Japanese or Chinese test lines"),
}
