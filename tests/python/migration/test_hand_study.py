"""A synthetic study small enough to work out by hand. Every cell holds 100 people, so every baseline is level.

The coast is county 01001: tracts A and B of 3,600 each. Inland, 01003 has tracts of 3,600 (C) and 10,800 (D).
"""

import pandas as pd
import pytest
from harness import build, population_table, write_study

pytestmark = pytest.mark.xdist_group("migration_hand_study")

A, B, C, D = "01001000100", "01001000200", "01003000100", "01003000200"
OUTSIDE = "48201"
ODD_NAME = "it's {{ dry }}"
HAZARDS = [
    ("one_tract", A, 2015, 0.5, None),
    ("depths", A, 2020, None, 6),
    ("depths", A, 2025, None, 4),
    ("depths", B, 2015, None, 1),
    ("depths", C, 2015, None, 40),
    ("county", "01001", 2015, 0.2, None),
    ("county", B, 2015, 0, None),
    ("emptied", "01001", 2020, 1, None),
    (ODD_NAME, A, 2030, 0, None),
]
FLOWS = [
    ("01001", "01003", 2009, 10),
    ("01001", "01003", 2010, 50),
    ("01001", OUTSIDE, 2010, 20),
    ("01001", "01001", 2010, 9000),
    ("01001", "96000", 2010, 500),
]


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("hand")
    tables = {
        "population": population_table([A, B, C, D], [2005, 2010], lambda geoid, *_: 300 if geoid == D else 100),
        "hazard": pd.DataFrame(HAZARDS, columns=["hazard", "geoid", "year", "share", "depth_ft"]),
        "migration_flows": pd.DataFrame(FLOWS, columns=["origin", "destination", "year", "persons"]),
    }
    migration = {"depth_to_share": [[2, 0], [10, 0.8]], "same_county_share": 0.2}
    return build(write_study(folder, tables, method="ccr", horizon_year=2030, migration=migration), folder / "out")


def people(built, hazard, year):
    sql = "select geoid, sum(population) from fct_displaced_population where hazard = ? and year = ? group by 1"
    return dict(built.query(sql, hazard, year).to_numpy().tolist())


def flows(built, hazard, year):
    sql = "select origin_geoid, destination_geoid, persons from fct_migration_flows where hazard = ? and year = ?"
    return {(origin, to): persons for origin, to, persons in built.query(sql, hazard, year).to_numpy()}


def test_two_regions_match_a_hand_calculation(built):
    # 1,800 leave A. A fifth stay in the county, shared 1:2 by those left in A and B. The rest go 60:20 by pooled flows.
    assert flows(built, "one_tract", 2015) == pytest.approx({(A, "01001"): 360, (A, "01003"): 1080, (A, OUTSIDE): 360})
    assert people(built, "one_tract", 2015) == pytest.approx({A: 1920, B: 3840, C: 3870, D: 11_610, OUTSIDE: 360})
    assert flows(built, "one_tract", 2020) == {}


def test_moving_between_like_places_changes_no_cell_of_the_whole(built):
    cells = "select sum(population) as n from {} group by {} year, sex, age order by {} year, sex, age"
    baseline = built.query(cells.format("fct_population", "", ""))["n"].tolist()
    displaced = built.query(cells.format("fct_displaced_population", "hazard,", "hazard,"))["n"].tolist()
    assert displaced == pytest.approx(5 * baseline)


def test_no_hazard_equals_the_baseline(built):
    columns = "scenario, geoid, year, sex, race, age, population"
    displaced = built.query(f"select {columns} from fct_displaced_population where hazard = ? order by all", ODD_NAME)
    pd.testing.assert_frame_equal(displaced, built.query(f"select {columns} from fct_population order by all"))


def test_a_county_hazard_reaches_its_areas_unless_they_have_their_own(built):
    assert {origin for origin, _ in flows(built, "county", 2015)} == {A}
    assert sum(flows(built, "county", 2015).values()) == pytest.approx(720)


def test_depths_follow_the_curve_and_shares_are_interpolated_and_never_fall(built):
    leavers = built.query("select geoid, year, leavers from fct_displaced_totals where hazard = 'depths'")
    leavers = leavers.set_index(["geoid", "year"])["leavers"]
    assert leavers[A, 2015] == pytest.approx(0.2 * 3600)
    assert leavers[A, 2020] == pytest.approx(0.25 * people(built, "depths", 2015)[A], rel=0.01)
    assert leavers[A, 2025] == leavers[B, 2015] == 0
    assert leavers[C, 2015] == pytest.approx(0.8 * 3600)
    assert built.warnings("hazard_share_falls")["subject"].tolist() == ["depths"]


def test_an_origin_without_flows_uses_its_states(built):
    assert flows(built, "depths", 2015)[C, OUTSIDE] == pytest.approx(0.8 * 2880)
    assert built.warnings("origin_uses_state_flows")["subject"].tolist() == ["01003"]


def test_a_share_of_1_empties_an_area_for_good(built):
    for year in (2020, 2025, 2030):
        assert people(built, "emptied", year)[A] == people(built, "emptied", year)[B] == 0
    assert flows(built, "emptied", 2020).keys() == {(origin, to) for origin in (A, B) for to in ("01003", OUTSIDE)}


def test_totals_mark_outside_counties(built):
    rows = built.query(
        "select geoid, is_outside_study, baseline_population, round(population) from fct_displaced_totals "
        "where hazard = 'one_tract' and year = 2015 and geo_level != 'tract' order by geoid"
    )
    assert rows.to_numpy().tolist() == [
        ["01", False, 21_600, 21_240],
        ["01001", False, 7200, 5760],
        ["01003", False, 14_400, 15_480],
        [OUTSIDE, True, 0, 360],
    ]


def test_the_shipped_model_sets_who_leaves(built):
    assert set(built.query("select fitted_on from fct_displacement_coefficients")["fitted_on"]) == {"shipped"}
    by_age = built.query(
        "select sum(persons) as n from fct_migrants where hazard = 'one_tract' group by age order by age"
    )
    assert by_age["n"].sum() == pytest.approx(1800)
    assert by_age["n"].iloc[0] > 100 > by_age["n"].iloc[-1]
