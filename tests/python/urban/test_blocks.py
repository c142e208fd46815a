"""The housing-unit method and delineation, on a synthetic map drawn in metres."""

import random
import shutil

import pandas as pd
import pyogrio
import pytest
import shapely
from harness import build, write_study
from pyproj import Geod
from shapely import box

from cohortcast.pipeline.publishing import BOUNDARIES

pytestmark = pytest.mark.xdist_group("urban_blocks")

WEST, EAST, LONELY = "00100", "00200", "00300"
DEFAULTS = dict.fromkeys(["urban_area_id", "housing_units", "current_housing_units"])
DEFAULTS |= {"population": 100, "group_quarters": 0, "land_area_sqmi": 0.1}


def block(geoid, x, y, width=200, **fields):
    return {"geoid": geoid, **DEFAULTS, **fields, "shape": box(x, y, x + width, y + 200)}


def homes(geoid, population, then, now, **fields):
    return block(geoid, -9000, 0, population=population, housing_units=then, current_housing_units=now, **fields)


def between_towns(name, y, west_gap=0, east_gap=0):
    return [
        block(f"{name} west", -200 - west_gap, y, urban_area_id=WEST),
        block(name, 0, y),
        block(f"{name} east", 200 + east_gap, y, urban_area_id=EAST),
    ]


BLOCKS = [
    block("core", 0, 0, urban_area_id=WEST),
    *[block(f"chain {link}", 300 * link, 0) for link in (1, 2, 3)],
    block("sparse", 1200, 0, population=10),
    block("beyond the sparse one", 1500, 0),
    # A tenth of a mile is 160.93 metres.
    block("near core", 0, 1000, urban_area_id=WEST),
    block("160.8 m east", 360.8, 1000),
    block("161.1 m west", -361.1, 1000),
    block("160.8 m north", 0, 1360.8),
    block("161.1 m south", 0, 638.9),
    block("dense core", 0, 2000, urban_area_id=WEST),
    block("500", 200, 2000, population=35, land_area_sqmi=0.07),
    block("501", -200, 2000, population=501, land_area_sqmi=1),
    block("water", 0, 2200, population=3, land_area_sqmi=0),
    block("empty", 0, 1800, population=0),
    *between_towns("nearest", 3000, west_gap=50, east_gap=20),
    *between_towns("border", 4000)[1:],
    block("border west", -200, 4100, urban_area_id=WEST),
    *between_towns("tie", 5000),
    *between_towns("place", 6000, east_gap=100),
    *between_towns("override", 7000, east_gap=100),
    *between_towns("kept out", 8000),
    block("lonely", 9000, 0, urban_area_id=LONELY),
    homes("900010001001000", 130, 40, 60, group_quarters=30),
    homes("900010001001001", 50, 10, 10),
    homes("900010001001002", 7, 0, 20, group_quarters=7),
    homes("900010001002000", 0, 0, 10),
    homes("900010001003000", 50, 50, 0),
]
OVERRIDES = {"override": EAST, "kept out": "none", "sparse": WEST}


@pytest.fixture(scope="module")
def write(write_map):
    def write_blocks(folder, blocks, tables):
        write_map(folder / "blocks.gpkg", blocks)
        write_map(folder / "places.gpkg", [{"name": "City", "shape": box(0, 6000, 600, 6200)}])
        inputs = {"blocks": "blocks.gpkg", "places": "places.gpkg"}
        return write_study(folder, tables, inputs=inputs, urban={"overrides": OVERRIDES, "target_year": 2020})

    return write_blocks


def counts():
    rows = [
        ("urbanized_area", WEST, year, *group) for year in (2012, 2016) for group in [("total", 1e4), ("senior", 2e3)]
    ]
    return {
        "group_counts": pd.DataFrame(rows, columns=["area_type", "area_id", "year", "population_group", "population"])
    }


@pytest.fixture(scope="module")
def built(write, tmp_path_factory):
    folder = tmp_path_factory.mktemp("blocks")
    return build(write(folder, BLOCKS, counts()), folder / "out")


@pytest.fixture(scope="module")
def blocks(built):
    return built.query("from fct_urban_blocks").set_index("geoid")


def rounds(blocks, *geoids):
    return blocks.merge_round[list(geoids)].fillna(-1).tolist()


