"""A population of totals alone: telling it from one whose ages were not recognised, and refusing what needs ages."""

from pathlib import Path

import pandas as pd

from cohortcast.inputs.people import has_rows, published_format, read_cells
from cohortcast.inputs.spec import Tables
from cohortcast.problems import InputError, Problem, refuse, some
from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats.people import layouts
from cohortcast.readers.formats.tidy.headings import Headings
from cohortcast.readers.formats.tidy.totals import doubt_of_totals, other_columns, totals_headings
from cohortcast.readers.table import constant, open_file

GIVE_AGES = "give a population by sex and age"
# Each input that cannot be used with totals, and why.
NEED_AGES = {
    "components": "births and deaths are projected by age",
    "household_population": "a household table is by sex and age",
    "pums_persons": "income is projected by sex and age",
    "poverty": "poverty is projected by sex and age",
    "hazard": "who leaves a hazard depends on age",
}


def read_history(paths: list[Path], context: ReadContext) -> pd.DataFrame:
    """The population's cells. Totals alone are one cell, with no sex and no age."""
    warnings, files = len(context.warnings), len(context.files)
    try:
        return read_cells(paths, context, layouts.POPULATION, selected=True)
    except InputError:
        found = {path: _tables_of_totals(path, context) for path in paths}
        if not (totals := [path for path in paths if found[path]]):
            raise
    tables = [each for path in totals for each in found[path]]
    refuse([doubt for each in tables if (doubt := doubt_of_totals(each))])
    del context.warnings[warnings:], context.files[files:]
    if others := [str(path) for path in paths if path not in totals]:
        fault = f"there is no column sex or age, and {some(others, 3)} is not a table of totals alone"
        remedy = "Give sex and age in every file or in none; later totals to score against go in inputs.observed_totals"
        refuse([Problem(path, "", fault, remedy) for path in totals])
    cells = read_cells(paths, context, layouts.TOTALS, selected=True)
    if ignored := sorted({name for each in tables for name in other_columns(each)}):
        message = f"Its people were read as totals, and {some(ignored, 10)} as not dividing them."
        context.warn("columns_skipped", context.files_of("population"), message)
    # DuckDB cannot scan a categorical that has no categories.
    cells["sex"] = constant(None, len(cells)).add_categories(["female"])
    cells["race"] = constant(layouts.ALL_RACES, len(cells))
    cells["age"] = pd.Series(pd.NA, cells.index, dtype="Int8")
    return cells


def _tables_of_totals(path: Path, context: ReadContext) -> list[Headings]:
    """A file's tables if all are of totals alone. A publisher's without ages was cut short, or is the wrong one."""
    try:
        sheets = open_file(path, context)
        found = [totals_headings(sheet) for sheet in sheets]
        if not any(found) or any(published_format(sheet, layouts.POPULATION, sheets) for sheet in sheets):
            return []
    except InputError:
        # Reading it by age has met the same fault, and that refusal is the one raised.
        return []
    is_summary = any(has_rows(sheet) for sheet, headings in zip(sheets, found, strict=True) if not headings)
    return [] if is_summary else [headings for headings in found if headings]


def has_ages(population: pd.DataFrame) -> bool:
    """False for a population of totals alone."""
    return bool(population["age"].iloc[:1].notna().all())


def check_study_of_totals(tables: Tables, context: ReadContext) -> None:
    """Refuse whatever needs ages, and say that the study has none."""
    study, file = context.study, context.files_of("population")
    lacks = f"{file} has totals alone, with no sex or age"
    problems = []
    if study.method != "ensemble":
        default = "" if "method" in study.model_fields_set else ", the default,"
        fault = f"{study.method}{default} projects cohorts, and {lacks}"
        problems.append(Problem(study.path, "method", fault, f"Set method to ensemble, or {GIVE_AGES}"))
    needs = {"variants": "variants change births, deaths and migration by age"} if study.variants else {}
    needs |= {f"inputs.{name}": reason for name, reason in NEED_AGES.items() if study.names(name)}
    if isinstance(study.reading.races, dict):
        needs["reading.races"] = "races are projected by sex and age"
    problems += [
        Problem(study.path, key, f"{reason}, and {lacks}", f"Remove it, or {GIVE_AGES}")
        for key, reason in needs.items()
    ]
    for name in ("controls", "group_quarters"):
        if name in tables and (given := [each for each in ("sex", "age") if tables[name][each].notna().any()]):
            fault = f"it is by {' and '.join(given)}, and {lacks}"
            problems.append(Problem(context.files_of(name), "", fault, f"Add its rows up to totals, or {GIVE_AGES}"))
    refuse(problems)
    message = (
        "The population has totals alone, with no sex or age. Only totals are projected, along their damped trend, "
        "and the tables by age are empty."
    )
    context.warn("totals_only", "population", message)
