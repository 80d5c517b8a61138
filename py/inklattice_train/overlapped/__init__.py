"""Training and measuring the reading of overlapped characters."""
