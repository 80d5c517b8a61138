"""What `build.py` does. It starts on the standard library alone, and is not part of the wheel."""
