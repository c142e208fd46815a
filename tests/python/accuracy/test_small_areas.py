import duckdb
import numpy as np
import pandas as pd
import pytest

from cohortcast.steps.neighbours import nearest_tracts

EFFECTS = "work.intermediate.int_growth_effects"


@pytest.mark.parametrize(("level", "parent"), [("tract", "county_geoid"), ("block_group", "tract_geoid")])
def test_the_terms_add_up_to_each_places_gain_on_its_siblings(varied_sample, level, parent):
    places = varied_sample.query(
        f"""select {parent} as parent, effect,
        ln(max(household_population) filter (year = 2030) / max(household_population) filter (year = 2020)) as growth
        from (select geoid, sum(effect) / 100 as effect from fct_growth_terms group by geoid)
        join dim_places using (geoid) join fct_population_totals using (geoid, geo_level)
        where scenario = 'uncontrolled' and geo_level = ? and household_population > 0
        group by geoid, parent, effect""",
        level,
    )
    assert places["effect"].abs().max() > 0.005
    assert (places["growth"] - places["effect"]).groupby(places["parent"]).std().max() < 1e-9


def test_a_study_with_locations_and_ages_uses_every_term(sample):
    terms = sample.query("select term, max(abs(effect)) as largest from fct_growth_terms group by term")
    assert len(terms) == 12
    assert (terms["largest"] > 0).all()


def test_areas_add_up_to_the_cells_of_their_countys_accounts(varied_sample):
    with duckdb.connect(varied_sample.work_dir / "work.duckdb", read_only=True) as work:
        accounts = work.sql(
            """select household_population from intermediate.int_county_projections
            where launch_year = 2020 and year = 2060 order by county_id, cell_id"""
        ).df()
    summed = varied_sample.query(
        """select household_population from fct_county_population
        where scenario = 'uncontrolled' and year = 2060 order by geoid, race, sex, age"""
    )
    np.testing.assert_allclose(summed, accounts, atol=1e-4)


def test_neighbours_are_the_eight_nearest_on_the_ground():
    """At 60 degrees north a degree of longitude is half one of latitude, and the date line is no barrier."""
    east = pd.DataFrame({"latitude": 60.0, "longitude": [179.9, *(-179.9 + 0.1 * np.arange(8))]})
    locations = pd.concat([east, pd.DataFrame({"latitude": [60.6], "longitude": 179.9})], ignore_index=True)
    locations = locations.rename_axis("place_id").reset_index()
    with duckdb.connect() as connection:
        places = connection.from_df(locations[["place_id"]].assign(fitted_level="tract", state_id=0))
        pairs = nearest_tracts(connection.from_df(locations), places).to_pandas()
        two_states = places.select("* replace (place_id % 2 as state_id)")
        apart = nearest_tracts(connection.from_df(locations), two_states).to_pandas()
    assert apart.query("place_id == 0")["neighbour_id"].tolist() == [2, 4, 6, 8]
    assert pairs.query("place_id == 0")["neighbour_id"].tolist() == list(range(1, 9))
    assert pairs.groupby("place_id").size().tolist() == [8] * 10


@pytest.mark.parametrize(
    ("name", "damage"),
    [
        ("every_small_area_has_its_growth_terms", f"delete from {EFFECTS} where term = 'density'"),
        ("every_small_area_has_its_growth_terms", f"insert into {EFFECTS} from {EFFECTS} limit 1"),
        ("every_small_area_has_its_growth_terms", f"update {EFFECTS} set effect = 'nan' where place_id = 0"),
        ("wrn_unlocated_areas", "delete from work.intermediate.int_place_locations where place_id % 2 = 0"),
    ],
)
def test_damage_is_found(data_test, name, damage):
    assert data_test(name) == 0
    assert data_test(name, damage) > 0
