import csv
import shutil
from pathlib import Path

import openpyxl
import pandas as pd
import pyarrow.parquet as pq
import pyogrio
import pytest
import shapely
from awkward_study import AREAS, COUNTY_NAME, NAME, RACES, SCENARIO, WITHOUT_POLYGON
from harness import run_command, write_study

from cohortcast.export.geopackage import _field_names
from cohortcast.export.selection import NOT_TABULAR, ONLY_BY_NAME
from cohortcast.pipeline.reading import read_study
from cohortcast.study_file import load_study


def test_parquet_holds_the_filtered_mart_exactly(awkward, export):
    path = export(awkward, "t.parquet", "--scenario", SCENARIO, "--year", 2015, 2020, "--place", "1001")
    expected = awkward.query(
        "from fct_population_totals where scenario = ? and year > 2010 and geoid like '01001%' order by all", SCENARIO
    )
    assert len(expected) == 12
    pd.testing.assert_frame_equal(pd.read_parquet(path), expected, check_dtype=False, check_exact=True)


def test_csv_keeps_zeros_and_starts_no_formula(awkward, export):
    with export(awkward, "cells.csv", "--table", "fct_population").open(newline="") as file:
        rows = list(csv.DictReader(file))
    assert {row["geoid"] for row in rows} == set(AREAS)
    assert {row["race"] for row in rows} == {"'=1+1", RACES[1]}


def test_excel_keeps_ids_and_labels_as_text(awkward, export):
    path = export(awkward, "book.xlsx", "--table", "fct_population", "dim_places", "--year", 2010)
    book = openpyxl.load_workbook(path)
    assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"s", "n", "b"}
    cells = pd.DataFrame(list(book["fct_population"].values)[1:], columns=next(book["fct_population"].values))
    assert (set(cells["geoid"]), set(cells["race"]), set(cells["population"])) == (set(AREAS), set(RACES), {10})
    assert COUNTY_NAME in [cell.value for cell in book["dim_places"]["C"]]
    assert {NAME, "year 2010"} <= {cell.value for cell in book["About"]["C"]}


def test_a_table_too_long_for_excel_is_refused_and_the_old_file_stays(awkward, tmp_path, monkeypatch):
    monkeypatch.setattr("cohortcast.export.excel.MAX_ROWS", 2159)
    (tmp_path / "book.xlsx").write_text("old")
    status, _, errors = run_command("export", awkward.out, "--table", "fct_population", "--out", tmp_path / "book.xlsx")
    assert status == 1
    assert "2,160 rows" in errors
    assert "--format parquet" in errors
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_a_geopackage_comes_from_the_warehouse_alone(awkward, tmp_path):
    alone = shutil.copy(awkward.warehouse, tmp_path / "it's moved.db")
    status, output, _ = run_command("export", alone, "--format", "geopackage")
    assert status == 0
    assert "1 of the 5 features in the layer block_group have no polygon" in output
    path = tmp_path / "export" / "fct_population_totals.gpkg"
    assert set(pyogrio.list_layers(path)[:, 0]) == {"block_group", "tract", "county", "state"}
    meta, table = pyogrio.read_arrow(path, layer="county")
    counties = table.to_pandas().set_index("geoid")
    assert (meta["crs"], meta["geometry_type"]) == ("EPSG:4326", "MultiPolygon")
    assert counties["pop_i_it_s_i_high_2020"].tolist() == pytest.approx([2501, 700, 801])
    assert counties["pop_uncontrolled_2010"].tolist() == [2160, 720, 720]
    assert shapely.from_wkb(counties.loc["01001", meta["geometry_name"]]).equals(shapely.box(-87, 32, -84, 33))
    assert pd.isna(counties.loc[WITHOUT_POLYGON[:5], meta["geometry_name"]])


def test_scenarios_that_differ_only_in_punctuation_get_their_own_fields():
    assert _field_names([("a b", 2020), ("A-B", 2020), ("%", 2020)]) == ["a_b_2020", "A_B_2_2020", "scenario_2020"]


