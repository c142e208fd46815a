"""The study file that names a plan's downloads."""

import textwrap
from pathlib import Path

from cohortcast.fetch.downloads import DATA_FOLDER, replacing
from cohortcast.fetch.plan import Plan
from cohortcast.fetch.states import names_of
from cohortcast.part_keys import Inputs

WIDTH = 100
CONTROLS_ADVICE = {
    "county": "To hold the projection to other totals, name them here, such as Hauer's SSP county projections "
    "(doi.org/10.17605/OSF.IO/9YNFC).",
    "block-group": "To hold the block groups to county totals, name them here, such as a county study's exported "
    "fct_population or Hauer's SSP county projections (doi.org/10.17605/OSF.IO/9YNFC).",
}
AVOIDANCE_ADVICE = "With a hazard, the displaced pass over places that it will empty."
HAZARD_ADVICE = (
    "The IRS flows say where displaced people go, so they are of use only with a hazard, which is yours to supply. "
    "Then take the # from these lines."
)


def study_text(plan: Plan) -> str:
    """The study, with what the user should know as comments."""
    options = plan.options
    lines = _comment(f"Written by `cohortcast fetch`. The population is {plan.history}.")
    for note in plan.notes:
        lines += _comment(note)
    lines += _comment("`cohortcast init` writes a study that explains every other key.")
    lines += [
        f"name: {names_of(options.states)} by {options.level.replace('-', ' ')}",
        "method: ensemble",
        "",
        "inputs:",
    ]
    for name in Inputs.model_fields:
        if name != "migration_flows":
            lines += [f"  {line}" for line in _input(plan, name)]
    lines += ["", *_comment(CONTROLS_ADVICE[options.level], "  "), "  # controls: controls.csv"]
    if options.flows:
        lines += ["", *_comment(HAZARD_ADVICE, "  "), "  # hazard: hazard.csv"]
        lines += [f"  # {line}" for line in _input(plan, "migration_flows")]
    areas = ", ".join(f'"{state.fips}"' for state in options.states)
    lines += ["", "reading:", "  # List counties here to publish part of a state.", f"  areas: [{areas}]"]
    lines += ["", "migration:", *_comment(AVOIDANCE_ADVICE, "  "), "  avoid_hazard: true"]
    return "\n".join(lines) + "\n"


def save_study(text: str, path: Path) -> Path:
    """Write the study, or write it beside a different one that is there, which may hold the user's edits."""
    if path.exists():
        # Releases list the inputs in different orders.
        if sorted(path.read_bytes().splitlines()) == sorted(text.encode().splitlines()):
            return path
        path = path.with_suffix(".fetched.yml")
    with replacing(path) as scratch:
        scratch.write_text(text, encoding="utf-8")
    return path


def _comment(text: str, indent: str = "") -> list[str]:
    prefix = f"{indent}# "
    return textwrap.wrap(text, WIDTH, initial_indent=prefix, subsequent_indent=prefix, break_on_hyphens=False)


def _input(plan: Plan, name: str) -> list[str]:
    paths = [f"{DATA_FOLDER}/{download.name}" for download in plan.downloads if name in download.inputs]
    if len(paths) <= 1:
        return [f"{name}: {path}" for path in paths]
    return [f"{name}:", *(f"  - {path}" for path in paths)]
