"""How eagerly and how far back the engine reads. The three modes are three settings."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Settings:
    # New strokes that trigger a step. None waits until the text is asked for.
    window: int | None = 1
    # How far the line must also have grown, in text heights. A step in the middle of a unit can
    # show nothing new, and units differ too much in their strokes for the window to skip those.
    stride: float = 2.0
    # Units before new ink that are segmented again. None is the whole line.
    segmentation_scope: int | None = 4
    # Units before new ink that are scored again at the least, since their geometry depends on what
    # follows. A changed segmentation reaches further back by itself. None is the whole line.
    recognition_scope: int | None = 1
    # Undecided points between units become segmentation points this many units back. None: never.
    fix_after: int | None = 4
    resume_search: bool = True
    reuse_lattice: bool = True
    skip_partial: bool = True
    delayed_strokes: bool = True


MODES = {
    "augmented": Settings(),
    "batch": Settings(window=None, segmentation_scope=None, recognition_scope=None, fix_after=None),
    "pure": Settings(
        stride=0.0,
        segmentation_scope=1,
        recognition_scope=1,
        fix_after=None,
        reuse_lattice=False,
        skip_partial=False,
    ),
}
