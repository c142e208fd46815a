import warnings

import numpy as np
import pytest
from harness import build, population_table, write_study
from statsmodels.tsa.arima.model import ARIMA

CELL = "select population from fct_population where geoid = ? and year = ? and sex = ? and age = ? and race = ?"


@pytest.mark.parametrize(("method", "expected"), [("ccr", 112.5), ("ccd", 115)])
def test_the_worked_example(tmp_path, method, expected):
    counts = {(2005, 5): 100, (2010, 10): 125, (2010, 5): 90}
    table = population_table(["01001"], [2005, 2010], lambda _, year, sex, race, age: counts.get((year, age), 0))
    study = write_study(tmp_path, {"population": table[table["population"] > 0].drop(columns="race")}, method=method)
    built = build(study, tmp_path / "out")
    assert built.value(CELL, "01001", 2015, "male", 10, "all") == pytest.approx(expected)
    assert built.value("select max(year) from fct_population") == 2070
    assert built.query("from fct_components").empty
    assert len(built.warnings("child_woman_ratio_repaired")) == 1


def test_decennial_tracts_by_hand(tmp_path):
    grower, newcomer, label = "01001000100", "01001000200", "it's <b>{{ 1 }}</b>"

    def people(geoid, year, sex, race, age):
        if geoid == newcomer:
            return 0 if year == 2000 else 10
        return 100 if year == 2000 else 120 + age

    table = population_table([grower, newcomer], [2000, 2010], people, races=[label])
    built = build(write_study(tmp_path, {"population": table}, method="ccr", horizon_year=2030), tmp_path / "out")

    def projected(geoid, sex, age):
        return built.value(CELL, geoid, 2020, sex, age, label)

    assert projected(grower, "male", 30) == pytest.approx(150 / 100 * 140)
    assert projected(grower, "male", 85) == pytest.approx(205 / 300 * (195 + 200 + 205))
    assert projected(newcomer, "male", 30) == pytest.approx(160 / 100 * 10)
    assert built.warnings("ratio_borrowed_from_county")["message"].str.contains(newcomer).all()
    for child_age in (0, 5):
        mother_ages = range(15 + child_age, 50 + child_age, 5)
        ratio = np.mean([200 / 700, 2 * (130 + child_age) / sum(130 + age for age in mother_ages)])
        women = sum(projected(grower, "female", age) for age in mother_ages)
        assert projected(grower, "male", child_age) == pytest.approx(ratio * women * 1.05 / 2.05)
        assert projected(grower, "female", child_age) == pytest.approx(ratio * women / 2.05)
    flagged = built.query("select distinct year from fct_population where is_interpolated order by year")
    assert flagged["year"].tolist() == [2015, 2025]


def test_annual_history_is_forecast_by_arima_and_later_years_change_nothing(tmp_path):
    random = np.random.default_rng(3)
    table = population_table(
        ["01001", "02001"], range(1985, 2013), lambda _, year, *cell: 900 + (year - 1985) ** 1.5 + random.normal(0, 6)
    )
    settings = {"method": "ccd", "launch_year": 2010, "horizon_year": 2025}
    built = build(write_study(tmp_path / "all", {"population": table}, **settings), tmp_path / "out")

    men = table.query("geoid == '01001' and sex == 'male' and year <= 2010").pivot(index="year", columns="age")
    changes = (men["population", 30] - men["population", 25].shift(5)).dropna().to_numpy()
    with warnings.catch_warnings(action="ignore"):
        change = ARIMA(changes, order=(0, 1, 1)).fit().forecast()[0]
    expected = men.loc[2010, ("population", 25)] + change
    assert built.value(CELL, "01001", 2015, "male", 30, "all") == pytest.approx(expected, abs=0.02)

    everything = "select population from fct_population where year <= 2025 order by geoid, year, sex, age"
    before = built.query(everything)
    shuffled = table[table["year"] <= 2010].sample(frac=1, random_state=1)
    longer = write_study(tmp_path / "cut", {"population": shuffled}, **{**settings, "horizon_year": 2060}, threads=4)
    np.testing.assert_allclose(build(longer, tmp_path / "out").query(everything), before, rtol=1e-9)


def test_differences_do_not_pile_people_up_at_the_oldest_ages(tmp_path):
    """Cohorts of 1,000 are about to reach ages that have held 100. Nobody dies in the second county's history."""
    counts = dict.fromkeys(range(0, 70, 5), 1000) | {70: 100, 75: 80, 80: 50, 85: 50}

    def people(geoid, year, sex, race, age):
        return counts[age] + 50 * ((geoid, year, age) == ("02001", 2010, 85)) - 875 * ((year, age) == (2005, 65))

    table = population_table(["01001", "02001"], [2005, 2010], people)
    built = build(write_study(tmp_path, {"population": table}, method="ccd"), tmp_path / "out")
    assert built.value(CELL, "01001", 2015, "male", 70, "all") == pytest.approx(1000 * 100 / 125)
    assert built.value(CELL, "01001", 2030, "male", 85, "all") == pytest.approx((400 + 50) * 0.5)
    assert built.value(CELL, "02001", 2015, "male", 85, "all") == pytest.approx(150 * 0.75)
    assert "02001" in built.warnings("open_age_ratio_capped")["message"][0]
    assert built.warnings("open_age_group_piles_up").query("subject == '01'").empty


def test_the_sample_blends_both_rules(sample):
    assert set(sample.query("select method from fct_blend_choices")["method"]) == {"ccr", "ccd"}


def test_only_areas_that_grow_tenfold_and_large_are_named_as_runaways(sample, data_test):
    def warnings_after(launch, later):
        people = f"if(year = 2020, {launch}, {later})"
        damage = f"household_population = {people}, group_quarters_population = 0 where place_id = 0"
        return data_test("wrn_runaway_areas", f"update work.intermediate.int_scenario_totals set {damage}")

    assert sample.warnings("areas_run_away").empty
    assert [warnings_after(*ends) for ends in [(500, 5000), (500, 5001), (0, 1000), (0, 1001)]] == [0, 1, 0, 1]
