"""Reading synthetic GIS files and the tables that go with them."""

import json
import zipfile

import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from cohortcast.problems import InputError

pytestmark = pytest.mark.filterwarnings("ignore:Normalized/laundered")

NAD83 = "EPSG:4269"
GEOIDS = ["010010001001000", "010010001001001"]
SQUARES = [shapely.box(-90 + x, 30, -89.99 + x, 30.01) for x in (0, 0.01)]


def rows(**fields):
    fields = {"geoid": GEOIDS, "population": [10, 20], "urban_area_id": ["00100", None], "shape": SQUARES} | fields
    return [{name: values[row] for name, values in fields.items() if values is not None} for row in range(2)]


def codes(read):
    return {warning.code for warning in read.context.warnings}


@pytest.mark.parametrize("suffix", [".shp", ".zip", ".*", ".gpkg", ".geojson"])
def test_every_format_gives_the_same_blocks(read, write_map, tmp_path, suffix):
    given = rows(geoid=[int(geoid) for geoid in GEOIDS], urban_area_id=[100.0, None], housing_units=[4, 8])
    given = [row | {"current_housing_units": 9, "group_quarters": 1, "land_area_sqmi": 0.5} for row in given]
    write_map(tmp_path / f"b{'.shp' if suffix in ('.zip', '.*') else suffix}", given, NAD83)
    if suffix == ".zip":
        members = list(tmp_path.iterdir())
        with zipfile.ZipFile(tmp_path / "b.zip", "w") as archive:
            for member in members:
                archive.write(member, f"folder/{member.name}")
    blocks = read(blocks=[f"b{suffix}"]).tables["blocks"]
    assert blocks.geoid.tolist() == GEOIDS
    assert blocks.urban_area_id.fillna("").tolist() == ["00100", ""]
    numbers = ["population", "housing_units", "current_housing_units", "group_quarters", "land_area_sqmi"]
    assert blocks.loc[1, numbers].tolist() == [20, 8, 9, 1, 0.5]
    assert shapely.hausdorff_distance(shapely.from_wkb(blocks["shape"]), SQUARES).max() < 1e-9


@pytest.mark.parametrize("suffix", [".shp", ".zip", ".gpkg", ".geojson"])
def test_a_folder_may_have_an_exclamation_mark_in_its_name(read, write_map, tmp_path, suffix):
    (folder := tmp_path / "maps").mkdir()
    write_map(folder / f"b{suffix.replace('.zip', '.shp')}", rows(), NAD83)
    if suffix == ".zip":
        members = list(folder.iterdir())
        with zipfile.ZipFile(folder / "b.zip", "w") as archive:
            for member in members:
                archive.write(member, member.name)
    folder.rename(tmp_path / "final! maps")
    blocks = read(blocks=[f"final! maps/b{suffix}"]).tables["blocks"]
    assert blocks.population.tolist() == [10, 20]
    assert shapely.hausdorff_distance(shapely.from_wkb(blocks["shape"]), SQUARES).max() < 1e-9


def test_tiger_columns_join_a_census_table_and_urban_clusters_are_not_urbanized(read, write_map, tmp_path):
    tiger = {"GEOID10": GEOIDS, "UACE10": ["00100", "00037"], "UATYP10": ["U", "C"], "ALAND10": [2589988, 0]}
    write_map(tmp_path / "b.shp", rows(geoid=None, population=None, urban_area_id=None, **tiger), NAD83)
    with pytest.raises(InputError, match=r"no population.*add a table"):
        read(blocks=["b.shp"])
    reply = [["P001001", "H001001", "P042001", "state", "county", "tract", "block"]]
    reply += [
        [people, "3", "2", "01", "001", "000100", block]
        for people, block in [("9", "1001"), ("7", "1000"), ("5", "1002")]
    ]
    (tmp_path / "api.json").write_text(json.dumps(reply))
    (tmp_path / "homes.csv").write_text(f"GEOID;Current housing units\n{GEOIDS[0][1:]};11\n")
    study = read(blocks=["api.json", "b.shp", "homes.csv"])
    blocks = study.tables["blocks"]
    assert blocks.urban_area_id.fillna("").tolist() == ["00100", ""]
    numbers = ["population", "housing_units", "group_quarters", "current_housing_units", "land_area_sqmi"]
    assert blocks.loc[0, numbers].tolist() == pytest.approx([7, 3, 2, 11, 1])
    assert "blocks_without_shapes" in codes(study)


