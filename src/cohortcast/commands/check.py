"""Read a study's inputs without building it: list every problem, or say what was read."""

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from pathlib import Path

import cohortcast
from cohortcast.commands.study_arguments import add_study_arguments
from cohortcast.problems import CohortcastError, InputError


def add_arguments(parser: ArgumentParser) -> None:
    """Declare the command's arguments."""
    add_study_arguments(parser)


def run(arguments: Namespace) -> None:
    """Check the study, or the sample."""
    print(check(arguments.study, arguments.overrides))


def check(path: Path | None, overrides: Sequence[str]) -> str:
    """The summary of a sound study. Raises one error that lists the problems of any other."""
    try:
        return f"{cohortcast.check(path, overrides=overrides)}\n\nNo problems found."
    except InputError as error:
        problems = list(dict.fromkeys(error.problems))
        heading = f"{path or 'The sample'} has {len(problems)} problem{'s' * (len(problems) > 1)}."
        raise CohortcastError("\n".join([heading, *(f"- {problem}" for problem in problems)])) from error
