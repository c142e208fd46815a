"""The synthetic sample's events and migration, and each dbt data test on a damaged copy."""

import pytest

LEDGER, TOTALS = "warehouse.compact.int_migration_ledger", "warehouse.main.fct_displaced_totals"


def test_the_planted_storms_are_found_and_fitted(sample):
    events = sample.query("select year, round(-relative_change, 2) as loss from fct_displacement_events order by geoid")
    assert events["year"].tolist() == [2004, 2004, 2004, 2008, 2008, 2012, 2012, 2017]
    assert events["loss"].tolist() == pytest.approx([0.45, 0.2, 0.08, 0.3, 0.12, 0.05, 0.16, 0.1], abs=0.02)
    fits = sample.query("select b, fitted_on from fct_displacement_coefficients where age in (0, 85) order by age")
    assert set(fits["fitted_on"]) == {"study"}
    assert fits["b"].tolist() == pytest.approx([1.3, 1.3, 0.6, 0.6], abs=0.15)


def test_fewer_people_move_behind_levees(sample):
    moved = sample.query("select hazard, sum(persons) as n from fct_migration_flows group by 1").set_index("hazard")[
        "n"
    ]
    assert 0 < moved["with_levees"] < moved["without_levees"]


def test_the_drowned_shore_is_empty(sample):
    emptied = "hazard = 'without_levees' and year = 2080 and household_population = 0 and baseline_population > 0"
    assert sample.value(f"select count(distinct geoid) from fct_displaced_totals where {emptied}") >= 10


def test_with_avoid_hazard_nobody_moves_to_the_shore_that_will_drown(sample, varied_sample):
    arrivals = """
        select sum(arrivals) from fct_displaced_totals where hazard = 'without_levees' and geoid in (
            select geoid from fct_displaced_totals
            where hazard = 'without_levees' and year = 2080 and household_population = 0 and leavers > 0
        )
    """
    assert sample.value(arrivals) > 0 == varied_sample.value(arrivals)
    assert varied_sample.warnings("arrivals_displaced_again").empty


def test_migrants_have_the_income_and_poverty_of_their_origins(sample):
    first_step = "hazard = 'without_levees' and scenario = 'uncontrolled' and year = 2030"
    by_band = sample.query(f"select sum(persons), sum(households) from fct_migrant_income where {first_step}")
    migrants = sample.query(f"select sum(persons), sum(population_in_poverty) from fct_migrants where {first_step}")
    origins = sample.query(
        "select sum(leavers), sum(leavers * poverty_rate), sum(leavers * households / nullif(persons, 0)) "
        "from fct_displaced_totals join fct_poverty using (scenario, geoid, year, geo_level) "
        f"join fct_income using (scenario, geoid, year, geo_level) where {first_step} and geo_level = 'block_group'"
    )
    leavers, poor, households = origins.iloc[0]
    assert by_band.iloc[0, 0] == pytest.approx(leavers) == migrants.iloc[0, 0]
    # The young leave more readily, so leavers are only roughly like those they leave behind.
    assert (migrants.iloc[0, 1], by_band.iloc[0, 1]) == pytest.approx((poor, households), rel=0.2)


@pytest.mark.parametrize(
    ("name", "damage"),
    [
        ("migration_conserves_people", f"update {TOTALS} set household_population = 1 where is_outside_study"),
        ("migration_conserves_people", f"delete from {TOTALS} where is_outside_study"),
        ("migration_conserves_people", f"update {LEDGER} set destination_shares = [s / 2 for s in destination_shares]"),
        ("leavers_follow_the_hazard", f"update {LEDGER} set leavers = leavers * 1.001"),
        ("leavers_follow_the_hazard", f"update {LEDGER} set households = 1e-9 where households = 0"),
        ("untouched_places_equal_the_baseline", f"update {TOTALS} set population = 5 where year = 2020"),
        ("displaced_people_are_not_negative", f"update {LEDGER} set retained_cells = [1, -0.1] where area_id = 0"),
        ("displaced_people_are_not_negative", f"update {LEDGER} set households = 'nan' where area_id = 0"),
        ("displaced_cells_add_up_to_totals", f"update {LEDGER} set newcomer_share = newcomer_share / 2"),
    ],
)
def test_a_data_test_finds_damage(data_test, name, damage):
    assert data_test(name) == 0
    assert data_test(name, damage) > 0


def test_a_place_that_nobody_left_may_still_lose_its_later_growth(data_test):
    assert data_test("untouched_places_equal_the_baseline", f"update {TOTALS} set leavers = 0") == 0


def test_counties_that_will_be_emptied_are_recorded_when_they_are_avoided(data_test):
    doomed = """
        insert into work.intermediate.int_hazard_shares by name
        select 'with_levees' as hazard, unnest(range(100)) as area_id;
        update work.intermediate.int_hazard_shares set final_share = 1 where hazard = 'with_levees';
    """
    assert data_test("wrn_avoided_counties", doomed) == 0
    assert (
        data_test("wrn_avoided_counties", f"{doomed} update work.inputs.migration_settings set avoid_hazard = true")
        == 1
    )
