"""The inputs of the income and poverty projections."""

from collections.abc import Callable

import pandas as pd

from cohortcast.inputs.areas import Areas
from cohortcast.inputs.income.anchors import fit_anchors
from cohortcast.inputs.income.places import fit_poverty, fit_tract_pumas
from cohortcast.inputs.income.pums import link_records
from cohortcast.inputs.income.races import race_members
from cohortcast.inputs.spec import Subject, Tables
from cohortcast.problems import Problem, refuse
from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats.census.b17001 import read_b17001
from cohortcast.readers.formats.census.tract_puma import read_tract_pumas
from cohortcast.readers.formats.income_anchors import read_income_anchors
from cohortcast.readers.formats.pums import read_households, read_persons
from cohortcast.readers.table import read_each
from cohortcast.study import Study

NEEDS = {
    "pums_persons": ("population", "pums_households"),
    "pums_households": ("pums_persons",),
    "tract_puma": ("pums_persons",),
    "poverty": ("population",),
}


def prepare(tables: Tables, context: ReadContext) -> None:
    """Link the survey's records, and check that its places and races fit the study's."""
    study = context.study
    _refuse_incomplete_inputs(study)
    if study.names("income_anchors"):
        fit_anchors(tables, context)
    if not (study.names("pums_persons") or study.names("poverty")):
        return
    settings, years = study.income, tables["projection_years"]["year"]
    tables["income_years"] = pd.DataFrame(
        {"year": years[((years - years.min()) % settings.step_years == 0) | (years == years.max())]}
    )
    areas = Areas.at_launch(tables).summed_to("county" if context.own_areas else "tract")

    def prepare_pums() -> None:
        dollar_year = link_records(tables, set(areas.parents("state")[areas.people > 0]), context)
        tables["pums_settings"] = pd.DataFrame({"min_records": [settings.min_records], "dollar_year": dollar_year})
        tables["pums_races"] = race_members(tables, context)
        fit_tract_pumas(tables, areas, dollar_year, context)

    def prepare_poverty() -> None:
        tables["poverty_settings"] = pd.DataFrame({"min_universe": [settings.min_poverty_universe]})
        fit_poverty(tables, areas, context)

    steps: dict[str, Callable[[], None]] = {"pums_persons": prepare_pums, "poverty": prepare_poverty}
    read_each([step for name, step in steps.items() if study.names(name)], lambda step: step())


def _refuse_incomplete_inputs(study: Study) -> None:
    problems = [
        Problem(study.path, f"inputs.{name}", f"it cannot be used without {needed}", f"Add inputs.{needed}")
        for name, needs in NEEDS.items()
        for needed in needs
        if study.names(name) and not study.names(needed)
    ]
    refuse(problems)


SUBJECT = Subject(
    readers={
        "pums_persons": read_persons,
        "pums_households": read_households,
        "tract_puma": read_tract_pumas,
        "poverty": read_b17001,
        "income_anchors": read_income_anchors,
    },
    columns={
        "pums_persons": {
            "household_id": "integer",
            "sporder": "tinyint",
            "weight": "double",
            "agep": "tinyint",
            "sex": "varchar",
            "rac1p": "tinyint",
            "hisp": "tinyint",
            "poverty_ratio": "double",
        },
        "pums_households": {
            "household_id": "integer",
            "state": "varchar",
            "puma": "varchar",
            "weight": "double",
            "income": "double",
            "adjustment": "double",
        },
        "pums_races": {"race": "varchar", "rac1p": "tinyint", "is_hispanic": "boolean"},
        "pums_settings": {"min_records": "integer", "dollar_year": "smallint"},
        "tract_puma": {"geoid": "varchar", "puma": "varchar"},
        "income_years": {"year": "smallint"},
        "poverty": {"geoid": "varchar", "cell": "tinyint", "persons": "double"},
        "poverty_settings": {"min_universe": "double"},
        "income_anchors": {
            "geoid": "varchar",
            "measure": "varchar",
            "anchor": "double",
            "margin": "double",
            "bound": "tinyint",
            "is_on_study_area": "boolean",
        },
    },
    prepare=prepare,
)
