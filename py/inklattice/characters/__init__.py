"""The recogniser of single Japanese and Chinese characters."""

from inklattice.characters.recogniser import CharacterRecogniser

__all__ = ["CharacterRecogniser"]
