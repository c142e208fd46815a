"""Every kind of control, as scenarios of one study whose uncontrolled population is level."""

import numpy as np
import pandas as pd
import pytest
from harness import AGES, SEXES, build_once, population_table, write_study

SMALL, LARGE, OTHER = "01001000100", "01001000200", "01003000100"
COUNTY, OTHER_COUNTY = "01001", "01003"


def people(geoid, year, sex, race, age):
    if race == "b" and (geoid == OTHER or age >= 50):
        return 0
    return {SMALL: 10, LARGE: 30, OTHER: 20}[geoid]


def controls():
    cells = [(sex, race, age) for sex in SEXES for race in "ab" for age in AGES]
    rows = [
        ("county", COUNTY, 2020, None, None, None, 4480),
        ("county", OTHER_COUNTY, 2020, None, None, None, 0),
        ("between", COUNTY, 2017, None, None, None, 2240 * 1.7),
        ("tiny", OTHER_COUNTY, 2020, None, None, None, 5),
        *[("state", "01", 2020, sex, None, None, count) for sex, count in zip(SEXES, (1400, 1700), strict=True)],
        *[("nation", "US", 2020, None, None, age, 170) for age in AGES],
        *[("cells", geoid, 2020, *cell, 8) for geoid in (COUNTY, OTHER_COUNTY) for cell in cells],
    ]
    table = pd.DataFrame(rows, columns=["scenario", "geoid", "year", "sex", "race", "age", "population"])
    return table.astype({"age": "Int64"})


pytestmark = pytest.mark.xdist_group("controls")


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("controls")
    files = []
    for scenario, rows in controls().groupby("scenario"):
        files.append(f"{scenario}.csv")
        rows.dropna(axis="columns").to_csv(folder / files[-1], index=False)
    tables = {
        "population": population_table([SMALL, LARGE, OTHER], [2005, 2010], people, races=["a", "b"]),
        "group_quarters": pd.DataFrame(
            [(OTHER, 2010, "male", "a", 85, 6)], columns=["geoid", "year", "sex", "race", "age", "population"]
        ),
    }
    study = write_study(folder, tables, method="ccd", horizon_year=2030, inputs={"controls": files})
    return build_once(tmp_path_factory, "controls", study)


def total(built, scenario, year, where="true"):
    query = f"select sum(population) from fct_population where scenario = ? and year = ? and {where}"
    return built.value(query, scenario, year)


def test_the_factor_runs_from_one_at_launch_and_stays_after_the_last_control(built):
    totals = [total(built, "county", year, f"left(geoid, 5) = '{COUNTY}'") for year in range(2010, 2035, 5)]
    assert totals == pytest.approx([2240, 3360, 4480, 4480, 4480], rel=1e-3)
    assert "county" in built.warnings("control_ends_early")["subject"].tolist()
    assert built.warnings("control_far_from_projection")["message"].str.contains("county control.*2.00 times").any()


def test_a_control_year_may_fall_between_steps(built):
    assert total(built, "between", 2015, f"left(geoid, 5) = '{COUNTY}'") == pytest.approx(2240 * 1.5, rel=1e-3)


def test_a_zero_control_leaves_its_county_uncontrolled(built):
    where = f"geoid = '{OTHER}'"
    assert total(built, "county", 2020, where) == pytest.approx(total(built, "uncontrolled", 2020, where))
    assert "county" in built.warnings("control_missing").set_index("subject").loc[OTHER_COUNTY, "message"]


def test_state_and_national_controls_hold_in_their_own_dimensions(built):
    assert total(built, "state", 2020, "sex = 'female'") == pytest.approx(1400)
    assert total(built, "state", 2020, "sex = 'male'") == pytest.approx(1700)
    assert [total(built, "nation", 2020, f"age = {age}") for age in (0, 40, 85)] == pytest.approx([170] * 3)


def test_group_quarters_stay_when_the_control_is_below_them(built):
    assert total(built, "tiny", 2020, f"geoid = '{OTHER}'") == pytest.approx(6)
    assert built.warnings("control_below_group_quarters")["subject"].tolist() == [OTHER_COUNTY]


def test_empty_cells_borrow_the_shares_of_the_next_wider_group(built):
    cells = "select sum(population) as people from fct_population where scenario = 'cells' and year = 2020"
    assert built.query(f"{cells} group by left(geoid, 5), sex, race, age")["people"].to_numpy() == pytest.approx(8)
    assert total(built, "cells", 2020, f"geoid = '{LARGE}' and race = 'b' and age = 70") == pytest.approx(12)
    assert set(built.warnings("control_on_empty_cells")["subject"]) == {COUNTY, OTHER_COUNTY}


@pytest.fixture(scope="module")
def bounds(built):
    query = """select scenario, geoid, year, population - lower_80 as below, upper_80 - population as above,
        ln((upper_80 + 10) / (lower_80 + 10)) as width from fct_population_totals order by all"""
    return built.query(query).set_index(["scenario", "geoid", "year"])


@pytest.mark.parametrize(
    ("scenario", "fixed"),
    [
        ("county", {COUNTY}),
        ("tiny", {OTHER_COUNTY, OTHER}),
        ("cells", {"01", COUNTY, OTHER_COUNTY, OTHER}),
        ("state", {"01"}),
        ("nation", {"01"}),
        ("between", set()),
        ("uncontrolled", set()),
    ],
)
def test_only_a_total_that_the_controls_give_has_an_interval_of_no_width(bounds, scenario, fixed):
    widths = bounds.loc[scenario].xs(2020, level="year")["width"]
    assert set(widths.index[widths == 0]) == fixed


def test_a_place_under_a_control_has_an_interval_for_its_share_alone(bounds):
    kept = (bounds.loc["county", "width"] / bounds.loc["uncontrolled", "width"]) ** 2
    assert [kept[SMALL, 2020], kept[LARGE, 2020]] == pytest.approx([0.9 * 3 / 4, 0.9 * 1 / 4], rel=1e-3)


def test_an_uncontrolled_county_keeps_its_interval_and_gives_the_state_its_margins(bounds):
    pd.testing.assert_frame_equal(bounds.loc["county", OTHER_COUNTY], bounds.loc["uncontrolled", OTHER_COUNTY])
    state, county = (bounds.loc[("county", geoid, 2020), ["below", "above"]] for geoid in ("01", OTHER_COUNTY))
    assert state.tolist() == pytest.approx(county.tolist())


@pytest.mark.parametrize(
    ("scenario", "given", "ahead"), [("county", 10, 5), ("county", 10, 15), ("between", 7, 5), ("between", 7, 20)]
)
def test_in_other_years_a_control_leaves_the_error_of_carrying_its_factor(bounds, scenario, given, ahead):
    """The oracle is the covariance of fractional Brownian motion, whose variance grows as the intervals' does."""
    years = np.array([ahead, given])
    covariance = (years[:, None] ** 1.5 + years**1.5 - abs(years[:, None] - years) ** 1.5) / 2
    weights = np.array([1, -min(ahead / given, 1)])
    own, free = (bounds.loc[(name, COUNTY, 2010 + ahead), "width"] for name in (scenario, "uncontrolled"))
    assert (own / free) ** 2 == pytest.approx(weights @ covariance @ weights / covariance[0, 0])
