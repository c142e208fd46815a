"""Laws that hold for any input, on a synthetic state of censuses with a campus in it."""

import numpy as np
import pandas as pd
import pytest
from harness import AGES, build, population_table, write_study
from hypothesis import given
from hypothesis import strategies as st

from cohortcast.methods.leslie import mid_decade

pytestmark = pytest.mark.xdist_group("laws")

TRACTS = [f"{county}{tract:04}00" for county in ("90001", "90003") for tract in (1, 2, 3)]
CAMPUS, PRISON, YEARS, RACES = TRACTS[0], TRACTS[4], [1990, 2000, 2010], ["a", "b"]
KEY = ["geoid", "year", "sex", "race", "age"]
# Each reverses the order of what it names, and so of the rows and arrays.
OTHER_GEOIDS = dict(zip(TRACTS, reversed(TRACTS), strict=True))
OTHER_RACES = {"a": "z's", "b": "Y"}


def pyramid(geoid, age):
    students = 12 * (age == 20) + 4 * (age == 15) if geoid == CAMPUS else 0
    return (60 + 20 * int(geoid[-3]) - age / 2) * (1 + students) * (1 + (age < 10) * (geoid < "90003") / 2)


def study_of(folder, method, tables):
    return build(write_study(folder, tables, method=method, horizon_year=2060), folder / "out")


def cells(built, column="population"):
    return built.query("from fct_population").set_index(KEY)[column].sort_index()


@pytest.mark.parametrize("method", ["blend", "ensemble"])
def test_names_order_group_quarters_and_other_states_change_no_household(tmp_path, method):
    random = np.random.default_rng(1)
    people = population_table(
        TRACTS, YEARS, lambda geoid, year, _, race, age: pyramid(geoid, age) * random.uniform(0.7, 1.3), RACES
    )
    land = pd.DataFrame({"geoid": TRACTS, "land_km2": [1, 9, 40, 3, 70, 20], "latitude": 30, "longitude": -90})
    land["latitude"] += np.arange(6) ** 2 / 100
    plain = cells(study_of(tmp_path / "plain", method, {"population": people, "areas": land}))

    prisoners = people.query("geoid == @PRISON and sex == 'male' and 20 <= age < 60")
    prisoners = prisoners.assign(population=(prisoners["year"] - 1980) * 10)
    everyone = pd.concat([people, prisoners]).groupby(KEY, as_index=False).sum()
    next_door = {geoid: "91" + geoid[2:] for geoid in TRACTS}
    booming = people.replace(next_door).assign(population=lambda rows: rows["population"] * (rows["year"] - 1980))
    tables = {
        "population": pd.concat([everyone, booming]),
        "group_quarters": prisoners,
        "areas": pd.concat([land, land.replace(next_door)]),
    }
    disguised = {
        name: table.replace(OTHER_GEOIDS | OTHER_RACES).sample(frac=1, random_state=1) for name, table in tables.items()
    }
    found = cells(study_of(tmp_path / "disguised", method, disguised), "household_population")
    found = found.rename(index={new: old for old, new in (OTHER_GEOIDS | OTHER_RACES).items()}).sort_index()
    # The ensemble's IPF stops at a tolerance.
    pd.testing.assert_series_equal(found.loc[TRACTS], plain, rtol=1e-5, check_names=False)


@pytest.mark.parametrize("method", ["ccr", "blend", "ensemble"])
def test_a_state_that_is_the_same_in_every_census_has_no_zigzag(tmp_path, method):
    people = population_table(TRACTS, YEARS, lambda geoid, year, sex, race, age: 10 * pyramid(geoid, age))
    built = study_of(tmp_path, method, {"population": people})
    years = cells(built).groupby(["geoid", "age", "year"]).sum().unstack("year")
    middles = years.columns[1::2]
    gaps = years[middles] / ((years[middles - 5].to_numpy() + years[middles + 5].to_numpy()) / 2) - 1
    assert gaps.mean(axis="columns").abs().max() < 0.02
    assert years.sum().tolist() == pytest.approx([years[2010].sum()] * 11, rel=0.02)
    assert years.loc[CAMPUS, 20].min() > 0.85 * years.loc[(CAMPUS, 20), 2010]
    assert built.query("from fct_plausibility_findings").empty
    # Each place goes on having its own number of children, which differ from county to county and around the campus.
    assert years.xs(0, level="age")[2020].tolist() == pytest.approx(years.xs(0, level="age")[2010].tolist(), rel=0.05)


@given(st.integers(0, 10_000))
def test_any_pyramid_that_does_not_change_is_the_same_at_mid_decade(seed):
    random = np.random.default_rng(seed)
    people = random.exponential(100, (2, len(AGES))) * (random.random((2, len(AGES))) < 0.8)
    assert mid_decade(people, people) == pytest.approx(people)
    assert mid_decade(people, 3 * people).sum() == pytest.approx(2 * people.sum())


@given(st.integers(0, 10_000), st.floats(0.01, 1000))
def test_mid_decade_has_no_unit_and_treats_the_sexes_alike(seed, scale):
    earlier, later = np.random.default_rng(seed).exponential(100, (2, 2, len(AGES)))
    assert mid_decade(scale * earlier[::-1], scale * later[::-1])[::-1] == pytest.approx(
        scale * mid_decade(earlier, later)
    )


def test_a_prison_has_no_children_at_mid_decade():
    earlier = np.zeros((2, len(AGES)))
    earlier[1, 3:9] = [500, 850, 300, 270, 220, 210]
    assert mid_decade(earlier, 0.95 * earlier + 0.1)[:, :3].sum() < 2
