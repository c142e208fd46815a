"""Link PUMS persons to their housing records, and find the year of their dollars."""

import re
from pathlib import Path

import numpy as np
import pandas as pd

from cohortcast.inputs.spec import Tables
from cohortcast.problems import InputError, Problem, refuse, some
from cohortcast.readers.context import ReadContext
from cohortcast.readers.table import labels_in, row_keys, stack

# Past this share of a state's records, gaps mean a wrong or missing file.
MOST_UNUSABLE = 0.05
SAME_SURVEY = "Give the person and housing files of the same survey and states"


def link_records(tables: Tables, states: set[str], context: ReadContext) -> int | None:
    """Keep the study's states and give both tables a household_id. Returns the dollar year, if it is known."""
    persons, homes = tables["pums_persons"], tables["pums_households"]
    if absent := sorted(states - set(labels_in(homes["state"]))):
        fault = f"no housing record is in state {some(absent)}, where the study has people"
        raise InputError(Problem(context.study.path, "inputs.pums_households", fault, "Add that state's PUMS files"))
    persons = persons[persons["state"].isin(states) | persons["state"].isna()]
    household_ids = _household_ids(persons, homes)
    homes = homes.assign(household_id=np.arange(len(homes)))

    is_linked = household_ids >= 0
    _check_gaps(persons, ~is_linked, "persons_without_housing", "person records have no housing record", context)
    persons = persons[is_linked].assign(household_id=household_ids[is_linked])
    householders = persons[persons["sporder"] == 1].set_index("household_id")
    homes = homes[homes["state"].isin(states)]
    has_householder = homes["household_id"].isin(householders.index)
    has_income = homes["income"].notna()
    occupied = (homes["weight"] > 0) & (has_income | has_householder)
    fault = "occupied housing records have no householder among the persons"
    _check_gaps(homes[occupied], ~has_householder[occupied].to_numpy(), "housing_without_persons", fault, context)
    fault = "occupied housing records have a missing-value code for HINCP"
    remedy = "Give the Census Bureau's file unchanged"
    _check_gaps(homes[occupied], ~has_income[occupied].to_numpy(), "income_missing", fault, context, remedy)
    if empty := sorted(states - set(labels_in(homes.loc[occupied, "state"]))):
        fault = f"no housing record in state {some(empty)} has a weight and an income"
        raise InputError(Problem(context.study.path, "inputs.pums_households", fault, remedy))

    homes = homes[occupied & has_householder & has_income]
    from_persons = homes["household_id"].map(householders["adjustment"])
    homes = homes.assign(adjustment=homes["adjustment"].fillna(from_persons))
    for file in labels_in(homes.loc[homes["adjustment"].isna(), "file"]):
        message = "It has no ADJINC, so incomes are as reported and not adjusted to one year's dollars."
        context.warn("income_not_adjusted", file, message)
    tables["pums_households"] = homes.assign(adjustment=homes["adjustment"].fillna(1))
    tables["pums_persons"] = persons[persons["household_id"].isin(homes["household_id"])]
    _check_poverty_ratios(tables["pums_persons"], context)
    return _dollar_year(homes, context)


def _household_ids(persons: pd.DataFrame, homes: pd.DataFrame) -> np.ndarray:
    """The position of each person's housing record, or -1."""
    key = ["state", "serialno"] if persons["state"].notna().all() else ["serialno"]
    keys, _ = row_keys(stack([homes[key], persons[key]]), key)
    home_keys = pd.Index(keys[: len(homes)])
    if not home_keys.is_unique:
        file = persons.loc[persons["state"].isna(), "file"].iloc[0]
        raise InputError(Problem(file, "", "serial numbers repeat across states", "Keep the column ST or STATE"))
    return home_keys.get_indexer(pd.Index(keys[len(homes) :]))


def _check_gaps(
    records: pd.DataFrame, bad: np.ndarray, code: str, fault: str, context: ReadContext, remedy: str = SAME_SURVEY
) -> None:
    """Refuse a state with many bad records, and record the leaving out of a few."""
    if not bad.any():
        return
    problems = []
    for (file, _), group in records.assign(bad=bad).groupby(["file", "state"], observed=True, dropna=False):
        if examples := group.loc[group["bad"], "serialno"].tolist():
            said = f"{len(examples):,} of {len(group):,} {fault}, such as SERIALNO {examples[0]}"
            if len(examples) > MOST_UNUSABLE * len(group):
                problems.append(Problem(str(file), "", said, remedy))
            else:
                context.warn(f"pums_{code}", str(file), f"{said}. They are left out.")
    refuse(problems)


def _check_poverty_ratios(persons: pd.DataFrame, context: ReadContext) -> None:
    """In households, the survey leaves poverty undetermined only for unrelated children under 15."""
    if persons["poverty_ratio"].isna().all():
        if not context.study.names("poverty"):
            message = "There is no POVPIP column and no B17001 table, so fct_poverty is empty."
            context.warn("poverty_not_available", "pums_persons", message)
        return
    adults = persons[persons["agep"] >= 15]
    fault = "records of adults in households have no POVPIP"
    remedy = "Keep the column in every person file"
    _check_gaps(adults, adults["poverty_ratio"].isna().to_numpy(), "poverty_missing", fault, context, remedy)


def _dollar_year(homes: pd.DataFrame, context: ReadContext) -> int | None:
    """The survey's last year, to which ADJINC brings every record."""
    stated = context.study.income.dollar_year
    years = {
        year: str(file)
        for (file, _), serials in homes.groupby(["file", "state"], observed=True)["serialno"]
        if (year := _last_year(serials) or (None if stated else _year_in_name(str(file))))
    }
    if len(years) > 1:
        (first, first_file), (second, file) = list(years.items())[:2]
        fault = f"it is in {second} dollars, but {first_file} is in {first} dollars"
        raise InputError(Problem(file, "", fault, "Give the files of one survey"))
    found = next(iter(years), None)
    if stated and found and stated != found:
        fault = f"{years[found]} is in {found} dollars, and incomes are not converted to {stated}"
        raise InputError(Problem(context.study.path, "income.dollar_year", fault, "Remove the setting"))
    if not (stated or found):
        message = "Neither the serial numbers nor the files' names give the survey's year. Set income.dollar_year."
        context.warn("dollar_year_unknown", "pums_households", message)
    return stated or found


def _last_year(serials: pd.Series) -> int | None:
    """Serial numbers begin with their year in five-year files, and in all files from 2018."""
    years = serials[serials.str.match(r"20\d\d(?:HU|GQ|\d{9}$)")].str[:4]
    return int(years.max()) if len(years) else None


def _year_in_name(file: str) -> int | None:
    """The year in a name such as ss15hde.csv or pums_2015_h.csv."""
    name = Path(file).name
    if match := re.search(r"(?i)(?<![a-z])ss(\d\d)h[a-z]{2}", name):
        return 2000 + int(match[1])
    return max(map(int, re.findall(r"(?<!\d)20[0-4]\d(?!\d)", name)), default=None)
