"""The `cohortcast` command."""

import argparse
import io
import sys
from collections.abc import Sequence

from cohortcast import __version__
from cohortcast.commands import build, check, export, fetch, init, sample
from cohortcast.problems import CohortcastError, explaining_os_errors

COMMANDS = {"fetch": fetch, "init": init, "check": check, "build": build, "export": export, "sample": sample}
INTERRUPTED = 130


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="cohortcast", description="Project the population of small US areas.")
    parser.add_argument("--version", action="version", version=f"cohortcast {__version__}")
    subparsers = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, command in COMMANDS.items():
        command.add_arguments(subparsers.add_parser(name, help=command.__doc__, description=command.__doc__))
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status."""
    arguments = _parser().parse_args(argv)
    try:
        with explaining_os_errors():
            COMMANDS[arguments.command].run(arguments)
    except CohortcastError as error:
        print(f"Error: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("Stopped. Files published earlier are as they were.", file=sys.stderr)
        return INTERRUPTED
    return 0


def run() -> None:
    """The entry point of a process that runs one command."""
    # Windows encodes redirected output in a code page, which may lack a letter of a place's name.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    sys.exit(main())
