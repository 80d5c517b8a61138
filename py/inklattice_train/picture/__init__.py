"""Trains and measures the networks that recover strokes from a picture."""
