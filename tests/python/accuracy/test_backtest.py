"""A synthetic study with an empty area, a shocked county and a census between two steps."""

import numpy as np
import pandas as pd
import pytest
from harness import build, population_table, write_study

pytestmark = pytest.mark.xdist_group("backtest")

EMPTY, TINY, FLOODED, UNOBSERVED = "010010002002", "010010002001", "010030001001", "010030001002"
# Mean people a cell, in 1990, 2000, 2010 and 2020.
SIZES = {
    "010010001001": (20, 24, 30, 33),
    "010010001002": (30, 28, 27, 25),
    TINY: (0.3, 0.4, 0.3, 0.5),
    EMPTY: (0, 0, 0, 0),
    FLOODED: (40, 40, 10, 18),
    UNOBSERVED: (20, 21, 19, 20),
}
YEARS = [1990, 2000, 2010, 2020]
RANDOM = np.random.default_rng(0)
POPULATION = population_table(
    list(SIZES), YEARS, lambda geoid, year, *cell: RANDOM.poisson(SIZES[geoid][YEARS.index(year)]), races=("a", "b")
)
OBSERVED = pd.DataFrame({"geoid": [*list(SIZES)[:3], FLOODED], "year": 2023, "population": [2500, 1700, 30, 1400]})
MID_DECADE = population_table(list(SIZES), [2005], lambda *cell: RANDOM.poisson(20), races=("a", "b"))
CONTROLS = pd.DataFrame({"scenario": "boom", "geoid": ["01001"], "year": 2030, "population": 9000})
TOTALS = "select * from fct_population_totals where year <= 2030 order by scenario, geoid, year"


def study(tmp_path_factory, last_year, tables=(), **settings):
    folder = tmp_path_factory.mktemp("backtest")
    tables = {"population": POPULATION[POPULATION["year"] <= last_year], "controls": CONTROLS, **dict(tables)}
    return build(write_study(folder, tables, **settings), folder / "out")


@pytest.fixture(scope="module")
def scored(tmp_path_factory):
    settings = {"launch_year": 2010, "horizon_year": 2070, "backtest": {"launch_years": [2000, 2010]}}
    return study(tmp_path_factory, 2020, {"observed_totals": OBSERVED}, method="ensemble", **settings)


def score(scored, measure, size_class="all"):
    return scored.query(
        "from fct_backtest where (method, launch_year, year, geo_level) = ('ensemble', 2010, 2020, 'block_group') "
        "and measure = ? and size_class = ?",
        measure,
        size_class,
    ).iloc[0]


def compared(scored, *keys):
    projected = scored.query("from fct_population where scenario = 'uncontrolled' and year = 2020")
    observed = POPULATION[POPULATION["year"] == 2020]
    return (table.groupby(["geoid", *keys])["population"].sum() for table in (projected, observed))


@pytest.mark.parametrize(
    ("measure", "keys"), [("total", []), ("age_group", ["age"]), ("age_sex_race", ["age", "sex", "race"])]
)
def test_scores_match_those_worked_from_the_published_cells(scored, measure, keys):
    projected, observed = compared(scored, *keys)
    missed = 100 * (projected - observed)
    errors = (missed / (projected + observed)).fillna(0) if len(keys) == 3 else (missed / observed)[observed > 0]
    expected = [6, errors.abs().median(), errors.abs().mean(), errors.median(), errors.abs().quantile(0.9)]
    row = score(scored, measure)
    assert row[["areas", "median_ape", "mean_ape", "median_alpe", "p90_ape"]].tolist() == pytest.approx(expected)
    assert row["wape"] == pytest.approx(missed.abs().sum() / observed.sum())


def test_misallocation_of_areas_of_100_or_more(scored):
    projected, observed = compared(scored, "age", "sex")
    shares = (projected - observed).abs().groupby("geoid").sum() / observed.groupby("geoid").sum()
    row = score(scored, "misallocation", "100_or_more")
    assert (row["areas"], row["median_ape"]) == pytest.approx((4, 100 * shares.drop([EMPTY, TINY]).median()))


def test_coverage_counts_the_published_intervals(scored):
    totals = scored.query(TOTALS).query("scenario == 'uncontrolled' and year == 2020").set_index("geoid")
    _, observed = compared(scored)
    is_covered = observed.between(totals["lower_80"][observed.index], totals["upper_80"][observed.index])
    assert score(scored, "total")["coverage_80"] == pytest.approx(100 * is_covered.mean())


def test_no_change_holds_the_launch_population(scored):
    rows = scored.query("from fct_backtest_errors where method = 'no_change' and launch_year = 2000 and geoid = '01'")
    assert rows["projected_population"].tolist() == [POPULATION.query("year == 2000")["population"].sum()] * 2