def test_every_table_of_the_sample_exports_and_is_called_synthetic(sample, export):
    folder = export(sample, "all", "--table", "all", "--format", "parquet", "--round", "--year", 2030, "--place", 90001)
    marts = set(sample.query("show tables")["name"]) - {*NOT_TABULAR, *ONLY_BY_NAME}
    assert {file.stem for file in folder.iterdir()} == marts
    assert pq.read_metadata(folder / "fct_income.parquet").metadata[b"synthetic"] == b"true"
    flows = pd.read_parquet(folder / "fct_migration_flows.parquet")
    assert (flows["origin_geoid"].str.startswith("90001") | flows["destination_geoid"].eq("90001")).all()
    assert set(pd.read_parquet(folder / "fct_group_projections.parquet")["area_id"]) == {"90001"}
    assert "fct_indicators" in run_command("export", sample.out, "--list")[1]


def test_exported_counties_are_controls_for_a_finer_study(sample, export, tmp_path):
    controls = export(sample, "counties.csv", "--table", "fct_county_population", "--scenario", "low_growth")
    run_command("sample", tmp_path / "sample")
    study = write_study(tmp_path, {}, inputs={"population": "sample/*c_population.csv", "controls": controls.name})
    read = read_study(load_study(study)).tables["controls"]
    expected = "select population from fct_indicators where scenario = 'low_growth' and geoid = '90' and year = 2050"
    assert read.loc[read["year"] == 2050, "population"].sum() == pytest.approx(sample.value(expected))


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["--table", "fct_populaton"], "The nearest is fct_population"),
        (["--scenario", "SSP2"], "uncontrolled"),
        (["--year", "2020", "2012"], "has 2010, 2015, 2020"),
        (["--place", "22071"], "No row has the place 22071"),
        (["--place", "Orleans"], "not a census geoid"),
        (["--place", "01001", "--level", "state"], "No row passes all"),
        (["--table", "dim_ages", "--year", "2010"], "applies to none"),
        (["--table", "dim_ages", "--format", "gpkg"], "holds fct_population_totals only"),
        (["--table", "dim_shapes"], "--format gpkg"),
        (["--table", "dim_ages", "dim_areas", "--out", "one.csv"], "can hold one table"),
        (["--format", "csv", "--out", "one.xlsx"], "does not end in .csv"),
        (["--out", "one.shp"], "does not write"),
    ],
)
def test_a_mistaken_request_is_named_and_writes_nothing(awkward, tmp_path, monkeypatch, arguments, expected):
    monkeypatch.chdir(tmp_path)
    status, _, errors = run_command("export", awkward.out, "--out", "folder", *arguments)
    assert (status, list(tmp_path.iterdir())) == (1, [])
    assert expected in errors


def test_a_source_that_is_no_warehouse_is_named(tmp_path):
    assert "Run `cohortcast build`" in run_command("export", tmp_path)[2]
    (tmp_path / "warehouse.duckdb").write_text("not a database")
    assert "cannot be read as a cohortcast warehouse" in run_command("export", tmp_path)[2]


def test_a_geopackage_goes_into_a_folder_with_an_exclamation_mark(awkward, export, tmp_path):
    plain, marked = export(awkward, "plain.gpkg"), export(awkward, "new!/places.gpkg")
    assert list(marked.parent.iterdir()) == [marked]
    assert pyogrio.list_layers(marked.rename(tmp_path / "moved.gpkg")).tolist() == pyogrio.list_layers(plain).tolist()


def test_a_file_is_written_in_its_own_folder_whose_permissions_it_takes(awkward, export, tmp_path, monkeypatch):
    replace, sources = Path.replace, []
    monkeypatch.setattr(Path, "replace", lambda source, target: sources.append(source) or replace(source, target))
    path = export(awkward, "totals.csv")
    assert [source.parent for source in sources] == [path.parent.resolve()]
