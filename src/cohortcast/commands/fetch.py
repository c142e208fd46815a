"""Download a state's data and write a study that is ready to build."""

from argparse import ArgumentParser, Namespace
from contextlib import closing
from dataclasses import replace
from functools import partial
from pathlib import Path

from cohortcast.commands.shell import as_typed
from cohortcast.fetch.options import EXTRAS, GEOGRAPHIES, LATEST_VINTAGE, LEVELS, SOURCES, Options
from cohortcast.fetch.states import find_states
from cohortcast.problems import CohortcastError


def add_arguments(parser: ArgumentParser) -> None:
    """Declare the command's arguments."""
    add = parser.add_argument
    add("--state", required=True, action="extend", nargs="+", help="one or more states: LA, 22 or Louisiana")
    add("--level", choices=LEVELS, default="county", help="county (default) needs no key; block-group needs one")
    add("--out", type=Path, metavar="DIR", help="the folder for the study and its data (default: the state's name)")
    add("--vintage", type=int, metavar="YEAR", help=f"counties: the last year of estimates (default: {LATEST_VINTAGE})")
    add("--geography", type=int, choices=GEOGRAPHIES, help="block groups: whose boundaries to use (default: 2020)")
    add("--source", choices=SOURCES, help="block groups: where the censuses come from (default: by your keys)")
    add("--skip", choices=EXTRAS, action="extend", nargs="+", default=[], help="parts to do without")
    add("--flows", action="store_true", help="also get IRS migration flows, for use with your own hazard")
    add("--refresh", action="store_true", help="download files again even if they are here")
    parser.epilog = "Keys are read from the environment variables IPUMS_API_KEY and CENSUS_API_KEY."


def run(arguments: Namespace) -> None:
    """Download, write the study, and check it."""
    from cohortcast.commands.check import check
    from cohortcast.fetch.client import Client
    from cohortcast.fetch.downloads import gather
    from cohortcast.fetch.plan import make_plan
    from cohortcast.fetch.study_text import save_study, study_text

    options = Options(
        states=find_states(arguments.state),
        level=arguments.level,
        vintage=arguments.vintage,
        geography=arguments.geography,
        source=arguments.source,
        skip=tuple(arguments.skip),
        flows=arguments.flows,
    )
    folder = arguments.out or Path(options.folder_name)
    plan = make_plan(options, folder)
    say = partial(print, flush=True)
    for line in [f"Fetching {plan.history}.", *plan.notes]:
        say(line)
    with closing(Client(say)) as client:
        gathered = gather(plan.downloads, folder, client, arguments.refresh)
    if problems := gathered.problems:
        raise CohortcastError(
            f"{len(problems)} of {len(plan.downloads)} files could not be fetched, so the study was not written. "
            "The same command goes on from here.\n" + "\n".join(f"- {problem}" for problem in problems)
        )
    for note in gathered.notes:
        say(note)
    plan = replace(plan, downloads=gathered.downloads, notes=[*plan.notes, *gathered.notes])
    usual = folder / f"{options.level}.yml"
    study = save_study(study_text(plan), usual)
    say(f"Wrote {study}" + ("" if study == usual else f", because {usual} is different and was left as it is"))
    try:
        say(f"\n{check(study, [])}")
    except CohortcastError as error:
        raise CohortcastError(f"{error}\nTo download a file again, delete it and run the same command.") from error
    say(f"\nNext: cohortcast build {as_typed(study)}")
