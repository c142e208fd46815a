import pandas as pd
import pytest
from harness import population_table, write_study

from cohortcast.pipeline.reading import read_study
from cohortcast.problems import InputError
from cohortcast.study_file import load_study

DECADES = [1990, 2000, 2010, 2020]


def plan(folder, years, launch_years, tables=(), **settings):
    tables = {"population": population_table(["01001"], years, lambda *cell: 100), **dict(tables)}
    return read_study(load_study(write_study(folder, tables, backtest={"launch_years": launch_years}, **settings)))


@pytest.mark.parametrize(
    ("year", "settings", "fault"),
    [
        (2005, {}, "the population has no data for 2005"),
        (1990, {}, "needs history from 1980"),
        (2020, {}, "nothing is observed after 2020"),
        (2010, {"launch_year": 2000}, "after the study's launch year, 2000"),
    ],
)
def test_an_unusable_launch_year_is_refused_with_those_that_work(tmp_path, year, settings, fault):
    with pytest.raises(InputError, match=f"backtest.launch_years.*{fault}.*Choose from.*2000"):
        plan(tmp_path, DECADES, [year], **settings)


def test_annual_history_is_scored_on_steps_and_in_its_last_year(tmp_path):
    tables = plan(tmp_path, range(2000, 2019), [2005, 2005]).tables
    scored = tables["scored_years"][["launch_year", "year", "has_ages"]]
    assert scored.to_numpy().tolist() == [[2005, 2010, True], [2005, 2015, True], [2005, 2018, False]]
    backtests = tables["runs"].iloc[1:]
    assert sorted(backtests["method"]) == ["blend", "ccd", "ccr", "ensemble", "no_change"]
    assert set(backtests["last_year"]) == {2020}


def test_a_later_year_with_other_races_is_not_scored_by_race(tmp_path):
    earlier = population_table(["01001"], DECADES[:3], lambda *cell: 100, races=("a", "b"))
    later = population_table(["01001"], [2020], lambda *cell: 100, races=("a", "b", "c"))
    read = plan(tmp_path, DECADES, [2010], {"population": pd.concat([earlier, later])}, launch_year=2010)
    assert read.tables["scored_years"][["has_ages", "has_races"]].to_numpy().tolist() == [[True, False]]
    assert "backtest_races_differ" in [warning.code for warning in read.context.warnings]


@pytest.mark.parametrize(
    ("change", "scored", "is_warned_of"),
    [
        (lambda rows: rows, [True, True], False),
        (
            lambda rows: rows.groupby(["geoid", "year", "race"], as_index=False)[["population"]].sum(),
            [False, True],
            False,
        ),
        (lambda rows: rows.query("race == 'a'").drop(columns="race"), [True, False], False),
        (lambda rows: rows.replace({"race": {"b": "c"}}), [True, False], True),
        (lambda rows: rows.query("race == 'a' and sex == 'male'").drop(columns=["race", "sex"]), [False, False], True),
    ],
)
def test_observed_totals_are_scored_in_the_detail_that_they_have(tmp_path, change, scored, is_warned_of):
    people, between = (population_table(["01001"], years, lambda *_: 100, ("a", "b")) for years in (DECADES, [2015]))
    read = plan(tmp_path, DECADES, [2010], {"population": people, "observed_totals": change(between)})
    assert read.tables["scored_years"].set_index("year").loc[2015, ["has_ages", "has_races"]].tolist() == scored
    assert read.tables["observed_totals"]["population"].sum() == change(between)["population"].sum()
    assert ("observed_detail_unused" in [warning.code for warning in read.context.warnings]) == is_warned_of


@pytest.mark.parametrize(("method", "is_on"), [("blend", False), ("ensemble", True)])
def test_without_a_backtest_the_ensemble_runs_only_as_the_method(tmp_path, method, is_on):
    parts = plan(tmp_path, DECADES, [], method=method).parts
    assert ("ensemble" in parts, "backtest" in parts) == (is_on, False)