def test_a_chain_merges_a_link_a_round_and_stops_at_a_sparse_block(blocks):
    chain = ["core", "chain 1", "chain 2", "chain 3", "sparse", "beyond the sparse one"]
    assert rounds(blocks, *chain) == [0, 1, 2, 3, -1, -1]
    assert set(blocks.urban_area_id[chain[:4]]) == {WEST}


def test_a_tenth_of_a_mile_is_measured_on_the_ground(blocks):
    assert rounds(blocks, "160.8 m east", "160.8 m north", "161.1 m west", "161.1 m south") == [1, 1, -1, -1]


def test_density_must_be_above_500(blocks):
    assert rounds(blocks, "501", "500", "empty") == [1, -1, -1]


def test_a_water_block_has_no_density_and_stays_out(built, blocks):
    assert blocks.loc["water", ["density", "merge_round", "urban_area_id"]].isna().all()
    assert len(built.warnings("water_only_blocks")) == 1


def test_contested_blocks_are_listed_with_the_rule_that_decided_them(built, blocks):
    contested = built.query("from fct_urban_contested_blocks").set_index("geoid")
    assert contested[["urban_area_id", "decided_by"]].agg(tuple, axis=1).to_dict() == {
        "override": (EAST, "override"),
        "place": (EAST, "place"),
        "nearest": (EAST, "nearest"),
        "border": (EAST, "longest_border"),
        "tie": (WEST, "lowest_id"),
    }
    assert set(contested.reached_by) == {f"{WEST}, {EAST}"}
    assert set(blocks.index[blocks.is_contested]) == set(contested.index)


def test_an_override_can_keep_a_block_out_but_cannot_force_one_in(built, blocks):
    assert rounds(blocks, "kept out", "sparse") == [-1, -1]
    assert "sparse" in built.warnings("override_not_applied").message[0]


def test_the_housing_unit_method(blocks):
    assert blocks.population[blocks.index.str.startswith("90001")].tolist() == pytest.approx(
        # Its own size, twice; the block group's 150 / 50; the tract's 200 / 100; every home gone.
        [2.5 * 60 + 30, 50, 3 * 20 + 7, 2 * 10, 0]
    )


def test_areas_report_their_gains_and_one_that_gained_nothing_is_named(built):
    areas = built.query("from fct_urban_areas").set_index("urban_area_id")
    gains = areas[["merged_blocks", "merged_population", "merged_land_area_sqmi"]]
    assert gains.loc[WEST].tolist() == pytest.approx([7, 1101, 1.6])
    assert built.warnings("urban_area_gained_nothing").subject.tolist() == [LONELY]


def test_merged_people_are_added_to_the_latest_observation_and_extrapolated(built):
    history = built.query("from fct_group_history order by population_group, year")
    assert history.population.tolist() == pytest.approx([2000, 2220.2, 10_000, 11_101])
    total = built.value("select population from fct_group_projections where population_group = 'total'")
    assert total == round((12_202 + 11_101 * 1.1101) / 2)
    assert EAST in built.warnings("merged_blocks_not_projected").message[0]


def test_the_boundaries_file_holds_the_grown_areas(built):
    areas = pyogrio.read_arrow(built.out / BOUNDARIES, layer="urbanized_areas")[1].to_pandas()
    assert areas.urban_area_id.tolist() == [WEST, EAST, LONELY]
    for shape, count in zip(shapely.from_wkb(areas["geom"]), areas["blocks"], strict=True):
        assert shape.is_valid
        assert abs(Geod(ellps="WGS84").geometry_area_perimeter(shapely.orient_polygons(shape))[0]) == pytest.approx(
            count * 200**2, rel=1e-4
        )
    assert pyogrio.read_info(built.out / BOUNDARIES, layer="merged_blocks")["features"] == 11


def test_shuffled_blocks_without_any_counts_give_the_same_areas(built, write, tmp_path):
    shuffled = build(write(tmp_path, random.Random(0).sample(BLOCKS, len(BLOCKS)), {}), tmp_path / "out")
    for table in ("fct_urban_blocks", "fct_urban_contested_blocks", "fct_urban_areas"):
        pd.testing.assert_frame_equal(shuffled.query(f"from {table}"), built.query(f"from {table}"))


def test_a_study_without_blocks_removes_the_last_study_s_boundaries(built, tmp_path):
    shutil.copy(built.out / BOUNDARIES, tmp_path)
    build(write_study(tmp_path, counts()), tmp_path)
    assert not (tmp_path / BOUNDARIES).exists()
