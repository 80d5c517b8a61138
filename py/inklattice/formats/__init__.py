"""Ink files: `reading.read_pages` takes any that we know, and `writing.WRITERS` makes exports."""
