"""A study that never changes by itself, so that every adjustment's effect can be worked out by hand."""

import pandas as pd
from harness import AGES, SEXES, population_table, write_study

# Tracts of 3,600 people, but for the third's 7,200. The fourth also has a prison, and the last is a whole county.
GROWING, FULL, LARGE, PRISON, NEIGHBOUR, ALONE = TRACTS = (
    *(f"01001000{number}00" for number in (1, 2, 3)),
    *("01003000100", "01003000200", "01005000100"),
)
PRISONERS = 300
ADJUSTMENTS = [
    (None, GROWING, 2020, "add", 600),
    (None, FULL, 2030, "at_most", 3000),
    (None, PRISON, 2022, "group_quarters", 0),
    ("uncontrolled", NEIGHBOUR, 2025, "group_quarters", 150),
    ("UNCONTROLLED", ALONE, 2017, "add", 100),
]


def _people(geoid, year, sex, race, age):
    return (200 if geoid == LARGE else 100) + PRISONERS * ((geoid, sex, age) == (PRISON, "male", 30))


def write_planned_study(folder, adjustments=ADJUSTMENTS, **settings):
    population = population_table(TRACTS, [2005, 2010], _people)
    launch = population[population["year"] == 2010]
    by_age = launch.groupby([launch["geoid"].str[:5], "sex", "age"], as_index=False)["population"].sum()
    totals = by_age.groupby("geoid", as_index=False)["population"].sum()
    controls = pd.concat([totals.assign(scenario="totals"), by_age.assign(scenario="by_age")]).assign(year=2015)
    quarters = [(PRISON, 2010, sex, age, PRISONERS * ((sex, age) == ("male", 30))) for sex in SEXES for age in AGES]
    tables = {
        "population": population,
        "group_quarters": pd.DataFrame(quarters, columns=["geoid", "year", "sex", "age", "population"]),
        "controls": controls.astype({"age": "Int64"}),
        "adjustments": pd.DataFrame(adjustments, columns=["scenario", "geoid", "year", "kind", "population"]),
    }
    return write_study(folder, tables, **{"method": "ccr", "horizon_year": 2040, "sex_ratio_at_birth": 1} | settings)
