"""The commands of `build.py`."""

from __future__ import annotations

import argparse
import subprocess
import sys
from pathlib import Path

from inklattice.errors import InklatticeError
from inklattice.hosting.server import DEFAULT_PORT, EVERY_ADDRESS, LOOPBACK, serve
from inklattice.hosting.site import assemble_site
from inklattice.languages import language_codes
from inklattice.models import models_folder
from inklattice_build.app import build_app, temporary_app
from inklattice_build.checks import OTHER_BROWSERS, run_checks, run_smoke_test
from inklattice_build.packages import (
    engine_wheel,
    micropip_example,
    npm_package_files,
    pack_for_npm,
    web_api_example,
)
from inklattice_build.single_file import single_file
from inklattice_build.tools import ROOT, BuildError, python_with, write_folder

APP = ROOT / "build" / "app"
DIST = ROOT / "dist"


def main() -> int:
    parser = make_parser()
    arguments, rest = parser.parse_known_args()
    if rest and arguments.command != "test":
        parser.error(f"unrecognized arguments: {' '.join(rest)}")
    try:
        models_folder(getattr(arguments, "models", None))  # before any long work
        if arguments.command == "test":
            run_checks(rest, arguments.quick)
        elif arguments.command == "smoke":
            run_smoke_test(arguments.browser)
        elif arguments.command == "serve":
            return _serve(arguments)
        elif arguments.command == "package":
            _package(arguments.output, arguments.models)
        else:
            _site(arguments.output, arguments.models, not arguments.no_single_files)
    except (BuildError, InklatticeError, OSError) as error:
        print(f"build.py: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    return 0


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="python build.py", description="Each command installs what it needs."
    )
    commands = parser.add_subparsers(dest="command", required=True)

    def add(name: str, summary: str) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=summary, description=summary)

    serving = add("serve", "build the notebook and serve it")
    serving.add_argument(
        "--host",
        nargs="?",
        default=LOOPBACK,
        const=EVERY_ADDRESS,
        metavar="ADDRESS",
        help="open it to the local network, and print its address as a QR code",
    )
    serving.add_argument("--port", type=int, default=DEFAULT_PORT, help="default: %(default)s")
    site = add("site", "write the static site and one offline file for each language")
    site.add_argument("--no-single-files", action="store_true", help="write only the site")
    package = add("package", "write the npm package, the wheel for micropip and their examples")
    for command in (site, package):
        command.add_argument(
            "--output", type=Path, default=DIST, metavar="DIR", help="default: dist"
        )
    for command in (serving, site, package):
        command.add_argument(
            "--models", type=Path, metavar="DIR", help="models to use before the shipped ones"
        )
    test = add("test", "run the linters and the tests; with pytest's arguments, only those tests")
    test.allow_abbrev = False  # `--q` and the like are pytest's
    test.add_argument(
        "--quick", action="store_true", help="leave out mypy, and slow or browser tests"
    )
    smoke = add("smoke", "write and read a line in Firefox and in WebKitGTK, on Linux")
    smoke.add_argument("browser", nargs="?", choices=OTHER_BROWSERS, help="default: both")
    return parser


def _serve(arguments: argparse.Namespace) -> int:
    if arguments.host != LOOPBACK:
        # Only the QR code needs a package.
        python = python_with()
        if Path(sys.prefix) != python.parents[1] and python != Path(sys.executable):
            return subprocess.call([python, ROOT / "build.py", *sys.argv[1:]])
    serve(arguments.host, arguments.port, arguments.models, build_app(APP))
    return 0


def _site(output: Path, models: Path | None, single_files: bool) -> None:
    with temporary_app() as app:
        _replace(output / "site", assemble_site(app, models), "service-worker.js")
        for language in language_codes(models) if single_files else ():
            page = single_file(app, language, models)
            _write(output / "offline" / f"inklattice-{language}.html", page.encode())


def _package(output: Path, models: Path | None) -> None:
    with temporary_app() as app:
        package = npm_package_files(app, models)
    name, wheel = engine_wheel()
    _write(output / name, wheel)
    print(f"Wrote {pack_for_npm(package, output)}")
    _replace(
        output / "examples", web_api_example(package) | micropip_example(), "inklattice/index.js"
    )


def _replace(folder: Path, files: dict[str, bytes], landmark: str) -> None:
    """`landmark` is a file that shows an existing folder to be from an earlier build."""
    if folder.is_dir() and any(folder.iterdir()) and not (folder / landmark).exists():
        raise BuildError(f"{folder} holds something else; remove it, or choose another --output")
    write_folder(folder, {landmark: b""} | files)
    print(f"Wrote {folder}")


def _write(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)
    print(f"Wrote {path}")
