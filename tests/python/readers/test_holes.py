"""An absent sex or age is refused where it is not credible, and is zero where it is. All tables are synthetic."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from readers.made_up_tables import COUNTIES, TRACTS, as_controls, table
from readers.synthetic_files import AGES, refusal

SCOPES = ["year == 2020", "geoid == geoid.max()", "race == 'Black'"]


def read_as(read, name, cells, whole):
    if name == "population":
        return read.study(population=cells)
    return read.study(population=whole, **{name: as_controls(cells) if name == "controls" else cells})


@given(
    group=st.sampled_from([f"age == {age}" for age in AGES] + ["sex == 'male'", "sex == 'female'", "age >= 75"]),
    scopes=st.lists(st.sampled_from(SCOPES), unique=True),
    geoids=st.sampled_from([COUNTIES, TRACTS]),
    name=st.sampled_from(["population", "household_population", "observed_totals", "controls"]),
    seed=st.integers(0, 99),
)
def test_deleting_a_large_age_group_or_a_sex_is_refused(read, group, scopes, geoids, name, seed):
    cells = table(COUNTIES if name == "controls" else geoids, seed=seed)
    cut = cells.query(f"not ({' and '.join([group, *scopes])})", engine="python")
    assert "no rows for" in refusal(read_as, read, name, cut, cells)


@pytest.mark.parametrize(
    ("hole", "fault"),
    [
        ("age == 40 and year == 2020", "22001 has no rows for age 40 in 2020"),
        ("age == 40 and sex == 'male' and geoid == '22005'", "22005 has no rows for age 40 among males in 2010, 2020"),
        ("sex == 'male' and geoid == '22003'", "22003 has no rows for sex male"),
        ("age < 20 and geoid == '22003'", "22003 has no rows for age 0"),
        ("race == 'Black' and geoid == '22003' and year == 2010", "22003 has no rows for race Black in 2010"),
    ],
)
def test_a_hole_is_named_and_rows_of_zero_are_accepted(read, hole, fault):
    cells = table()
    assert fault in refusal(read.study, population=cells.query(f"not ({hole})"))
    cells.loc[cells.eval(hole), "population"] = 0
    assert read.study(population=cells)["population"]["population"].sum() == cells["population"].sum()


@pytest.mark.parametrize("name", ["population", "household_population", "controls"])
@pytest.mark.parametrize("oldest", [75, 80, "75+", "80 and over"])
def test_ages_that_end_early_must_be_split_and_never_padded(read, name, oldest):
    last = int(str(oldest)[:2])
    message = refusal(read_as, read, name, table().query("age <= @last").replace({"age": {last: oldest}}), table())
    assert "split the oldest group" in message.lower()
    assert "row of 0" not in message


@pytest.mark.parametrize(
    "kept",
    [
        "sex == 'male' and 20 <= age <= 60",
        "sex == 'female' and age >= 15",
        "15 <= age <= 25",
        "age >= 55",
        "age in [15, 20, 75, 80, 85]",
        "age <= 45",
    ],
    ids=["prison", "women's prison", "campus", "retirement town", "campus and nursing home", "army base"],
)
def test_an_institution_lacks_whole_groups(read, kept):
    cells = table(TRACTS).query(f"geoid != @TRACTS[0] or ({kept})")
    assert read.study(population=cells)["population"]["population"].sum() == cells["population"].sum()
    assert not read.warnings


def test_a_survey_may_leave_out_its_zeros(read):
    cells = table([f"22001{tract:06}" for tract in range(100, 200)], low=40)
    draws = np.random.default_rng(1)
    cells["population"] = draws.negative_binomial(1, 1 / 40, len(cells))
    sparse = cells.query("population > 0")
    assert read.one(sparse)["population"].sum() == cells["population"].sum()
    assert "age 40 in 2020" in refusal(read.one, sparse.query("not (age == 40 and year == 2020)"))


def test_a_small_hole_is_warned_of(read):
    read.one(table(races=None, low=20).query("not (age == 40 and geoid == '22003')"))
    assert "22003 has no rows for age 40" in read.warnings["cells_absent"]


def test_a_single_year_of_age_cannot_go_missing_within_its_group(read):
    groups = table(races=None)
    singles = pd.concat([groups.assign(age=groups["age"] + year) for year in range(5)])
    assert read.one(singles)["population"].sum() == singles["population"].sum()
    assert "no rows for age 42 in 2020" in refusal(read.one, singles.query("not (age == 42 and year == 2020)"))


def test_a_control_must_have_each_large_race_of_its_county(read):
    controls = as_controls(table().query("not (race == 'Black' and geoid == '22003')"))
    assert "22003 has no rows for race Black" in refusal(read.study, population=table(), controls=controls)


def test_holes_in_controls_outside_the_study_do_not_matter(read):
    controls = as_controls(table().query("not (age == 40 and geoid == '22005')"))
    assert set(read.study(population=table(COUNTIES[:2]), controls=controls)["controls"]["geoid"]) == set(COUNTIES[:2])


def test_broad_bands_by_their_lower_bounds_are_refused(read):
    bands = table().query("age <= 10").replace({"age": {5: 18, 10: 65}})
    assert "broad bands" in refusal(read.one, bands, "group_quarters")
