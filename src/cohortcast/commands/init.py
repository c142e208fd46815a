"""Write a commented study file to edit."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from cohortcast.commands.shell import as_typed
from cohortcast.problems import CohortcastError

STUDY_NAME = "study.yml"


def add_arguments(parser: ArgumentParser) -> None:
    """Declare the command's arguments."""
    parser.add_argument(
        "path", nargs="?", type=Path, default=Path(), metavar="PATH", help=f"a .yml file, or a folder for {STUDY_NAME}"
    )


def run(arguments: Namespace) -> None:
    """Write the study, unless its file exists."""
    from cohortcast.template import study_template

    path = arguments.path
    if path.suffix.lower() not in (".yml", ".yaml") and not path.is_file():
        path = path / STUDY_NAME
    text = study_template()
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        with path.open("x", encoding="utf-8") as file:
            file.write(text)
    except FileExistsError:
        raise CohortcastError(f"{path} exists and was left as it is. Name another file.") from None
    print(f"Wrote {path}. Name your files in it, then run: cohortcast check {as_typed(path)}")
