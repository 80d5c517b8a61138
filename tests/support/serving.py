"""Runs a command that serves the notebook."""

import re
import subprocess
from contextlib import contextmanager


@contextmanager
def served_by(command, **options):
    """The address that the command prints. The command is stopped afterwards."""
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8", **options) as process:
        try:
            addresses = (re.search(r"http://127\.0\.0\.1:\d+/", line) for line in process.stdout)
            address = next(filter(None, addresses), None)
            assert address, f"{command} ended without serving"
            yield address[0]
        finally:
            process.terminate()