def test_a_year_between_steps_is_interpolated_and_partly_observed_places_are_not_scored(scored):
    rows = scored.query("from fct_backtest_errors where (method, launch_year, year) = ('ensemble', 2010, 2023)")
    assert set(rows["geoid"]) == {*OBSERVED["geoid"], "01001000100", "01001000200", "01001"}
    county = scored.query(TOTALS).query("scenario == 'uncontrolled' and geoid == '01001'")
    assert rows.set_index("geoid").loc["01001", ["projected_population", "observed_population"]].tolist() == (
        pytest.approx([np.interp(2023, county["year"], county["population"]), 4230])
    )
    assert "county 2023" in scored.warnings("backtest_places_not_observed")["subject"].tolist()


def test_a_shock_is_partly_reversed_and_an_empty_area_stays_empty(scored):
    totals = scored.query(TOTALS).query("scenario == 'uncontrolled'").set_index(["geoid", "year"])["population"]
    assert 1.2 < totals[FLOODED, 2020] / totals[FLOODED, 2010] < 2
    assert totals[EMPTY].max() == 0
    assert "01003" in scored.warnings("ensemble_shock")["message"][0]


def test_intervals_widen_and_are_flagged_past_the_tested_horizon(scored):
    rows = scored.query(
        "from fct_population_totals where scenario = 'uncontrolled' and geoid = ? order by year", FLOODED
    )
    assert (np.diff(rows["upper_80"] / rows["population"]) > 0).all()
    assert rows["is_interval_extrapolated"].tolist() == (rows["year"] > 2030).tolist()


def test_later_data_the_horizon_and_the_backtest_change_no_projection_or_interval(scored, tmp_path_factory):
    blind = study(tmp_path_factory, 2010, method="ensemble", horizon_year=2030)
    for sql in (TOTALS, "select * from fct_population where year <= 2030 order by all"):
        pd.testing.assert_frame_equal(blind.query(sql), scored.query(sql), rtol=1e-9)


@pytest.fixture(scope="module")
def blend_from_2000(tmp_path_factory):
    return study(tmp_path_factory, 2000, horizon_year=2030).query(TOTALS).set_index(["scenario", "geoid", "year"])


def test_a_backtest_equals_a_study_launched_then(scored, blend_from_2000):
    rows = scored.query("from fct_backtest_errors where method = 'blend' and launch_year = 2000 and year <= 2020")
    rows = rows.set_index(["geoid", "year"])
    launched = blend_from_2000.loc["uncontrolled"].loc[rows.index, ["population", "lower_80", "upper_80"]]
    np.testing.assert_allclose(rows[["projected_population", "lower_80", "upper_80"]], launched, rtol=1e-9)


def test_an_interval_takes_its_control_as_given(blend_from_2000):
    lower, upper = blend_from_2000.loc[("boom", "01001", 2030), ["lower_80", "upper_80"]]
    assert lower == upper == pytest.approx(9000)
    pd.testing.assert_frame_equal(blend_from_2000.loc["boom", "01003"], blend_from_2000.loc["uncontrolled", "01003"])


@pytest.mark.parametrize("key", ["age", "race"])
def test_people_in_the_wrong_group_match_those_worked_from_the_published_cells(scored, key):
    projected, observed = (people.unstack().drop(EMPTY) for people in compared(scored, key))
    gaps = projected.div(projected.sum(axis=1), axis=0) - observed.div(observed.sum(axis=1), axis=0)
    wrong = 50 * gaps.abs().sum(axis=1)
    row = score(scored, f"{key}_shares")
    assert [row["median_ape"], row["wape"]] == pytest.approx(
        [wrong.median(), np.average(wrong, weights=observed.sum(axis=1))]
    )
    places = scored.query("from fct_backtest_errors where (method, launch_year, year) = ('ensemble', 2010, 2020)")
    assert places.set_index("geoid").loc[wrong.index, f"wrong_{key}_share"].tolist() == pytest.approx(wrong.tolist())


def test_a_count_between_two_censuses_is_scored_by_age_and_race(tmp_path_factory):
    built = study(tmp_path_factory, 2010, {"observed_totals": MID_DECADE}, backtest={"launch_years": [2000]})
    scores = built.query(
        "from fct_backtest where (method, year, geo_level, size_class) = ('no_change', 2005, 'state', 'all')"
    ).set_index("measure")
    launch, counted = (
        rows.groupby("age")["population"].sum() for rows in (POPULATION.query("year == 2000"), MID_DECADE)
    )
    assert set(scores.index) == {"total", "age_group", "misallocation", "age_sex_race", "age_shares", "race_shares"}
    assert scores.loc["age_group", "wape"] == pytest.approx(100 * (launch - counted).abs().sum() / counted.sum())
