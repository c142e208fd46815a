import duckdb
import pandas as pd
import pytest
import shapely
from awkward_study import AREAS, WITHOUT_POLYGON, write_awkward_study, write_boundaries
from harness import run_command

from cohortcast.pipeline.reading import read_study
from cohortcast.steps.shapes import outline_places
from cohortcast.study_file import load_study


def test_an_area_without_a_polygon_is_a_warning(awkward):
    (message,) = awkward.warnings("areas_without_polygon")["message"]
    assert f"1 of 5 block group areas, first {WITHOUT_POLYGON}, with 720 people" in message


@pytest.mark.parametrize(
    ("geoids", "expected"),
    [(["220710001001"], "it has no place of the study"), (["Orleans"], "is not a census geoid"), ([], "other.geojson")],
)
def test_bad_boundaries_stop_the_build_before_it_starts(tmp_path, geoids, expected):
    study = write_awkward_study(tmp_path, boundaries=write_boundaries(tmp_path / "other.geojson", geoids))
    status, _, errors = run_command("build", study, "--out", tmp_path / "out")
    assert (status, (tmp_path / "out").exists()) == (1, False)
    assert expected in errors


def test_a_file_of_counties_gives_outlines_and_names(tmp_path):
    counties = write_boundaries(tmp_path / "counties.geojson", ["1001", "1003", "2020", "6001"], NAME="Any")
    read = read_study(load_study(write_awkward_study(tmp_path, boundaries=counties)))
    assert read.tables["boundaries"]["geoid"].tolist() == ["01001", "01003", "02020"]
    assert read.tables["place_names"]["name"].tolist()[1:] == ["Any", "Any"]
    assert "areas_without_polygon" not in [warning.code for warning in read.context.warnings]


def test_a_place_named_twice_is_refused(tmp_path):
    study = write_awkward_study(tmp_path)
    (tmp_path / "place_names.csv").write_text("geoid,name\n01001,Oak\n1001,Ash\n")
    assert "Give each place one name" in run_command("build", study, "--out", tmp_path / "out")[2]


def test_pieces_are_joined_and_a_given_outline_wins():
    county = shapely.box(0, 0, 9, 9)
    shapes = [shapely.box(0, 0, 1, 1), shapely.box(1, 0, 2, 1), shapely.box(1.5, 0, 3, 1), county]
    given = pd.DataFrame({"geoid": [AREAS[0], AREAS[0], AREAS[1], "01001"], "shape": shapely.to_wkb(shapes)})
    places = pd.DataFrame({"geoid": [*AREAS[:2], AREAS[0][:11], "01001", "01"], "place_id": range(5), "state_id": 4})
    places["lineage"] = [[0, 2, 3, 4], [1, 2, 3, 4], [2, 3, 4], [3, 4], [4]]
    with duckdb.connect() as connection:
        rows = outline_places(connection.from_df(given), connection.from_df(places)).read_all().to_pylist()
    outlines = {row["geoid"]: shapely.from_wkb(row["shape"]) for row in rows}
    assert (outlines[AREAS[0]].area, outlines[AREAS[0][:11]].area) == (2, 3)
    assert outlines["01001"] == outlines["01"] == county
