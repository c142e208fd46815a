"""Checks that a population's history can be projected. Years after the launch play no part."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd

from cohortcast.geography import OWN_LEVEL, county_of, is_finer, level_name, level_of
from cohortcast.inputs.areas import Areas
from cohortcast.problems import InputError, Problem, refuse, some
from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats.people.labels import SPLIT_EACH_GROUP, SPLIT_THE_OPEN_GROUP
from cohortcast.readers.formats.people.layouts import AGE_GROUPS, ALL_RACES
from cohortcast.readers.formats.seer import is_pseudo_county
from cohortcast.readers.table import labels_in

SPACINGS = (1, 5, 10)
LEAST_ANNUAL_YEARS = 6
# A sex or race this large in one year cannot be wholly absent from another.
LARGE_SHARE = 0.05
# Among fewer people, a sex or the oldest ages may really be empty. Among more, rows are missing from the file.
TOO_MANY_TO_LACK_A_GROUP = 1000


@dataclass(frozen=True)
class History:
    """What the other inputs are checked against."""

    years: list[int]
    races: list[str]
    ages: list[int]
    areas: Areas
    cells: pd.DataFrame

    @property
    def launch_year(self) -> int:
        """The last year that the projection sees."""
        return self.years[-1]


def by_year(cells: pd.DataFrame, name: str, years: list[int]) -> pd.DataFrame:
    """People by a column's labels and these years; NaN where there is no row."""
    cells = cells[cells[name].notna()] if cells[name].hasnans else cells
    column = cells[name].astype("category")
    labels = column.cat.categories
    position = np.full(2**15, len(years), np.int16)
    position[years] = np.arange(len(years))
    keys = column.cat.codes.to_numpy().astype(np.int32) * (len(years) + 1) + position[cells["year"].to_numpy()]
    people, present = np.zeros(len(labels) * (len(years) + 1)), np.zeros(len(labels) * (len(years) + 1), bool)
    np.add.at(people, keys, cells["population"].to_numpy())
    present[keys] = True
    table = np.where(present, people, np.nan).reshape(-1, len(years) + 1)[:, :-1]
    return pd.DataFrame(table, index=labels, columns=years).dropna(how="all")


def check_history(population: pd.DataFrame, context: ReadContext) -> History:
    """The history up to the launch year, or an InputError with everything that is wrong with it."""
    file = context.files_of("population")
    years = years_to_launch(population, context)
    areas = by_year(population, "geoid", years)
    sexes, races, ages = (by_year(population, name, years) for name in ("sex", "race", "age"))
    problems = [
        *_year_problems(years, file),
        *(_level_problems(labels_in(population["geoid"]), file) or _missing_areas(areas, file)),
        *_missing_labels("sex", sexes, file),
        *_missing_labels("race", races, file),
        *_missing_ages(ages, file),
    ]
    if not areas[years[-1]].sum():
        problems.append(Problem(file, f"year {years[-1]}", "nobody lives in any area", "Check the counts"))
    refuse(problems)
    if len(sexes) == 1:
        context.warn("sex_absent", file, f"Every row is {sexes.index[0]}; the other sex starts at zero.")
    if len(ages) and (absent := [age for age in AGE_GROUPS if age not in ages.index]):
        message = f"No row has age {some(absent)}; those groups start at zero."
        if (last := ages.index[-1]) < AGE_GROUPS[-1]:
            message += f" If {last} means {last} and over: {SPLIT_THE_OPEN_GROUP.lower()}."
        context.warn("age_groups_absent", file, message)
    if len(later := pd.Index(labels_in(population["geoid"])).difference(areas.index)):
        message = f"Years after the launch have other areas ({some(later.tolist())}), so scores may mix vintages."
        context.warn("later_areas_differ", file, message)
    return History(years, list(races.index), list(ages.index), Areas(areas[years[-1]]), population)


def years_to_launch(population: pd.DataFrame, context: ReadContext) -> list[int]:
    """The population's years up to the study's launch year, which must be one of them."""
    years, study = sorted(population["year"].unique().tolist()), context.study
    launch = years[-1] if study.launch_year is None else study.launch_year
    if launch not in years:
        fault = f"the population has no data for {launch}"
        raise InputError(Problem(study.path, "launch_year", fault, f"Choose one of {some(years[::-1], 8)}"))
    return [year for year in years if year <= launch]


