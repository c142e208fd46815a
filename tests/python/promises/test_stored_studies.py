"""A synthetic study and warehouse stored with each release still open, export, report and rebuild."""

import duckdb
import pandas as pd
import pyogrio
import pytest
from harness import run_command

from cohortcast.export import export, list_tables
from cohortcast.export.selection import ONLY_BY_NAME, Filters
from cohortcast.report import write_report
from cohortcast.warehouse import open_warehouse
from scripts import compare_warehouses
from scripts.released_interface import tables

pytestmark = pytest.mark.xdist_group("stored_studies")
# They are empty where all is well.
MAY_BE_EMPTY = {"fct_census_corrections", "fct_plausibility_findings"}


def test_the_warehouse_opens_whole_and_is_left_unchanged(release, stored):
    before = stored.warehouse.read_bytes()
    recorded = release.interface["tables"]
    with open_warehouse(stored.out) as warehouse:
        assert warehouse.is_synthetic
        assert {mart for mart in recorded if not warehouse.has(mart)} <= MAY_BE_EMPTY
    assert tables(stored.out) == recorded
    assert [line.split()[0] for line in list_tables(stored.out)] == list(recorded)
    assert stored.warehouse.read_bytes() == before


def test_every_table_exports_with_all_its_rows(release, stored, tmp_path):
    tabular = set(release.interface["tables"]) - {"dim_shapes", "dim_zone_shapes"}
    list(export(stored.out, ["all", *tabular.intersection(ONLY_BY_NAME)], Filters(), "parquet", tmp_path, False))
    exported = {file.stem: len(duckdb.read_parquet(str(file))) for file in tmp_path.iterdir()}
    assert exported == {mart: stored.value(f"select count(*) from {mart}") for mart in tabular}


@pytest.mark.parametrize("ending", ["csv", "xlsx", "gpkg"])
def test_a_county_exports_in_whole_numbers(stored, tmp_path, ending):
    path = tmp_path / f"county.{ending}"
    filters = ("--scenario", "high_growth", "--year", 2030, "--place", "90003", "--level", "county")
    status, _, errors = run_command("export", stored.out, "--out", path, "--whole-numbers", *filters)
    assert status == 0, errors
    if ending == "gpkg":
        meta, _, _, fields = pyogrio.raw.read(path)
        (people,) = fields[list(meta["fields"]).index("pop_high_growth_2030")]
    else:
        table = (
            pd.read_csv(path) if ending == "csv" else pd.read_excel(path, "fct_population_totals", engine="openpyxl")
        )
        (people,) = table["population"]
    exact = "select population from fct_population_totals where scenario = 'high_growth' and year = 2030 and geoid = ?"
    assert people == round(people) == pytest.approx(stored.value(exact, "90003"), abs=2)


def test_the_report_has_every_section(stored, tmp_path):
    with open_warehouse(stored.out) as warehouse:
        write_report(warehouse, tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "Recorded coast (synthetic data)" in page
    for section in ("population", "areas", "income", "displaced", "events", "urban", "backtest", "record"):
        assert f'<section id="{section}"' in page


def test_a_rebuild_has_every_table_and_column_in_its_type_and_order(release, rebuilt):
    today = tables(rebuilt.out)
    for mart, columns in release.interface["tables"].items():
        assert [column for column in today[mart] if column in columns] == columns, mart
        assert mart in MAY_BE_EMPTY or rebuilt.value(f"select count(*) from {mart}") > 0, mart
    assert {"report.html", "urbanized_area_boundaries.gpkg"} <= {file.name for file in rebuilt.out.iterdir()}


def test_a_rebuild_records_the_same_settings(stored, rebuilt):
    query = "from run_settings where setting not in ('product_version', 'format_version', 'parts')"
    before, after = (dict(built.query(query).fillna("").to_numpy()) for built in (stored, rebuilt))
    assert before.items() <= after.items()


def test_a_rebuild_gives_the_same_numbers(release, stored, rebuilt, capsys):
    """The one test here that a corrected result may change. Corrections so far leave the launch year as it was."""
    columns = {mart: [column.split()[0] for column in found] for mart, found in release.interface["tables"].items()}
    projected = [mart for mart, names in columns.items() if {"scenario", "year"} <= set(names)]
    corrected = ["run_warnings", "fct_backtest", "fct_backtest_errors", "fct_growth_terms", "fct_plausibility_findings"]
    status = compare_warehouses.main(
        [str(stored.out), str(rebuilt.out), "--skip", "run_settings", *projected, *corrected]
    )
    assert status == 0, capsys.readouterr().out
    # Single ages are split from the groups in another way.
    for mart in (mart for mart in projected if not mart.endswith("annual_ages")):
        assert_same_rows(stored, rebuilt, f"select {', '.join(columns[mart])} from {mart} where year = 2020")
    assert_same_rows(stored, rebuilt, "select scenario, geoid, year, population from fct_population_totals", 0.01)
    assert_same_rows(
        stored, rebuilt, "select geoid, year, percent_error from fct_backtest_errors where method = 'no_change'"
    )


def assert_same_rows(stored, rebuilt, query, tolerance=1e-9):
    before, after = (built.query(f"{query} order by all") for built in (stored, rebuilt))
    pd.testing.assert_frame_equal(after, before, rtol=tolerance, obj=query)
