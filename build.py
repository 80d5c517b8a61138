"""Builds, serves and tests inklattice. See `python build.py --help`."""

import sys
from pathlib import Path

if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036 (this is what tells an older Python)
        sys.exit("inklattice needs Python 3.11 or newer")
    sys.path.insert(0, str(Path(__file__).resolve().parent / "py"))
    from inklattice_build.main import main

    sys.exit(main())
