"""Land and centres, from synthetic tables in each layout and from polygons."""

from itertools import product

import pandas as pd
import pytest
import shapely
from pyproj import Geod
from readers.made_up_tables import TRACTS
from readers.synthetic_files import as_csv, refusal, zipped

from cohortcast.methods.ground import sizes_and_centres
from cohortcast.sample.files import write_rectangles

OWN = pd.DataFrame({"geoid": TRACTS, "land_km2": [90.0, 80, 70, 100], "latitude": 30.25, "longitude": -92.45})
GAZETTEER = as_csv(
    [
        ["USPS", "GEOID", "ALAND", "AWATER", "ALAND_SQMI", "AWATER_SQMI", "INTPTLAT", "INTPTLONG      "],
        *(["LA", geoid, int(land * 1e6), 0, 1, 0, 30.5, "-92.5     "] for geoid, land, *_ in OWN.to_numpy()),
    ],
    "\t",
)
CENTRES = "\ufeff" + as_csv(
    [
        ["STATEFP", "COUNTYFP", "TRACTCE", "POPULATION", "LATITUDE", "LONGITUDE"],
        *([geoid[:2], geoid[2:5], geoid[5:], 9, "+30.250000", "-092.450000"] for geoid in TRACTS),
    ]
)
SQUARE = (-92.5, 30.2, -92.4, 30.3)
SQUARE_KM2 = abs(Geod(ellps="WGS84").geometry_area_perimeter(shapely.box(*SQUARE))[0]) / 1e6


@pytest.fixture
def study(read):
    def tables(geoids=TRACTS, **inputs):
        people = [[*key, 1000 + 97 * index**2] for index, key in enumerate(product(geoids, (2010, 2020)))]
        return read.whole({"method": "ensemble"}, population=[["geoid", "year", "population"], *people], **inputs)

    return tables


def polygons(folder, **fields):
    write_rectangles(folder / "drawn.geojson", [(SQUARE, {"GEOID": geoid, **fields}) for geoid in TRACTS])
    return {"boundaries.geojson": (folder / "drawn.geojson").read_text()}


@pytest.mark.parametrize(
    "given",
    [
        OWN,
        pd.concat([OWN, OWN.head(1).assign(geoid="28001000100")]),
        OWN.assign(land_km2=OWN["land_km2"] / 2.589988).set_axis(["GEOID10", "ALAND_SQMI", "lat", "lng"], axis=1),
        OWN.assign(county=["22001", "1", "Allen Parish", ""]),
        {"land.csv": OWN[["geoid", "land_km2"]], "centres.csv": OWN.drop(columns="land_km2")},
        {"gazetteer.zip": zipped({"gazetteer.txt": GAZETTEER}), "centres.txt": CENTRES},
        {"gazetteer.txt": GAZETTEER, "own.csv": OWN},
    ],
)
def test_every_layout_gives_the_same_table(study, read, given):
    pd.testing.assert_frame_equal(study(areas=given)["areas"], OWN, check_dtype=False)
    assert set(read.warnings) == {"totals_only"}


def test_a_study_of_block_groups_keeps_their_tracts(study):
    assert study([tract + "1" for tract in TRACTS], areas=OWN)["areas"]["geoid"].tolist() == list(TRACTS)


