"""Reads a picture of Japanese or Chinese handwriting, and turns it back into strokes."""
