"""The 2020 census's new race coding is no trend. In these synthetic places, it is the only thing that changes."""

import pandas as pd
import pytest
from harness import build, population_table, write_study

import cohortcast

MEASURED, UNMEASURED = "90001000100", "90003000100"


def counted(geoid, year, sex, race, age):
    return 1000 * {"white": 0.8, "other": 0.2}[race] + (year == 2020) * {"white": -50, "other": 50}[race]


PEOPLE = population_table([MEASURED, UNMEASURED], [2000, 2010, 2020], counted, ["white", "other"])
ESTIMATES = pd.DataFrame({"geoid": "90001", "year": 2020, "race": ["white", "other"], "population": [28_800, 7_200]})


def write(folder, estimates=ESTIMATES, **settings):
    return write_study(folder, {"population": PEOPLE, "estimates": estimates}, method="ccr", **settings)


def test_it_is_removed_where_estimates_measure_it_and_warned_of_elsewhere(tmp_path):
    built = build(write(tmp_path, backtest={"launch_years": [2010]}), tmp_path / "out")
    people = built.query("from fct_population where age = 50").groupby(["geoid", "year", "race"])["population"].sum()
    assert [people[MEASURED, year, "other"] for year in (2020, 2050)] == pytest.approx([500, 500], rel=0.005)
    assert people[UNMEASURED, 2050, "other"] == pytest.approx(500 * 1.125**3)
    assert "such as 90001" in built.warnings("race_coding_bridged")["message"][0]
    assert "such as 90003" in built.warnings("race_coding_changed")["message"][0]
    # A launch before the census does not know of it.
    missed = built.query("from fct_backtest_errors where method = 'ccr' and geo_level = 'tract'")
    assert missed["wrong_race_share"].tolist() == pytest.approx([5, 5])


def test_what_the_estimates_already_differed_by_in_2010_is_no_recoding(tmp_path):
    earlier = ESTIMATES.assign(year=2010, population=[30_240, 5_760])
    built = build(write(tmp_path, pd.concat([earlier, ESTIMATES])), tmp_path / "out")
    others = "select sum(population) from fct_population where (geoid, year, race, age) = (?, 2050, 'other', 50)"
    assert built.value(others, MEASURED) == pytest.approx(built.value(others, UNMEASURED), rel=0.03)


@pytest.mark.parametrize(
    ("estimates", "settings", "said"),
    [
        (ESTIMATES, {"launch_year": 2010}, "does not cross by race"),
        (pd.concat([ESTIMATES, ESTIMATES.assign(year=2023)]), {}, "estimates of 2023 are not used"),
        (ESTIMATES.assign(population=90_000), {}, "far from the estimate's"),
    ],
)
def test_estimates_that_cannot_serve_are_named(tmp_path, estimates, settings, said):
    assert said in cohortcast.check(write(tmp_path, estimates, **settings))


@pytest.mark.parametrize("estimates", [ESTIMATES.head(1), ESTIMATES.assign(year=2019), ESTIMATES.assign(geoid="90009")])
def test_estimates_without_every_race_in_2020_are_refused(tmp_path, estimates):
    with pytest.raises(cohortcast.InputError, match=r"estimates\.csv, year 2020: it has no rows for race"):
        cohortcast.check(write(tmp_path, estimates))