def test_names_yield_to_place_names(study):
    names = study(areas=OWN.assign(name=["Oak", "Ash", "", ""]), place_names=[["geoid", "name"], [TRACTS[1], "Elm"]])
    assert dict(names["place_names"][["geoid", "name"]].to_numpy()) == {TRACTS[0]: "Oak", TRACTS[1]: "Elm"}


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (OWN.assign(latitude=-92.45, longitude=30.25), "the coordinates are swapped"),
        (OWN.assign(latitude=-77.0, longitude=38.9), "the coordinates are swapped"),
        (OWN.assign(longitude=92.45), "as negative numbers"),
        (OWN.assign(latitude=3_346_000, longitude=553_000), "not projected coordinates"),
        (OWN.drop(columns="longitude"), "there is no column longitude"),
        (OWN.assign(longitude=[None, -92, -92, -92]), "Give both coordinates"),
        (OWN.assign(land_km2=-1), "is negative"),
        (OWN.assign(land_km2=9e7), "Check the unit"),
        (OWN.rename(columns={"land_km2": "ALAND"}), "people a square kilometre"),
        (OWN.assign(county="22003"), "is not the county of the geoid"),
        (OWN.assign(county="Allen"), "is not the county of the geoid"),
        (pd.concat([OWN, OWN.head(1)]), "Give each place one row"),
        ({"a.csv": OWN, "b.csv": OWN.assign(land_km2=5)}, "disagree about the land"),
        (OWN.assign(geoid=OWN["geoid"] + "1"), "no place of the study"),
        (OWN[["geoid"]].assign(x=1), "no name, county, land or centre"),
    ],
)
def test_what_would_be_misread_is_refused(study, given, expected):
    assert expected in refusal(study, areas=given)


@pytest.mark.parametrize(
    ("given", "code"),
    [
        (OWN.replace(TRACTS[0], "22001960101"), "areas_of_another_census"),
        (OWN.assign(land_km2=OWN["land_km2"] * 640), "land_area_doubtful"),
        (OWN.assign(latitude=[40, 30, 30, 30]), "centres_doubtful"),
        (OWN.assign(latitude=48.9, longitude=2.3), "centres_doubtful"),
        (OWN.rename(columns={"land_km2": "land_area"}), "columns_skipped"),
        (OWN.head(1).assign(geoid="22001"), "areas_unused"),
    ],
)
def test_what_is_doubtful_is_warned_of(study, read, given, code):
    study(areas=given)
    assert set(read.warnings) == {"totals_only", code}


def test_a_centre_of_zeros_is_none(study):
    areas = study(areas=OWN.assign(latitude=[0, 30, 30, 30], longitude=[0, -92, -92, -92]))["areas"]
    assert areas["latitude"].isna().tolist() == [True, False, False, False]


def test_polygons_fill_only_what_areas_lacks(study, read, tmp_path):
    given = OWN.head(2).assign(land_km2=[90, None], latitude=[None, 30.29], longitude=[None, -92.41])
    areas = study(areas=given, boundaries=polygons(tmp_path))["areas"]
    assert areas["land_km2"].tolist() == pytest.approx([90, *[SQUARE_KM2] * 3], rel=1e-4)
    assert areas["latitude"].tolist() == pytest.approx([30.25, 30.29, 30.25, 30.25], abs=1e-4)
    assert "The land of 3 areas" in read.warnings["land_area_measured"]


@pytest.mark.parametrize(
    ("fields", "land"),
    [({"ALAND10": 6e7}, 60), ({"CENSUSAREA": 30}, 77.7), ({"ALAND": 60}, SQUARE_KM2), ({"ALAND": "?"}, SQUARE_KM2)],
)
def test_a_sound_land_field_is_better_than_the_polygon(study, read, tmp_path, fields, land):
    assert study(boundaries=polygons(tmp_path, **fields))["areas"]["land_km2"].tolist() == pytest.approx(
        [land] * 4, 1e-4
    )
    assert ("land_area_measured" in read.warnings) == (land == SQUARE_KM2)


def test_polygons_show_square_miles_given_as_kilometres(study, read, tmp_path):
    study(areas=OWN.assign(land_km2=SQUARE_KM2 / 2.59), boundaries=polygons(tmp_path))
    assert "0.386 times its polygon" in read.warnings["land_area_doubtful"]


def test_a_place_across_the_date_line_has_its_centre_there():
    pieces = shapely.to_wkb([shapely.box(178, 51, 179, 52), shapely.box(-180, 51, -179, 52)])
    assert sizes_and_centres(pieces, [0, 0])[0, 1:] == pytest.approx([51.5, 179.5], abs=0.01)
