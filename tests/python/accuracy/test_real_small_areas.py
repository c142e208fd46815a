import pandas as pd
import pytest

pytestmark = pytest.mark.xdist_group("real_small_areas")

ERRORS = """
    select left(geoid, 2) as state, geoid, method, size_class, abs(percent_error) as error,
    100 * (observed_population between lower_80 and upper_80)::int as covered
    from fct_backtest_errors where geo_level = ? and observed_population >= 100
"""


def test_tracts_beat_no_change_across_the_nation(real_tracts):
    errors = real_tracts.query(ERRORS, "tract").pivot(index=["state", "geoid"], columns="method", values="error")
    states = errors.groupby("state").median()
    assert errors["ensemble"].median() <= 5.4
    assert errors["ensemble"].mean() <= 8.45
    assert (states["ensemble"] < states["no_change"]).sum() >= 28


def test_intervals_hold_in_every_size_class_and_fifth_of_past_growth(real_tracts):
    rows = real_tracts.query(ERRORS, "tract").query("method == 'ensemble'").set_index("geoid")
    history = real_tracts.query("from fct_population_history").pivot(index="geoid", columns="year", values="population")
    growth = (history[2010] / (history[2000] + 1))[rows.index]
    assert 76 <= rows["covered"].mean() <= 85
    for groups in (rows["size_class"], pd.qcut(growth, 5)):
        assert rows["covered"].groupby(groups, observed=True).mean().between(72, 88).all()


def test_tracts_are_plausible_in_2070(real_tracts):
    people = real_tracts.query("from fct_population_totals where geo_level = 'tract' and year in (2010, 2070)")
    people = people.pivot(index="geoid", columns="year", values="population").loc[lambda rows: rows[2010] >= 100]
    assert (people[2070] / people[2010]).between(0.1, 8).all()


def test_block_groups_beat_no_change(real_study):
    settings = ("inputs.population=../data/tidy/us_block_group_totals.parquet", "inputs.areas=[]", "horizon_year=2020")
    errors = real_study("us_tracts", *settings).query(ERRORS, "block_group").groupby("method")["error"]
    scores = errors.agg(["median", "mean"])
    assert (scores.loc["ensemble"] < scores.loc["no_change"]).all()
