"""The arguments that name a study."""

from argparse import ArgumentParser
from pathlib import Path


def add_study_arguments(parser: ArgumentParser) -> None:
    """Add STUDY and --set."""
    parser.add_argument(
        "study", nargs="?", type=Path, metavar="STUDY", help="a study file (default: the synthetic sample)"
    )
    parser.add_argument(
        "--set",
        dest="overrides",
        action="extend",
        nargs="+",
        default=[],
        metavar="KEY=VALUE",
        help="override a study key, such as method=ccr or inputs.controls=low.csv",
    )
