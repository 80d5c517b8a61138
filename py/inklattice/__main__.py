import sys

from inklattice.cli import main

sys.exit(main())
