import pandas as pd
import pytest

pytestmark = pytest.mark.xdist_group("real_accuracy")

SCORES = "from fct_backtest where size_class = '100_or_more' and geo_level = ? and launch_year = ? and year = ?"


def scores(built, *key):
    return built.query(SCORES, *key).set_index(["measure", "method"])


@pytest.fixture(scope="module")
def louisiana(real_study):
    observed = "inputs.observed_totals=../data/tidy/louisiana_observed_2020.csv"
    return real_study("louisiana", "method=ensemble", "backtest.launch_years=[2000, 2010]", observed)


def test_louisiana_totals_beat_no_change_and_are_covered(louisiana):
    totals = scores(louisiana, "block_group", 2010, 2020).loc["total"]
    assert totals.loc["ensemble", "median_ape"] <= 8.6
    assert totals.loc["ensemble", "wape"] < totals.loc["no_change", "wape"] == pytest.approx(13.2, abs=0.05)
    assert totals["coverage_80"].between(75, 85).all()


def test_louisiana_misallocation(louisiana):
    assert scores(louisiana, "block_group", 2000, 2010).loc[("misallocation", "ensemble"), "median_ape"] <= 24


def test_louisiana_is_plausible_in_2070(louisiana):
    areas = louisiana.query(
        """select geoid, sum(population) as people, sum(population * (sex = 'male')::int) / people as male,
        sum(population * (age >= 65)::int) / people as old
        from fct_population where scenario = 'uncontrolled' and year = 2070 and geoid like '22%'
        group by geoid having people >= 500"""
    )
    assert louisiana.warnings("open_age_group_piles_up").empty
    assert 4.2e6 < areas["people"].sum() < 5.5e6
    assert areas["male"].quantile([0.025, 0.975]).between(0.42, 0.6).all()
    assert areas["old"].quantile([0.025, 0.975]).between(0.08, 0.32).all()


def test_us_counties_from_2000(real_study):
    settings = ("launch_year=2000", "horizon_year=2015", "inputs.controls=[]", "backtest.launch_years=[2000]")
    counties = scores(real_study("us_counties", *settings), "county", 2000, 2015)
    assert counties.loc[("total", "ensemble"), "median_ape"] <= 5.5
    assert counties.loc[("age_group", "ensemble"), "median_ape"] <= 9
    assert counties.loc["total", "coverage_80"].between(75, 85).all()


@pytest.mark.parametrize("method", ["blend", "ensemble"])
def test_intervals_of_shares_cover_louisiana_under_its_observed_county_totals(
    real_study, real_data, tmp_path_factory, method
):
    observed = pd.read_csv(real_data / "data/tidy/louisiana_observed_2020.csv", dtype={"geoid": str})
    tracts, counties = (
        observed.assign(geoid=observed["geoid"].str[:digits]).groupby(["geoid", "year"], as_index=False).sum()
        for digits in (11, 5)
    )
    controls = tmp_path_factory.mktemp("observed") / "controls.csv"
    counties.assign(scenario="observed").to_csv(controls, index=False)
    built = real_study("louisiana", f"method={method}", "horizon_year=2020", f"inputs.controls={controls}")
    totals = built.query("select geoid, year, geo_level, lower_80, upper_80, scenario from fct_population_totals")
    places = totals.merge(pd.concat([observed, tracts])).query("population >= 100")
    is_covered = places["population"].between(places["lower_80"] - 1e-6, places["upper_80"] + 1e-6)
    coverage = 100 * is_covered.groupby([places["scenario"], places["geo_level"]]).mean()
    print(method, coverage.round(1))
    assert coverage["observed"].between(75, 85).all()
