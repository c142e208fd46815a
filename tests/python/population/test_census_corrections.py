"""A census's correction is spread over the decade before it, for the launches that know of it."""

import duckdb
import pytest
from harness import build
from readers.synthetic_files import as_csv
from readers.synthetic_published import county_totals, dated_estimates, dates_of

RAISED, LOWERED = "22001", "22003"
EMPTY_GROUP = 18


def older(geoid, date, group):
    return 0 if group == EMPTY_GROUP else 1000 if geoid == RAISED else 2000 - 100 * max(date - 2010, 0)


def newer(geoid, date, group):
    return (1200 if geoid == RAISED else 500) if group != EMPTY_GROUP else 50


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder, geoids = tmp_path_factory.mktemp("corrections"), [RAISED, LOWERED]
    files = {
        "people_CC-EST2020.csv": dated_estimates(dates_of(2010, 2020, 2), older, geoids),
        "people_cc-est2021.csv": dated_estimates(dates_of(2020, 2021, 1), newer, geoids),
        "quarters_1.csv": county_totals(2010, 2020, {RAISED: (34000, lambda _: 0), LOWERED: (34000, lambda _: 400)}),
        "quarters_2.csv": county_totals(2020, 2021, {RAISED: (41000, lambda _: 900), LOWERED: (17000, lambda _: 100)}),
    }
    for name, rows in files.items():
        (folder / name).write_text(as_csv(rows))
    inputs = "inputs: {population: people_*.csv, group_quarters: quarters_*.csv}"
    (folder / "study.yml").write_text(f"{inputs}\nhorizon_year: 2026\nbacktest: {{launch_years: [2016]}}")
    return build(folder / "study.yml", folder / "out")


def history(built, launch_year, year):
    """Each county's people, and those of them in group quarters."""
    with duckdb.connect(built.work_dir / "work.duckdb", read_only=True) as work:
        rows = work.execute(
            """
            select area_id, sum(household_population + group_quarters_population), sum(group_quarters_population)
            from intermediate.int_household_history
            where launch_year = ? and year = ? group by area_id order by area_id
            """,
            [launch_year, year],
        ).fetchall()
    return [count for _, *counts in rows for count in counts]


def test_a_rise_is_added_and_a_fall_is_taken_in_proportion(built):
    assert history(built, 2021, 2010) == pytest.approx([34 * 1000, 0, 34 * 2000, 400])
    assert history(built, 2021, 2015) == pytest.approx([34 * 1100 + 2 * 25, 450, 34 * 1500 * 0.75 + 2 * 25, 250])
    assert history(built, 2021, 2020) == pytest.approx([34 * 1200 + 2 * 50, 900, 34 * 500 + 2 * 50, 100])


def test_a_launch_before_the_census_does_not_see_it(built):
    assert history(built, 2016, 2015) == pytest.approx([34 * 1000, 0, 34 * 1500, 400])


def test_observed_years_are_published_as_given(built):
    assert built.value("select population from fct_population_history where geoid = ? and year = 2015", RAISED) == 34000


def test_it_is_recorded_under_the_countys_name(built):
    rows = built.query("select correction, group_quarters_correction from fct_census_corrections order by geoid")
    assert rows.to_numpy().ravel() == pytest.approx([6900, 900, -16900, -300])
    (message,) = built.warnings("census_correction_spread")["message"]
    assert "Allen Parish, Louisiana (by -16,900 people)" in message
    assert built.value("select county_label from dim_counties where county_geoid = '48201'") == "Harris County, Texas"
