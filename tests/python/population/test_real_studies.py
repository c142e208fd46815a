import pytest

pytestmark = pytest.mark.xdist_group("real_population")


def test_louisiana(real_study, real_data):
    built, tidy = real_study("louisiana"), real_data / "data" / "tidy"
    cells = built.query(
        """select count(*) as rows, count(population) as filled, min(population) as smallest,
        sum(population) filter (year = 2010 and scenario = 'SSP2') as launch from fct_population"""
    ).iloc[0]
    assert cells["rows"] == cells["filled"] == 3741 * 72 * 13 * 6
    assert cells["smallest"] >= 0
    assert cells["launch"] == pytest.approx(4_822_656, abs=1e-3)

    ages = built.query(
        """select sum(population) filter (age = 85) / sum(population) as oldest,
        sum(group_quarters_population) filter (age < 15) as children_in_quarters
        from fct_county_population where scenario = 'SSP2' and year = 2070"""
    ).iloc[0]
    assert 0.015 <= ages["oldest"] <= 0.07
    assert ages["children_in_quarters"] <= 500
    assert built.warnings("open_age_group_piles_up").empty

    gaps = built.query(
        """select abs(sum(cells.population) - any_value(controls.population)) as gap from fct_population as cells
        join read_csv(?, types = {'geoid': 'varchar'}) as controls
        on cells.scenario = controls.scenario and left(cells.geoid, 5) = controls.geoid and cells.year = controls.year
        group by cells.scenario, left(cells.geoid, 5), cells.year""",
        str(tidy / "ssp_county_totals.csv.gz"),
    )["gap"]
    assert len(gaps) == 67 * 5 * 11
    assert gaps.max() < 1e-6

    error = built.value(
        """select median(abs(totals.population / observed.population - 1)) from fct_population_totals as totals
        join read_csv(?, types = {'geoid': 'varchar'}) as observed using (geoid, year)
        where scenario = 'uncontrolled' and observed.population >= 100""",
        str(tidy / "louisiana_observed_2020.csv"),
    )
    assert 0.105 <= error <= 0.114


def test_us_counties_reach_the_national_controls(real_study, real_data):
    projected = real_study("us_counties").value(
        "select sum(population) from fct_population where scenario = 'SSP2' and year = 2100 and age = 85"
    )
    control = real_study("us_counties").value(
        "select sum(population) from read_csv(?) where scenario = 'SSP2' and year = 2100 and age >= 85",
        str(real_data / "data" / "tidy" / "ssp_usa_age_sex.csv"),
    )
    assert projected == pytest.approx(control, rel=1e-9)


def test_age_controls_do_not_hide_a_pile_of_old_people(real_study):
    shares = real_study("us_counties").query(
        """select sum(population) filter (age = 85) / sum(population) as oldest from fct_county_population
        where scenario = 'SSP2' and year = 2070 group by geoid having sum(population) >= 10000"""
    )["oldest"]
    assert shares.quantile([0.05, 0.95]).between(0.02, 0.15).all()


def test_as_published_gives_release_1s_nation_and_hauers_error(real_study):
    settings = ("as_published=true", "horizon_year=2050", "inputs.controls=[]", "backtest.launch_years=[2000]")
    built = real_study("us_counties", *settings)
    nation = built.value("select sum(population) from fct_population_totals where geo_level = 'state' and year = 2050")
    assert nation == pytest.approx(406.05e6, abs=5e3)
    scores = built.query("from fct_backtest where method = 'blend' and geo_level = 'county' and size_class = 'all'")
    assert 7.9 <= scores.query("measure == 'total' and year == 2015")["median_ape"].item() <= 8.6