def _year_problems(years: list[int], file: str) -> list[Problem]:
    gaps = set(np.diff(years).tolist())
    remedy = "Give years that are evenly 1, 5 or 10 apart, up to the launch year"
    if not gaps:
        fault = f"there is only one year, {years[0]}, up to the launch, and cohort change needs at least two years"
        remedy = "Add an earlier year, 5 or 10 years before"
    elif len(gaps) > 1:
        odd = next(index for index, gap in enumerate(np.diff(years)) if gap != min(gaps))
        fault = f"the years are unevenly spaced: {years[odd + 1]} follows {years[odd]} in {some(years, 12)}"
    elif (gap := gaps.pop()) not in SPACINGS:
        fault = f"the years are {gap} apart"
    elif gap == 1 and len(years) < LEAST_ANNUAL_YEARS:
        fault = f"annual history needs at least {LEAST_ANNUAL_YEARS} years, and there are {len(years)}"
        remedy = f"Add the years back to {years[-1] - 5}"
    else:
        return []
    return [Problem(file, "column year", fault, remedy)]


def _level_problems(geoids: list[str], file: str) -> list[Problem]:
    examples = {level_of(geoid): geoid for geoid in reversed(geoids)}
    if len(examples) == 1:
        return []
    levels = " and ".join(f"{level_name(geoid)} ({geoid})" for geoid in examples.values())
    remedy = "Give every place at one level. A larger place's rows are left out only if its parts add up to them"
    return [Problem(file, "column geoid", f"it mixes levels: {levels}", remedy)]


def _missing_areas(areas: pd.DataFrame, file: str) -> list[Problem]:
    missing = areas.isna()
    years = list(areas.columns)
    for earlier, later in pairwise(years):
        gone = areas.index[~missing[earlier] & missing[later]].tolist()
        new = areas.index[missing[earlier] & ~missing[later]].tolist()
        if any(geoid.startswith("090") for geoid in gone) and any(geoid.startswith("091") for geoid in new):
            fault = f"{earlier} has Connecticut's counties and {later} its planning regions, which do not match"
            remedy = f"Set launch_year to {earlier}, or leave Connecticut out with reading.areas"
            return [Problem(file, "column geoid", fault, remedy)]
        if (
            gone
            and new
            and is_finer(level_of(new[0]), OWN_LEVEL)
            and set(map(county_of, gone)) & set(map(county_of, new))
        ):
            fault = (
                f"{earlier} and {later} look like different census vintages of {level_name(new[0])}s: "
                f"{some(gone, 3)} are missing from {later}, and {some(new, 3)} are missing from {earlier}"
            )
            remedy = "Name an NHGIS crosswalk between them as inputs.crosswalk, or give every year on one vintage"
            return [Problem(file, "column geoid", fault, remedy)]
    remedy = "Add its rows, or leave it out of every year. Only if nobody lived there, give one row with population 0"
    if any(is_pseudo_county(geoid) for geoid in areas.index[missing.any(axis="columns")].tolist()):
        remedy = "SEER's codes xx9xx join counties in early years; start after those with reading.first_year"
    return [
        Problem(file, f"year {year}", f"area {some(areas.index[missing[year]].tolist())} is missing", remedy)
        for year in years
        if missing[year].any()
    ][:5]


def _missing_labels(name: str, people: pd.DataFrame, file: str) -> list[Problem]:
    if name == "sex" and len(people) == 1 and people.sum().max() >= TOO_MANY_TO_LACK_A_GROUP:
        remedy = "Add the other sex's rows. Only if nobody is of that sex, give a row of 0 in each year"
        return [Problem(file, "column sex", f"every row is {people.index[0]}", remedy)]
    is_large = (people / people.sum()).max(axis="columns") >= LARGE_SHARE
    problems = []
    for label, row in people[is_large].iterrows():
        if years := row.index[row.isna()].tolist():
            fault = f"{name} {label!r} has no rows in {some(years)}"
            if name == "race" and label == ALL_RACES:
                fault = f"{some(years)} are by race and other years are not"
            remedy = f"Give the same {name} labels in every year. Only if nobody has one, give it a row of 0"
            problems.append(Problem(file, f"column {name}", fault, remedy))
    return problems[:5]


def _missing_ages(people: pd.DataFrame, file: str) -> list[Problem]:
    for year in people if len(people) else []:
        ages = people.index[people[year].notna()].tolist()
        if ages == list(range(0, 90, 10)):
            fault = f"the ages of {year} are ten-year groups"
            remedy = SPLIT_EACH_GROUP
        elif people[year].sum() < TOO_MANY_TO_LACK_A_GROUP:
            continue
        elif 60 <= ages[-1] < 85 and ages == list(range(0, ages[-1] + 5, 5)):
            fault = f"the ages of {year} stop at {ages[-1]}, which looks like {ages[-1]} and over"
            remedy = SPLIT_THE_OPEN_GROUP
        else:
            continue
        return [Problem(file, "column age", fault, remedy)]
    return []
