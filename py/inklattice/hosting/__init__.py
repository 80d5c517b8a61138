"""Putting the notebook together from its built parts and a set of models, and serving it."""
