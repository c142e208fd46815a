"""Telling group quarters from a table that counts everyone, such as one by race, whatever its format."""

import pandas as pd

from cohortcast.geography import county_of, level_of, parent_of
from cohortcast.inputs.population.history import History
from cohortcast.inputs.population.totals import has_ages
from cohortcast.problems import InputError, Problem, some
from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats.people.layouts import summed

KEY = ["geoid", "year"]
CHILD_AGES = 15
# Stands in for the children of a population that has no ages.
LOW_CHILD_SHARE = 0.06
# Fewer people may really all live in one institution.
FEW_PEOPLE = 1000
SAME_COUNT_SLACK = 0.05


def refuse_everyone_in_quarters(
    quarters: pd.DataFrame, population: pd.DataFrame, history: History, context: ReadContext
) -> None:
    """Refuse group quarters so large that the children, who live in households, would have too few adults."""
    everyone, given = summed(population, KEY), summed(quarters, KEY)
    for year in sorted(set(given.loc[given["year"] <= history.launch_year, "year"])):
        nearest = min(history.years, key=lambda each: abs(each - year))
        level = level_of(given.loc[given["year"] == year, "geoid"].iloc[0])
        places = pd.DataFrame({"people": _by_place(everyone, nearest, level), "given": _by_place(given, year, level)})
        counties = places.assign(held=places.fillna(0).min(axis="columns")).groupby(county_of(places.index)).sum()
        if (counties["held"] <= counties["people"] / 2).all():
            continue
        if has_ages(population):
            children = population[(population["year"] == nearest) & (population["age"] < CHILD_AGES)]
            counties["children"] = _by_place(summed(children, KEY), nearest, "county")
        else:
            counties["children"] = LOW_CHILD_SHARE * counties["people"]
        # One county's excess is capped and warned of later, unless it is the county's very population.
        if not _has_too_few_adults(counties.sum().to_frame().T).all():
            counties = counties[(counties["given"] / counties["people"] - 1).abs() <= SAME_COUNT_SLACK]
        if len(wrong := counties[_has_too_few_adults(counties)]):
            share = wrong["held"].sum() / wrong["people"].sum()
            fault = f"it puts {share:.0%} of the people of county {some(wrong.index.tolist())} in group quarters"
            remedy = (
                "Give a table of group quarters alone: P42 of 2010, P18 of the 2020 DHC, or P5 of the 2020 "
                "redistricting file. P5 of the DHC counts everyone, by race"
            )
            raise InputError(Problem(context.files_of("group_quarters"), f"year {year}", fault, remedy))


def _by_place(totals: pd.DataFrame, year: int, level: str) -> pd.Series:
    rows = totals[totals["year"] == year]
    return rows["population"].groupby(parent_of(rows["geoid"].astype(str), level)).sum()


def _has_too_few_adults(counts: pd.DataFrame) -> pd.Series:
    in_households = counts["people"] - counts["held"]
    is_most = (counts["people"] >= FEW_PEOPLE) & (counts["held"] > in_households)
    return is_most & (counts["children"] > in_households / 2) & (counts["children"] > counts["people"] / 20)
