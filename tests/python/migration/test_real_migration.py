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


@pytest.fixture(params=[False, True], ids=["following_flows", "avoiding_hazard"])
def louisiana(request, real_study):
    return louisiana_with(real_study, avoid_hazard=request.param)


def louisiana_with(real_study, avoid_hazard):
    """louisiana_full has the same migration, and other tests build it anyway."""
    if avoid_hazard:
        return real_study("louisiana_migration", "migration.avoid_hazard=true")
    return real_study("louisiana_full")


def test_avoiding_the_hazard_cuts_the_exposure_of_louisianas_arrivals(real_study, real_data):
    depths = pd.read_csv(real_data / "data/tidy/louisiana_surge_depth.csv", dtype={"geoid": str})
    deepest = depths[depths["hazard"] == "high_without_plan"].groupby("geoid")["depth_ft"].max()
    shares = ((deepest - 3) / 24).clip(0, 0.5)

    def exposure(built):
        arrivals = built.query(
            "pivot (from fct_displaced_totals where hazard = 'high_without_plan' and geo_level = 'block_group') "
            "on scenario using sum(arrivals) group by geoid"
        ).set_index("geoid")
        return arrivals.mul(shares, axis=0).sum() / arrivals.sum()

    following, avoiding = (louisiana_with(real_study, setting) for setting in (False, True))
    assert (exposure(avoiding) / exposure(following) <= 0.7).all()
    assert "high_without_plan" in following.warnings("arrivals_displaced_again")["subject"].tolist()


def test_fewer_people_move_with_louisianas_plan(louisiana):
    moved = louisiana.query("pivot fct_migration_flows on hazard using sum(persons) group by scenario")
    assert len(moved) == 6
    assert (moved["low_with_plan"] < moved["low_without_plan"]).all()
    assert (moved["high_with_plan"] < moved["high_without_plan"]).all()


def test_louisianas_displaced_neither_multiply_nor_vanish_as_they_age(louisiana):
    sums = louisiana.query(
        "select sum(population - baseline_population) filter (year = 2070) / sum(leavers) as gain_per_mover "
        "from fct_displaced_totals where geo_level = 'county' group by hazard, scenario"
    )
    assert sums["gain_per_mover"].to_numpy() == pytest.approx(0, abs=0.15)
