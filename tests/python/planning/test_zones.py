import numpy as np
import pandas as pd
import pytest
from harness import population_table, write_study

from cohortcast.pipeline.reading import read_study
from cohortcast.problems import InputError
from cohortcast.sample.files import write_rectangles
from cohortcast.study_file import load_study

WEST, EAST, FAR = "010010001001", "010010001002", "010030001001"
SQUARES = {WEST: (-87, 32, -86.9, 32.1), EAST: (-86.9, 32, -86.8, 32.1), FAR: (-88, 31, -87.9, 31.1)}


@pytest.fixture
def read(tmp_path):
    """Reads a study with these zones: a table's text, or polygons as (name, bounds)."""

    def read(zones, boundaries=True, **settings):
        if isinstance(zones, str):
            (tmp_path / (name := "wards.csv")).write_text(zones)
        else:
            name = write_rectangles(tmp_path / "wards.geojson", [(box, {"ZONE": zone}) for zone, box in zones])
        inputs = {"zones": name}
        if boundaries:
            squares = [(box, {"geoid": geoid}) for geoid, box in SQUARES.items()]
            inputs["boundaries"] = write_rectangles(tmp_path / "areas.geojson", squares)
        tables = {"population": population_table(SQUARES, [2005, 2010], lambda *cell: 10)}
        study = read_study(load_study(write_study(tmp_path, tables, inputs=inputs, **settings)))
        shares = study.tables["zones"].set_index(["zone_set", "zone", "geoid"])["share"].to_dict()
        return shares, {warning.code: warning.message for warning in study.context.warnings}

    return read


def test_a_wider_place_stands_for_its_areas_and_a_heading_may_name_the_set(read):
    shares, warnings = read("geoid,puma\n1001000100,007\n01003,7\n")
    assert shares == {("puma", "007", WEST): 1, ("puma", "007", EAST): 1, ("puma", "7", FAR): 1}
    assert "people_outside_zones" not in warnings


def test_people_outside_a_set_are_reported(read):
    _, warnings = read(f"zone,geoid,share\na,{WEST},1\na,{EAST},0.75\n")
    assert warnings["people_outside_zones"].startswith("450 people at the launch, 41.7% of the study")


def test_rounded_shares_are_scaled_to_one(read):
    shares, warnings = read("zone,geoid,share\n" + "".join(f"{zone},{WEST},0.334\n" for zone in "abc"))
    assert (sum(shares.values()), "zone_shares_scaled" in warnings) == (pytest.approx(1), True)


def test_a_split_study_keeps_the_zones_of_its_own_areas(read):
    shares, _ = read("zone,geoid\na,01\nb,22001\n", reading={"areas": ["01003"]})
    assert shares == {("wards", "a", FAR): 1}


def test_polygons_share_out_areas_by_surface_without_slivers(read):
    zones = [("a", (-87.5, 32, -86.875, 32.0999)), ("b", (-86.875, 32, -86.5, 32.2)), ("b", (-87, 32.0999, -86.9, 33))]
    shares, warnings = read([*zones, ("at sea", (-88, 28, -87, 29))])
    expected = {("wards", "a", WEST): 1, ("wards", "a", EAST): 0.25, ("wards", "b", EAST): 0.75}
    assert shares == pytest.approx(expected, abs=1e-3)
    assert shares["wards", "a", WEST] == 1
    assert {"zones_split_by_surface", "zones_empty", "people_outside_zones"} <= set(warnings)


@pytest.mark.parametrize(
    ("zones", "expected"),
    [
        (
            f"zone,geoid,share\na,{WEST},0.6\nb,{WEST},0.5\n",
            f"row 2, 3: in set wards, the shares of {WEST} in a, b add",
        ),
        (f"zone,geoid\na,01001\nb,{EAST}\n", "add up to 2"),
        (f"zone,geoid,share\na,{WEST},60\n", "outside 0 to 1"),
        (f"zone,geoid,share\na,{WEST},0.3\na,{WEST},0.3\n", "duplicate of row 2"),
        ("zone,geoid\na,010010001009\n", "row 2, column geoid: the study has no area 010010001009"),
        (f"zone,geoid\n,{WEST}\n", "Give every row its zone"),
        (f"geoid,ward,precinct\n{WEST},1,2\n", "no column zone"),
        ([("a", SQUARES[WEST]), ("b", (-86.95, 32, -86.8, 32.1))], "Zones that overlap belong in different sets"),
        ([("a", (-88, 28, -87, 29))], "no zone lies over any area"),
    ],
)
def test_bad_zones_are_refused(read, zones, expected):
    with pytest.raises(InputError, match=expected):
        read(zones)


def test_polygons_need_boundaries(read):
    with pytest.raises(InputError, match=r"inputs\.boundaries"):
        read([("a", SQUARES[WEST])], boundaries=False)


def test_a_set_that_covers_the_study_adds_up_to_it_in_every_table(sample):
    for zones, places, measure in [
        ("fct_zone_totals", "fct_population_totals where geo_level = 'state'", "population"),
        ("fct_zone_totals", "fct_income where geo_level = 'state'", "households"),
        ("fct_zone_population", "fct_population_totals where geo_level = 'state'", "population"),
        ("fct_zone_annual_totals", "fct_annual_totals where geo_level = 'state'", "population"),
    ]:
        summed = (
            f"select sum({measure}) as sum from {{}} group by scenario, year having sum > 0 order by scenario, year"
        )
        of_zones, whole = (sample.query(summed.format(rows)) for rows in (f"{zones} where zone_set = 'water'", places))
        pd.testing.assert_frame_equal(of_zones, whole, obj=zones)


def test_a_zones_margin_lies_between_independent_and_perfectly_correlated_errors(sample):
    zones = sample.query(
        """select any_value(zones.upper_80 - zones.population) as own, list(share * (areas.upper_80 - areas.population))
        from fct_zone_totals as zones inner join dim_zone_areas using (zone_set, zone)
        inner join fct_population_totals as areas using (scenario, geoid, year)
        where scenario = 'uncontrolled' and year = 2030 group by zone_set, zone"""
    )
    assert len(zones) == 7
    for own, margins in zones.to_numpy():
        assert np.sqrt(np.square(margins).sum()) < own < np.sum(margins)


@pytest.mark.parametrize(
    "damage",
    [
        "update warehouse.main.fct_zone_totals set population = population + 1, upper_80 = 1e9 where zone = 'Harbor'",
        "update warehouse.main.fct_zone_totals set upper_80 = 0 where zone = 'Harbor'",
        "delete from warehouse.main.fct_zone_totals where scenario = 'low_growth'",
        "update warehouse.main.dim_zone_areas set share = 2 where geoid = '900019900000'",
    ],
)
def test_the_data_test_finds_damage(data_test, damage):
    assert data_test("zones_add_up_to_their_areas") == 0
    assert data_test("zones_add_up_to_their_areas", damage) > 0
