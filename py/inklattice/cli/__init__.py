"""The `inklattice` command. Exit status: 0 done, 1 something was refused, 2 wrong usage."""

from __future__ import annotations

import argparse
import os
import signal
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Any

from inklattice.cli.console import complain, prepare_streams
from inklattice.collector import collect_seldom
from inklattice.errors import InklatticeError

# Each is a module here with `add_arguments(parser, words)` and `run(arguments)`.
_COMMANDS = {
    "recognize": "read handwriting from ink files or pictures and print its text",
    "convert": "write ink files as text, Markdown, SVG, PNG, InkML, PDF or JSON",
    "search": "find words in the handwriting of a folder of files",
    "evaluate": "measure accuracy and speed on labelled ink",
    "train": "train a model, or tune a shipped one on your own ink",
    "serve": "serve the notebook to a browser",
}
_EXAMPLES = """examples:
  inklattice recognize notes.xopp --language auto
  inklattice convert notes.xopp --language ja --output notes.pdf
  inklattice search "eigenvalue" notes/
  inklattice serve

`inklattice COMMAND --help` lists a command's options."""
# What a shell reports for a program that these signals ended. Windows has no SIGPIPE to name.
_INTERRUPTED = 128 + signal.SIGINT
_PIPE_CLOSED = 128 + 13


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    prepare_streams()
    collect_seldom()
    try:
        try:
            return _run(words)
        finally:
            sys.stdout.flush()
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        _discard_output()
        return _PIPE_CLOSED
    except InklatticeError as error:
        complain(str(error))
    except MemoryError:
        complain("out of memory")
    except OSError as error:
        complain(": ".join(map(str, filter(None, [error.filename, error.strerror or error]))))
        if error.filename is None:
            _discard_output()
    return 1


def _run(words: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="inklattice",
        description="Handwriting recognition for Latin script, Japanese and Chinese.",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="print the version and exit")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, summary in _COMMANDS.items():
        command = commands.add_parser(
            name,
            help=summary,
            description=f"{summary[0].upper()}{summary[1:]}.",
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )
        if words[:1] == [name]:  # the others' imports would slow every start
            module = import_module(f"inklattice.cli.{name}")
            command.set_defaults(run_command=module.run, wrong_usage=command.error)
            module.add_arguments(command, words[1:])
    if not words:
        parser.print_help(sys.stderr)
        return 2
    arguments = parser.parse_args(words)
    status: int = arguments.run_command(arguments)
    return status


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> None:
        from importlib import metadata

        try:
            version = metadata.version("inklattice")
        except metadata.PackageNotFoundError:
            version = _version_of_checkout()
        print(f"inklattice {version}")
        parser.exit()


def _version_of_checkout() -> str:
    import tomllib
    from pathlib import Path

    project = Path(__file__).resolve().parents[3] / "pyproject.toml"
    return str(tomllib.loads(project.read_text("utf-8"))["project"]["version"])


def _discard_output() -> None:
    """Python flushes standard output once more as it exits, and would report the failure again."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