def test_a_table_that_contradicts_the_map_is_refused(read, write_map, tmp_path):
    (tmp_path / "t.csv").write_text(f"geoid,population\n{GEOIDS[0]},11\n")
    with pytest.raises(InputError, match=r"population is 11.0, and 10.0 in another file"):
        read(blocks=[write_map(tmp_path / "b.gpkg", rows(), NAD83), "t.csv"])


def test_invalid_polygons_are_repaired_and_missing_land_is_measured(read, write_map, tmp_path):
    bow_tie = shapely.Polygon([(-90, 30), (-89.99, 30.01), (-89.99, 30), (-90, 30.01)])
    collapsed = shapely.Polygon([(-90, 30), (-89.99, 30), (-89.98, 30)])
    study = read(blocks=[write_map(tmp_path / "b.gpkg", rows(shape=[bow_tie, collapsed]), NAD83)])
    assert codes(study) == {"polygons_repaired", "land_area_measured"}
    assert shapely.is_valid(shapely.from_wkb(study.tables["blocks"]["shape"])).all()
    # Half of 964.8 m by 1108.5 m; a line has no land, so it cannot be dense.
    assert study.tables["blocks"].land_area_sqmi.tolist() == [pytest.approx(0.2065, abs=1e-4), 0]


@pytest.mark.filterwarnings("ignore:'crs' was not provided")
@pytest.mark.parametrize("name", ["b.shp", "b.gpkg"])
def test_without_a_coordinate_system_only_us_degrees_are_accepted(read, write_map, tmp_path, name):
    assert "coordinate_system_assumed" in codes(read(blocks=[write_map(tmp_path / name, rows(), None)]))
    for corner in (0, 500_000):
        metres = rows(shape=[shapely.box(corner, corner, corner + 50, corner + 50)] * 2)
        with pytest.raises(InputError, match="no coordinate system"):
            read(blocks=[write_map(tmp_path / f"{corner}{name}", metres, None)])


def test_degrees_labelled_as_metres_are_refused(read, write_map, tmp_path):
    with pytest.raises(InputError, match="do not fit its coordinate system"):
        read(blocks=[write_map(tmp_path / "b.gpkg", rows(), "EPSG:5070")])


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"geoid": None}, "no field geoid"),
        ({"geoid": [GEOIDS[0]] * 2}, "duplicate of row 1"),
        ({"geoid": [GEOIDS[0], None]}, "row 2, column geoid"),
        ({"geoid": ["4.80019E+14", "4.80018E+14"]}, "scientific notation"),
        ({"urban_area_id": None}, "which blocks are urban"),
        ({"population": [1, -9999]}, "row 2, column population.*negative"),
        ({"group_quarters": [11, 0]}, "more people in group quarters"),
        ({"current_housing_units": [1, 1]}, "no housing_units"),
        ({"shape": [SQUARES[0], None]}, "row 2: the feature has no shape"),
        ({"shape": [SQUARES[0], shapely.Point(-90, 30)]}, "row 2: the feature is not a polygon"),
        ({"shape": [shapely.box(5e5, 5e5, 6e5, 6e5)] * 2}, "do not fit its coordinate system"),
    ],
)
def test_bad_blocks_are_refused_by_name(read, write_map, tmp_path, fields, message):
    with pytest.raises(InputError, match=rf"b\.geojson.*{message}"):
        read(blocks=[write_map(tmp_path / "b.geojson", rows(**fields), NAD83)])


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ({"x": "100"}, "no such block"),
        ({GEOIDS[0]: "none"}, "urban already"),
        ({GEOIDS[1]: "7"}, "no block is in area"),
    ],
)
def test_an_override_must_name_a_rural_block_and_a_known_area(read, write_map, tmp_path, overrides, message):
    with pytest.raises(InputError, match=message):
        read(blocks=[write_map(tmp_path / "b.gpkg", rows(), NAD83)], urban={"overrides": overrides})


@pytest.mark.parametrize("name", ["b.shp", "b.dbf", "b.prj", "b.geojson", "b.gpkg"])
def test_a_file_cut_short_gives_a_clear_error_or_every_block(read, write_map, tmp_path, name):
    main = (tmp_path / name).with_suffix(".shp") if name in ("b.dbf", "b.prj") else tmp_path / name
    write_map(main, rows(urban_area_id=None, UACE10=["00100", None]), NAD83)
    whole = (tmp_path / name).read_bytes()

    @given(st.integers(0, len(whole)))
    def check(length):
        (tmp_path / name).write_bytes(whole[:length])
        try:
            blocks = read(blocks=[main]).tables["blocks"]
        except InputError as error:
            assert "b." in str(error)
        else:
            assert blocks.population.tolist() == [10, 20]

    check()
