"""The inputs of the cohort projection."""

from collections.abc import Callable
from functools import partial

import pandas as pd

from cohortcast.geography import OWN_LEVEL, county_of, level_of
from cohortcast.inputs import county_codes
from cohortcast.inputs.people import read_cells
from cohortcast.inputs.population.controls import fit_controls
from cohortcast.inputs.population.county_quarters import add_county_totals, read_group_quarters
from cohortcast.inputs.population.estimates import fit_estimates
from cohortcast.inputs.population.history import check_history, years_to_launch
from cohortcast.inputs.population.observed import read_observed
from cohortcast.inputs.population.quarters_size import refuse_everyone_in_quarters
from cohortcast.inputs.population.selection import partial_states, unpublished_areas
from cohortcast.inputs.population.side_tables import fit_side_table
from cohortcast.inputs.population.totals import check_study_of_totals, has_ages, read_history
from cohortcast.inputs.population.vintages import apply_crosswalk
from cohortcast.inputs.spec import CELLS, PLACE, Subject, Tables, require_population
from cohortcast.problems import InputError, Problem
from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats.nhgis.crosswalk import read_crosswalk
from cohortcast.readers.formats.people import layouts
from cohortcast.readers.table import labels_in, read_each

FITTERS: dict[str, Callable] = {
    "group_quarters": partial(fit_side_table, "group_quarters"),
    "household_population": partial(fit_side_table, "household_population"),
    "observed_totals": partial(fit_side_table, "observed_totals"),
    "controls": fit_controls,
    "estimates": fit_estimates,
}


def prepare(tables: Tables, context: ReadContext) -> None:
    """Check the population's history, and fit the other inputs to its areas and races."""
    study = context.study
    if not study.names("population"):
        require_population(study, *(f"inputs.{name}" for name in (*FITTERS, "crosswalk") if study.names(name)))
        return
    if "group_quarters" in tables and tables["group_quarters"].empty:
        del tables["group_quarters"]
    if not has_ages(tables["population"]):
        check_study_of_totals(tables, context)
    if context.own_areas:
        _check_own_areas(tables, context)
    if "crosswalk" in tables:
        apply_crosswalk(tables, context)
    years = years_to_launch(tables["population"], context)
    tables["population"] = county_codes.with_steady_codes(tables["population"], years, context)
    history = check_history(tables["population"], context)
    tables["unpublished_areas"] = unpublished_areas(history.areas, context)
    tables["partial_states"] = partial_states(history.areas)
    if context.own_areas:
        geoids = history.areas.people.index
        tables["own_areas"] = pd.DataFrame({"geoid": geoids, "county": county_of(geoids)})
    codes = county_codes.codes_towards(history.areas.places("county"), context)

    if "population" in context.set_aside:
        tables["superseded_population"] = _as_population(context.set_aside.pop("population"), codes)

    def fit(name: str) -> pd.DataFrame:
        return FITTERS[name](county_codes.recoded(tables[name], codes, name, context), history, context)

    names = [name for name in FITTERS if name in tables]
    tables.update(zip(names, read_each(names, fit), strict=True))
    if "group_quarters" in context.set_aside:
        add_county_totals(tables, history, context)
    if "group_quarters" in tables:
        refuse_everyone_in_quarters(tables["group_quarters"], tables["population"], history, context)


def _check_own_areas(tables: Tables, context: ReadContext) -> None:
    study = context.study
    if "crosswalk" in tables:
        remedy = "Remove it, and give every year on the same boundaries"
        raise InputError(
            Problem(study.path, "inputs.crosswalk", "it cannot move people between your own areas", remedy)
        )
    if OWN_LEVEL not in map(level_of, labels_in(tables["population"]["geoid"])):
        fault = (
            f"it lists areas of your own, such as {next(iter(context.own_areas))}, and the population has none of them"
        )
        remedy = "Give the population by those areas, or remove the column county"
        raise InputError(Problem(context.files_of("areas"), "", fault, remedy))


def _as_population(cells: pd.DataFrame, codes: dict[str, str]) -> pd.DataFrame:
    """Cells that were set aside, with the population's county codes and types."""
    cells = layouts.merged(cells, "geoid", lambda geoid: county_codes.recode(geoid, codes))
    return cells.assign(race=cells["race"].astype(object).fillna(layouts.ALL_RACES), age=cells["age"].astype("int8"))


SUBJECT = Subject(
    readers={
        "population": read_history,
        "group_quarters": read_group_quarters,
        "household_population": partial(read_cells, layout=layouts.HOUSEHOLD_POPULATION, selected=True),
        "controls": partial(read_cells, layout=layouts.CONTROLS),
        "observed_totals": read_observed,
        "estimates": partial(read_cells, layout=layouts.ESTIMATES, selected=True),
        "crosswalk": read_crosswalk,
    },
    columns={
        "population": CELLS,
        "own_areas": {"geoid": "varchar", "county": "varchar"},
        "unpublished_areas": {"geoid": "varchar"},
        "partial_states": {"geoid": "varchar", "counties_held": "smallint", "counties": "smallint"},
        "superseded_population": CELLS,
        "group_quarters": CELLS,
        "superseded_group_quarters": {**PLACE, "population": "double"},
        "household_population": CELLS,
        "controls": {"scenario": "varchar", **CELLS},
        "observed_totals": CELLS,
        "estimates": {**PLACE, "race": "varchar", "population": "double"},
        "crosswalk": {
            "source_year": "smallint",
            "target_year": "smallint",
            "source_geoid": "varchar",
            "target_geoid": "varchar",
            "weight": "double",
        },
    },
    prepare=prepare,
)
