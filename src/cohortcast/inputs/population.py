"""The inputs of the cohort projection."""

from collections.abc import Callable
from functools import partial

from cohortcast.inputs.population_controls import fit_controls
from cohortcast.inputs.population_history import History, check_history
from cohortcast.inputs.population_side_tables import fit_side_table
from cohortcast.inputs.spec import ReadContext, Subject, Tables
from cohortcast.problems import InputError, Problem
from cohortcast.readers import layouts
from cohortcast.readers.population import read_cells, read_population, read_totals
from cohortcast.readers.table import read_each

PLACE = {"geoid": "varchar", "year": "smallint"}
CELLS = {**PLACE, "sex": "varchar", "race": "varchar", "age": "tinyint", "population": "double"}
FITTERS: dict[str, Callable] = {
    "group_quarters": partial(fit_side_table, "group_quarters"),
    "household_population": partial(fit_side_table, "household_population"),
    "observed_totals": partial(fit_side_table, "observed_totals"),
    "controls": fit_controls,
}


def prepare(tables: Tables, context: ReadContext) -> None:
    """Check the population's history, and fit the other inputs to its areas and races."""
    study = context.study
    if not study.names("population"):
        if named := [name for name in (*FITTERS, "crosswalk") if study.names(name)]:
            fault = f"{', '.join(named)} cannot be used without a population"
            raise InputError(Problem(study.path, "inputs", fault, "Add inputs.population, or remove them"))
        return
    if "population" not in tables:
        return
    history: History = check_history(tables["population"], context)
    names = [name for name in FITTERS if study.names(name) and name in tables]
    fitted = read_each(names, lambda name: FITTERS[name](tables[name], history, context))
    tables.update(zip(names, fitted, strict=True))


SUBJECT = Subject(
    readers={
        "population": read_population,
        "group_quarters": partial(read_cells, layout=layouts.GROUP_QUARTERS),
        "household_population": partial(read_cells, layout=layouts.HOUSEHOLD_POPULATION),
        "controls": partial(read_cells, layout=layouts.CONTROLS),
        "observed_totals": read_totals,
    },
    columns={
        "population": CELLS,
        "group_quarters": CELLS,
        "household_population": CELLS,
        "controls": {"scenario": "varchar", **CELLS},
        "observed_totals": {**PLACE, "population": "double"},
    },
    prepare=prepare,
    parts=lambda study: {"population"} if study.names("population") else set(),
)
