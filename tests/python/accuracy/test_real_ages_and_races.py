"""Ages and races on real data, in the places and years that totals say nothing of."""

import pytest

from benchmarks import ages_and_races

pytestmark = pytest.mark.xdist_group("real_ages_and_races")


def test_new_yorks_tracts_have_the_ages_of_2020(real_study):
    counted = "inputs.observed_totals=../data/reference/new_york_tract_ages_2020.parquet"
    built = real_study("new_york_2010", counted, "backtest.launch_years=[2010]")
    everyone = ages_and_races.wrong_shares(built.out, ages_and_races.SCORES, "age_shares", "tract", 2010, 2020)
    students = ages_and_races.wrong_shares(built.out, ages_and_races.STUDENT_TRACTS)
    assert everyone["no_change"] == pytest.approx(9.6, abs=0.05)
    assert everyone["ensemble"] <= 5.75
    assert students["ensemble"] <= min(13.5, students["no_change"])
    assert built.warnings("mid_decade_zigzag").empty
    assert len(built.warnings("student_area_dissolves")) <= 0.05 * students["areas"]


def test_louisianas_races_do_not_run_away_and_a_parish_is_the_same_alone(real_study):
    state, parish = real_study("louisiana_races"), real_study("louisiana_races", "reading.areas=22033")
    races = state.query("from fct_population where year = 2073").groupby("race")["population"].sum()
    assert 0.1 <= races["hispanic"] / races.sum() <= 0.22
    assert state.query("from fct_plausibility_findings").empty
    assert len(state.warnings("race_coding_bridged")) == 1
    totals = "select population from fct_population_totals where geoid = '22033' order by year"
    assert parish.query(totals)["population"].tolist() == pytest.approx(state.query(totals)["population"].tolist())
