"""How much the site downloads, gzipped."""

import argparse

from inklattice.hosting.site import assemble_site
from inklattice_build.app import temporary_app
from inklattice_build.sizes import LIMITS_MB, download_sizes

if __name__ == "__main__":
    argparse.ArgumentParser(description=__doc__).parse_args()
    with temporary_app() as app:
        for name, size in download_sizes(assemble_site(app)).items():
            print(f"{name:24} {size:5.1f} MB (limit {LIMITS_MB[name]})")
