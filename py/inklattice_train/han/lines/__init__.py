"""Composes Japanese and Chinese lines, and fits their segmenter, geometry and path weights."""
