"""Handwriting recognition for English, Japanese and Chinese."""
