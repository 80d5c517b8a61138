"""Handwriting recognition for Latin script, Japanese and Chinese.

The names in `__all__` are the public API. Every submodule is internal.
"""

from inklattice.api import Recognizer, recognize
from inklattice.blocks import Block, ListItem
from inklattice.engine.unit import Unit
from inklattice.errors import InkError, InklatticeError, ModelError
from inklattice.page.reading import TextLine
from inklattice.replay import Reading, Timing

__all__ = [
    "Block",
    "InkError",
    "InklatticeError",
    "ListItem",
    "ModelError",
    "Reading",
    "Recognizer",
    "TextLine",
    "Timing",
    "Unit",
    "recognize",
]
