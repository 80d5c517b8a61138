"""Training of the English models."""
