import duckdb
import numpy as np
import pandas as pd
import pytest
from awkward_study import SCENARIO
from hypothesis import given
from hypothesis import strategies as st

from cohortcast.export.whole_numbers import rounded

KEY = ["scenario", "geoid", "year"]
PEOPLE = ["population", "household_population", "group_quarters_population"]


@pytest.fixture
def whole(export):
    def read(built, table, *arguments):
        return pd.read_parquet(export(built, "t.parquet", "--table", table, "--whole-numbers", *arguments))

    return read


def assert_adds_up(parts, totals, digits, columns, key=KEY):
    summed = parts.assign(geoid=parts["geoid"].str[:digits]).groupby(key)[columns].sum()
    expected = totals[totals["geoid"].str.len() == digits].set_index(key)[columns].sort_index()
    pd.testing.assert_frame_equal(summed, expected, check_exact=True)


def test_cells_and_levels_add_up_and_stay_near_the_warehouse(sample, whole):
    totals, cells = whole(sample, "fct_population_totals"), whole(sample, "fct_population")
    for digits in (12, 11, 5, 2):
        assert_adds_up(cells, totals, digits, PEOPLE)
    assert_adds_up(whole(sample, "fct_county_population"), totals, 5, PEOPLE)
    assert (cells[PEOPLE].dtypes == "int64").all()
    assert (cells[PEOPLE] >= 0).all(axis=None)
    assert cells["population"].eq(cells["household_population"] + cells["group_quarters_population"]).all()
    exact = sample.query("from fct_population_totals order by all")
    assert (totals["population"] - exact["population"]).abs().max() < 2
    assert totals["population"].between(totals["lower_80"], totals["upper_80"]).all()


def test_observed_counts_and_whole_controls_are_kept(sample, awkward, whole):
    launch = whole(sample, "fct_population", "--year", 2020)
    exact = sample.query("from fct_population where year = 2020 order by all")
    assert np.allclose(launch["population"], exact["population"])
    counties = whole(awkward, "fct_population_totals", "--scenario", SCENARIO, "--year", 2020, "--level", "county")
    assert counties["population"].tolist() == [2501, 700, 801]


def test_a_place_has_the_same_figures_in_every_export(sample, whole):
    everything = whole(sample, "fct_population", "--year", 2050)
    county = whole(sample, "fct_population", "--year", 2050, "--place", 90005)
    pd.testing.assert_frame_equal(
        county, everything[everything["geoid"].str.startswith("90005")].reset_index(drop=True)
    )


def test_income_poverty_and_displacement_add_up(sample, whole):
    bands, poverty = whole(sample, "fct_income_distribution"), whole(sample, "fct_poverty")
    assert_adds_up(
        bands[bands["geo_level"] == "block_group"], whole(sample, "fct_income"), 5, ["households", "persons"]
    )
    assert_adds_up(poverty[poverty["geo_level"] == "tract"], poverty, 2, ["poverty_universe", "population_in_poverty"])
    cells, totals = (
        whole(sample, table, "--year", 2050).query("not is_outside_study")
        for table in ("fct_displaced_population", "fct_displaced_totals")
    )
    assert_adds_up(cells, totals, 5, PEOPLE[:2], ["hazard", *KEY])


def test_whole_components_keep_the_accounts_and_their_rates(varied_sample, whole):
    components, flows = whole(varied_sample, "fct_components"), ["births", "deaths", "net_migration"]
    exact = varied_sample.query("from fct_components order by all")
    assert (components[flows].dtypes == "int64").all()
    assert (components[flows] - exact[flows]).abs().max().lt([1, 1, 6]).all()
    assert (components["net_migration"] < 0).any()
    pd.testing.assert_frame_equal(components.drop(columns=flows), exact.drop(columns=flows))
    assert_adds_up(components[components["geo_level"] == "county"], components, 2, flows)
    change = whole(varied_sample, "fct_population_totals").set_index(KEY)["population"].groupby(KEY[:2]).diff()
    accounts = components.set_index(KEY).eval("births - deaths + net_migration")
    assert accounts.eq(change[accounts.index]).all()
    one = whole(varied_sample, "fct_components", "--year", 2050, "--place", 90005)
    pd.testing.assert_frame_equal(one, components.query("year == 2050 and geoid == '90005'").reset_index(drop=True))


@given(st.lists(st.floats(0, 1e7) | st.sampled_from([0, 0.5, 0.25, 3]), min_size=1, max_size=30))
def test_each_count_goes_to_a_neighbour_and_the_sum_is_kept(values):
    rows = pd.DataFrame({"geoid": [f"01{n:03}" for n in range(len(values))], "population": np.array(values, float)})
    sql = rounded("fct_population_history", list(rows), "from rows")
    places = "select geoid, geoid as county_geoid, '01' as state_geoid from rows"
    result = (
        duckdb.from_df(rows).query("rows", f"with dim_places as ({places}) {sql} order by geoid").df()["population"]
    )
    assert result.between(np.floor(rows["population"]), np.ceil(rows["population"])).all()
    assert abs(result.sum() - sum(values)) < 0.501
