"""Read a study's inputs without building it: list every problem, or say what was read."""

import tempfile
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from pathlib import Path

from cohortcast.commands.study_arguments import add_study_arguments
from cohortcast.problems import CohortcastError, InputError


def add_arguments(parser: ArgumentParser) -> None:
    """Declare the command's arguments."""
    add_study_arguments(parser)


def run(arguments: Namespace) -> None:
    """Check the study, or the sample."""
    if arguments.study:
        print(check(arguments.study, arguments.overrides))
        return
    from cohortcast.sample import write_sample

    with tempfile.TemporaryDirectory() as folder:
        print(check(write_sample(Path(folder)), arguments.overrides))


def check(path: Path, overrides: Sequence[str]) -> str:
    """The summary of a sound study. Raises one error that lists the problems of any other."""
    from cohortcast.pipeline.overview import overview
    from cohortcast.pipeline.reading import read_study
    from cohortcast.study_file import load_study

    try:
        read = read_study(load_study(path, overrides))
    except InputError as error:
        problems = list(dict.fromkeys(error.problems))
        heading = f"{path} has {len(problems)} problem{'s' * (len(problems) > 1)}."
        raise CohortcastError("\n".join([heading, *(f"- {problem}" for problem in problems)])) from error
    return f"{overview(read)}\n\nNo problems found."
