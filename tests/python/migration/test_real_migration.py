import pandas as pd
import pytest

from cohortcast.project import PROJECT_DIR

KATRINA_AND_RITA = {"22023", "22051", "22071", "22075", "22087", "28045", "28047", "28059"}


def test_us_counties_give_katrina_and_about_sixty_events(real_study, real_data):
    events = real_study("displacement_model").query("from fct_displacement_events").set_index(["year", "geoid"])
    assert set(events.loc[2006].index) == KATRINA_AND_RITA
    assert -0.78 < events.loc[(2006, "22087"), "relative_change"] < -0.76
    assert 40 <= len(events) <= 90
    hauer = pd.read_csv(real_data / "data/reference/hauer/anomalies.csv", dtype={"GEOID": str})
    assert len(set(events.index) & set(zip(hauer["time"], hauer["GEOID"], strict=True))) >= 30


def test_the_shipped_coefficients_are_our_fit_to_those_events(real_study):
    fitted = real_study("displacement_model").query("from fct_displacement_coefficients order by sex, age")
    assert set(fitted.pop("fitted_on")) == {"study"}
    shipped = pd.read_csv(PROJECT_DIR / "seeds/displacement/shipped_displacement_coefficients.csv")
    pd.testing.assert_frame_equal(fitted, shipped, check_dtype=False, atol=1e-6)


def test_fewer_people_move_with_louisianas_plan(real_study):
    moved = real_study("louisiana_migration").query(
        "pivot fct_migration_flows on hazard using sum(persons) group by scenario"
    )
    assert len(moved) == 6
    assert (moved["low_with_plan"] < moved["low_without_plan"]).all()
    assert (moved["high_with_plan"] < moved["high_without_plan"]).all()


def test_louisianas_displaced_neither_multiply_nor_vanish_as_they_age(real_study):
    sums = real_study("louisiana_migration").query(
        "select sum(population - baseline_population) filter (year = 2070) / sum(leavers) as gain_per_mover "
        "from fct_displaced_totals where geo_level = 'county' group by hazard, scenario"
    )
    assert sums["gain_per_mover"].to_numpy() == pytest.approx(0, abs=0.15)
