"""The sample without its ages runs through the same models, and invents none."""

import pandas as pd
import pytest
from harness import run_command

BY_AGE = ["fct_population", "fct_county_population", "fct_indicators", "fct_area_indicators"]
TOTALS = "select geoid, year, population, group_quarters_population from fct_population_totals"


@pytest.mark.parametrize("table", [*BY_AGE, "fct_components", "fct_blend_choices"])
def test_tables_by_age_are_empty(sample_of_totals, table):
    assert sample_of_totals.value(f"select count(*) from {table}") == 0


@pytest.mark.parametrize(
    "rows",
    [
        # A state's growth has no term of age.
        "scenario = 'uncontrolled' and geo_level = 'state' and year <= 2040",
        "scenario = 'high_growth' and geo_level = 'county'",
        "scenario = 'uncontrolled' and year = 2020",
    ],
)
def test_totals_that_ages_do_not_bear_on_are_the_samples(sample_of_totals, varied_sample, rows):
    without, by_age = (
        built.query(f"{TOTALS} where {rows} order by all") for built in (sample_of_totals, varied_sample)
    )
    assert len(without) > 4
    pd.testing.assert_frame_equal(without, by_age, rtol=1e-9, atol=1e-3)


def test_the_trend_holds_to_the_horizon(sample_of_totals):
    state = sample_of_totals.query(f"{TOTALS} where scenario = 'uncontrolled' and geoid = '90' order by year")
    gains = state["population"].iloc[::2].diff().dropna().to_numpy()
    assert len(gains) == 6
    assert gains[1:] / gains[:-1] == pytest.approx(0.85, abs=0.01)


def test_the_backtest_scores_only_totals_and_the_methods_that_need_no_ages(sample_of_totals, sample):
    scored = sample_of_totals.query("select distinct method, measure from fct_backtest order by all")
    assert scored.to_numpy().tolist() == [["ensemble", "total"], ["no_change", "total"]]
    error = "select sum(abs(percent_error)) from fct_backtest_errors where method = 'no_change'"
    assert sample_of_totals.value(error) == pytest.approx(sample.value(error))


def test_the_warnings_and_an_export_say_that_there_are_no_ages(sample_of_totals, tmp_path):
    assert len(sample_of_totals.warnings("totals_only")) == 1
    tables = ["--table", "fct_population_totals", "fct_population"]
    status, output, errors = run_command("export", sample_of_totals.out, *tables, "--whole-numbers", "--out", tmp_path)
    assert status == 0 and "totals alone, with no sex or age. No rows in fct_population." in output, errors
    assert len(pd.read_csv(tmp_path / "fct_population_totals.csv")) == len(sample_of_totals.query(TOTALS))
