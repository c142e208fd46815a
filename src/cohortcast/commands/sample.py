"""Write the synthetic sample's study file and inputs, to read or to copy from."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from cohortcast.problems import CohortcastError


def add_arguments(parser: ArgumentParser) -> None:
    """Declare the command's arguments."""
    parser.add_argument("folder", type=Path, metavar="DIR", help="a new or empty folder")


def run(arguments: Namespace) -> None:
    """Write the sample."""
    from cohortcast.sample import write_sample

    if arguments.folder.exists() and any(arguments.folder.iterdir()):
        raise CohortcastError(f"{arguments.folder} already holds files. Name a new or empty folder.")
    print(f"Wrote {write_sample(arguments.folder)} and its synthetic inputs")
