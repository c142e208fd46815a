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

    assert "From 2045" in built.warnings("open_age_group_piles_up").set_index("subject").loc["22", "message"]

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
    assert error == pytest.approx(0.115, abs=0.003)


def test_us_counties_reach_the_national_controls(real_study, real_data):
    projected = real_study("us_counties").value(
        "select sum(population) from fct_population where scenario = 'SSP2' and year = 2100 and age = 85"
    )
    control = real_study("us_counties").value(
        "select sum(population) from read_csv(?) where scenario = 'SSP2' and year = 2100 and age >= 85",
        str(real_data / "data" / "tidy" / "ssp_usa_age_sex.csv"),
    )
    assert projected == pytest.approx(control, rel=1e-9)


def test_us_counties_from_2000_match_hauers_error(real_study, real_data):
    built = real_study("us_counties", "launch_year=2000", "horizon_year=2015", "inputs.controls=[]")
    error = built.value(
        """select median(abs(totals.population / observed.population - 1)) from fct_population_totals as totals
        join (select geoid, year, sum(population) as population from read_parquet(?) group by all) as observed
        using (geoid, year) where year = 2015""",
        str(real_data / "data" / "tidy" / "us_county_population.parquet"),
    )
    assert 0.079 <= error <= 0.086
