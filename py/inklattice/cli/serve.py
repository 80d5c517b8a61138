"""`inklattice serve`."""

from __future__ import annotations

import argparse
from collections.abc import Sequence

from inklattice.cli.inputs import add_models_option
from inklattice.hosting.server import DEFAULT_PORT, EVERY_ADDRESS, LOOPBACK, serve

_HIGHEST_PORT = 65535
_EPILOG = """The server only hands out files: ink is read and kept in the browser. A browser keeps
notes by address, so come back to the same host and port to find them."""


def add_arguments(parser: argparse.ArgumentParser, words: Sequence[str]) -> None:
    parser.epilog = _EPILOG
    parser.add_argument(
        "--host",
        nargs="?",
        default=LOOPBACK,
        const=EVERY_ADDRESS,
        metavar="ADDRESS",
        help=f"the address to listen on (default: {LOOPBACK}, this machine alone); "
        "with no address, a phone or tablet on your network can reach it too",
    )
    parser.add_argument(
        "--port", type=_port, help=f"(default: {DEFAULT_PORT}); 0 takes any free port"
    )
    add_models_option(parser)


def run(arguments: argparse.Namespace) -> int:
    serve(arguments.host, arguments.port, arguments.models)
    return 0


def _port(text: str) -> int:
    if not text.isdecimal() or int(text) > _HIGHEST_PORT:
        raise argparse.ArgumentTypeError(f"{text!r} is not a port from 0 to {_HIGHEST_PORT}")
    return int(text)
