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
    assert totals.loc["ensemble", "median_ape"] <= 8.4
    assert totals.loc["ensemble", "mean_ape"] < totals.loc["no_change", "mean_ape"]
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
    state = "select population from fct_population_totals where (scenario, geoid, year) = ('uncontrolled', '22', 2070)"
    assert 4.2e6 < louisiana.value(state) < 5.5e6
    assert areas["male"].quantile([0.025, 0.975]).between(0.42, 0.6).all()
    assert areas["old"].quantile([0.025, 0.975]).between(0.08, 0.32).all()


@pytest.fixture(scope="module")
def counties_from_2015(real_study):
    components = "inputs.components=../data/published/census_estimates/co-est2020-alldata.csv.gz"
    settings = ("method=ensemble", "horizon_year=2020", "inputs.controls=[]", "backtest.launch_years=[2000]")
    return real_study("us_counties", components, *settings)


def test_us_counties_from_2000(counties_from_2015):
    counties = scores(counties_from_2015, "county", 2000, 2015)
    assert counties.loc[("total", "ensemble"), "median_ape"] <= 5
    assert counties.loc[("age_group", "ensemble"), "median_ape"] <= 8
    assert counties.loc["total", "coverage_80"].between(75, 85).all()


@pytest.mark.parametrize(("events", "most"), [("deaths", 0.045), ("births", 0.06)])
def test_the_events_of_2016_to_2020(counties_from_2015, real_data, events, most):
    file = real_data / "data/published/census_estimates/co-est2020-alldata.csv.gz"
    observed = pd.read_csv(file, encoding="latin-1", dtype={"STATE": str, "COUNTY": str})
    observed = observed.set_index(observed["STATE"].str.zfill(2) + observed["COUNTY"].str.zfill(3)).query(
        "POPESTIMATE2015 >= 10000"
    )
    counted = observed[[f"{events.upper()}{year}" for year in range(2016, 2021)]].sum(axis="columns")
    errors = (counties_from_2015.query("from fct_components").set_index("geoid")[events] / counted - 1).dropna()
    assert len(errors) > 2400
    assert errors.abs().median() <= most


def test_the_nation_ages_as_the_census_bureau_expects(real_study):
    nation = (
        real_study("us_counties_2024")
        .query(
            """select scenario, year, sum(population) as people,
            100 * sum(population) filter (age < 15) / people as young,
            100 * sum(population) filter (age >= 65) / people as old,
            100 * sum(population) filter (age = 85) / people as oldest from fct_county_population group by 1, 2"""
        )
        .set_index(["scenario", "year"])
    )
    launch, middle, last = (nation.loc["uncontrolled", year] for year in (2024, 2049, 2069))
    assert 14 <= middle["young"] <= 16.8
    assert 21 <= middle["old"] <= 25
    assert 3.8 <= middle["oldest"] <= 5.8
    assert 23.5 <= last["old"] <= 29
    assert 0.98 <= last["people"] / launch["people"] <= 1.22
    assert nation.loc[("low", 2069), "people"] / 0.95 < last["people"] < nation.loc[("high", 2069), "people"] / 1.05


def test_parishes_keep_their_prisons_and_students_and_end_their_recovery(real_study):
    cells = real_study("louisiana_counties").query("from fct_county_population where year in (2023, 2053)")
    people = cells.groupby(["year", "geoid", "age", "sex"])["population"].sum()
    assert 280_000 <= people[2053, "22071"].sum() <= 385_000
    assert 35_000 <= people[2053, "22087"].sum() <= 53_000
    assert people[2053, "22125", 25, "male"] >= 2.2 * people[2053, "22125", 25, "female"]
    assert people[2053, "22061", 20].sum() == pytest.approx(people[2023, "22061", 20].sum(), rel=0.1)


@pytest.mark.parametrize("method", ["blend", "ensemble"])
def test_intervals_of_shares_cover_louisiana_under_its_observed_county_totals(louisiana_to_2020, observed_2020, method):
    built = louisiana_to_2020(method)
    totals = built.query("select geoid, year, geo_level, lower_80, upper_80, scenario from fct_population_totals")
    places = totals.merge(pd.concat([observed_2020(digits) for digits in (12, 11)])).query("population >= 100")
    is_covered = places["population"].between(places["lower_80"] - 1e-6, places["upper_80"] + 1e-6)
    coverage = 100 * is_covered.groupby([places["scenario"], places["geo_level"]]).mean()
    print(method, coverage.round(1))
    assert coverage["observed"].between(75, 85).all()
