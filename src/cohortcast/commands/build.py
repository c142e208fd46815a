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
    parser.add_argument("--verbose", action="store_true", help="list each dbt model as it is built")


def run(arguments: Namespace) -> None:
    """Build, then sum up."""
    from cohortcast.commands.progress import show, shown_progress
    from cohortcast.pipeline.build import build_study, study_in_turn

    out_dir = arguments.out.expanduser().absolute()
    with study_in_turn(arguments.study, arguments.overrides, {}) as study, shown_progress(arguments.verbose) as shown:
        files = build_study(study, out_dir, shown)
    from cohortcast.pipeline.summary import summarise

    with cohortcast.open_warehouse(files[0]) as warehouse:
        shown_files = [arguments.out / file.name for file in files]
        show(f"\n{summarise(warehouse, shown_files, names_method='method' in study.model_fields_set)}")
