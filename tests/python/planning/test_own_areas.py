import json

import pandas as pd
import pyogrio
import pytest
from harness import population_table, run_command, write_study
from own_areas_study import AWKWARD, OWN_IDS, TRACTS, build_tracts

import cohortcast
from cohortcast.pipeline.reading import read_study
from cohortcast.sample import write_sample
from cohortcast.study_file import load_study

pytestmark = pytest.mark.xdist_group("own_areas")


@pytest.fixture(scope="module")
def census_tracts(tmp_path_factory):
    return build_tracts(tmp_path_factory, is_renamed=False)


@pytest.mark.parametrize(
    "rows",
    [
        *("fct_population_totals", "fct_population_history", "fct_backtest_errors", "fct_growth_terms"),
        *("fct_displaced_totals", "fct_adjusted_totals", "fct_zone_totals", "fct_population where year = 2040"),
        "fct_annual_ages where year = 2028",
    ],
)
def test_renamed_tracts_give_the_same_numbers(own_areas, census_tracts, rows):
    own, census = own_areas.query(f"from {rows}"), census_tracts.query(f"from {rows}")
    census = census.replace({"geoid": OWN_IDS, "geo_level": {"tract": "area"}})
    # Households come from income, which borrows the county's schedule.
    own, census = (each.drop(columns="households", errors="ignore") for each in (own, census))
    key = own.select_dtypes(exclude=float).columns.tolist()
    assert len(own)
    pd.testing.assert_frame_equal(*(each.sort_values(key, ignore_index=True) for each in (own, census)), rtol=1e-7)


def test_ids_stay_as_typed_and_take_no_other_places_name(own_areas):
    areas = own_areas.query("from dim_areas").set_index("geoid")
    assert set(AWKWARD[: len(TRACTS[3::3])]) <= set(areas.index)
    assert areas["county_geoid"].to_dict() == {own: tract[:5] for tract, own in OWN_IDS.items()}
    assert (set(areas["geo_level"]), areas["tract_geoid"].count()) == ({"area"}, 0)
    assert areas.loc["22", "place_label"].startswith("22, County 9000")
    assert not own_areas.query("from run_warnings where contains(subject || message, chr(31))").size


def test_income_borrows_the_countys_schedule(own_areas):
    assert set(own_areas.query("from fct_income_schedules")["schedule_level"]) == {"county"}
    assert own_areas.value("select min(median_household_income) from fct_income where geoid = '007'") > 20_000


def test_a_zone_that_is_one_place_has_that_places_interval(own_areas):
    columns = "select population, lower_80, upper_80 from"
    for zone_set, geoid in [("whole", "90003"), ("one", "7")]:
        zone = own_areas.query(f"{columns} fct_zone_totals where zone_set = ? order by scenario, year", zone_set)
        place = own_areas.query(f"{columns} fct_population_totals where geoid = ? order by scenario, year", geoid)
        pd.testing.assert_frame_equal(zone, place)


def test_an_export_takes_an_id_as_typed_and_its_whole_numbers_add_up(own_areas, tmp_path):
    def exported(*options):
        status, _, errors = run_command(
            "export", own_areas.out, "--out", tmp_path / "rows.parquet", "--round", *options
        )
        assert status == 0, errors
        return pd.read_parquet(tmp_path / "rows.parquet")

    assert set(exported("--place", "007", "22")["geoid"]) == {"007", "22"}
    sums = exported("--place", "90005").groupby(["geo_level", "scenario", "year"])["population"].sum()
    pd.testing.assert_series_equal(sums["area"], sums["county"])
    assert run_command("export", own_areas.out, "--level", "area", "--out", tmp_path / "map.gpkg")[0] == 0
    assert pyogrio.read_info(tmp_path / "map.gpkg", layer="area")["features"] == len(TRACTS)


def study_of(folder, areas, ids=None, **settings):
    areas = pd.DataFrame(areas)
    population = population_table(ids or areas["geoid"], [2005, 2010], lambda geoid, year, *cell: 100 + year % 7)
    return write_study(folder, {"population": population, "areas": areas}, **settings)


@pytest.mark.parametrize(
    "areas",
    [
        {"geoid": ["1001", "1003"], "county": [22071, 22051]},
        {"geoid": ["1001", "1003"], "county": ["Orleans Parish", "Jefferson"], "state": "LA"},
        {"geoid": ["22071001700", "22051001700 north"], "county": [71, 51], "state": 22},
    ],
)
def test_the_county_decides_and_not_what_an_id_looks_like(tmp_path, areas):
    own = read_study(load_study(study_of(tmp_path, areas))).tables["own_areas"]
    assert sorted(own["county"]) == ["22051", "22071"]
    assert "2 areas in 2 counties in 1 state" in cohortcast.check(tmp_path / "study.yml")


@pytest.mark.parametrize(
    ("areas", "ids", "expected"),
    [
        ({"geoid": ["007", "8"], "county": "22071"}, ["7", "8"], "'7' is not an area that inputs.areas lists"),
        ({"geoid": ["21", "22"], "county": "22071"}, None, "'22' is also a county or state of the study"),
        ({"geoid": ["a", "a"], "county": ["22071", "22051"]}, ["a"], "'a' is listed in two counties"),
        ({"geoid": ["a", "b"], "county": ["22071", None]}, None, "row 3, column county"),
        ({"geoid": ["a", "Total"], "county": "22071"}, ["a"], "marks a total"),
        ({"geoid": ["a", "b"], "county": "22071"}, ["22071"], "the population has none of them"),
    ],
)
def test_doubtful_ids_are_refused(tmp_path, areas, ids, expected):
    with pytest.raises(cohortcast.InputError, match=expected):
        cohortcast.check(study_of(tmp_path, areas, ids))


def test_a_message_names_an_area_as_typed(tmp_path):
    study = study_of(tmp_path, {"geoid": ["007", "b"], "county": "22071"})
    pd.read_csv(tmp_path / "population.csv", dtype=str).query("geoid == 'b' or year == '2010'").to_csv(
        tmp_path / "population.csv", index=False
    )
    with pytest.raises(cohortcast.InputError, match="year 2005: area 007 is missing"):
        cohortcast.check(study)


def test_a_census_table_of_towns_is_read_once_they_are_listed(tmp_path):
    for year, name in [(2010, "P012{:03}"), (2020, "P12_{:03}N")]:
        header = [*map(name.format, range(1, 50)), "state", "county", "county subdivision"]
        counts = ["920", *(["460"] + ["20"] * 23) * 2]
        (tmp_path / f"p12_{year}.json").write_text(json.dumps([header, [*counts, "33", "003", "38260"]]))
    areas = pd.DataFrame({"geoid": ["3300338260"], "county": "33003"})
    study = write_study(tmp_path, {"areas": areas}, inputs={"population": "p12_*.json"})
    assert "1 area in 1 county" in cohortcast.check(study)


def test_the_samples_towns_are_sound(tmp_path):
    assert f"{len(TRACTS)} areas in 4 counties" in cohortcast.check(write_sample(tmp_path).with_name("towns.yml"))
