"""Project a study and publish its warehouse and its report."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

import cohortcast
from cohortcast.commands.study_arguments import add_study_arguments


def add_arguments(parser: ArgumentParser) -> None:
    """Declare the command's arguments."""
    add_study_arguments(parser)
    parser.add_argument(
        "--out", type=Path, default=Path("output"), metavar="DIR", help="where results go (default: output)"
    )


def run(arguments: Namespace) -> None:
    """Build, then sum up."""
    from cohortcast.pipeline.summary import summarise

    files = cohortcast.build(arguments.study, arguments.out, progress=_show, overrides=arguments.overrides)
    with cohortcast.open_warehouse(files[0]) as warehouse:
        print(f"\n{summarise(warehouse, [arguments.out / file.name for file in files])}")


def _show(line: str) -> None:
    # One write a line, because dbt reports from several threads.
    print(f"{line}\n", end="", flush=True)
