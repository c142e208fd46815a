"""The warehouse as BI tools meet it: held open, renamed, attached, and read by an older DuckDB."""

import json
import os
import shutil
import subprocess
import sys

import pytest
from harness import Built, population_table, run_command, write_study

READ_EVERY_MART = """
import duckdb, json, sys
path, alias = sys.argv[1:]
connection = duckdb.connect() if alias else duckdb.connect(path, read_only=True)
connection.execute("set enable_progress_bar = false")
if alias:
    connection.execute(f"attach '{path}' as {alias} (read_only)")
marts = connection.execute(
    "select table_name, table_comment from information_schema.tables where table_schema = 'main'"
).fetchall()
summaries = {}
for name, comment in marts:
    rows = connection.sql(f"from {alias}.{name}" if alias else f"from {name}")
    rows = rows.filter("year in (2030, 2033)") if name.endswith("annual_ages") else rows
    numbers = [column for column, kind in zip(rows.columns, rows.types) if kind == "DOUBLE"]
    summary = ["count(*)", *(f'count("{column}")' for column in rows.columns)]
    summary += [f'coalesce(sum("{column}"), 0)' for column in numbers]
    summaries[name] = [len(comment or ""), *rows.aggregate(", ".join(summary)).fetchall()[0]]
print(json.dumps([duckdb.__version__, summaries]))
"""
HOLD_OPEN = """
import duckdb, sys
connection = duckdb.connect(sys.argv[1])
print("open", flush=True)
input()
print(connection.sql("select count(*) from dim_areas").fetchall()[0][0])
"""


def read_every_mart(path, alias="", duckdb_folder=None):
    environment = os.environ | ({"PYTHONPATH": duckdb_folder} if duckdb_folder else {})
    result = subprocess.run(
        [sys.executable, "-c", READ_EVERY_MART, path, alias], env=environment, capture_output=True, text=True
    )
    assert result.returncode == 0, result.stderr
    return json.loads(result.stdout)


@pytest.fixture(scope="module")
def expected(sample):
    _, summaries = read_every_mart(sample.warehouse)
    assert {"fct_population", "fct_area_indicators", "fct_migration_flows"} <= set(summaries)
    assert [name for name, summary in summaries.items() if not summary[0]] == [], "every mart is described"
    return {name: pytest.approx(summary) for name, summary in summaries.items()}


@pytest.mark.parametrize("alias", ["", "projections"])
def test_a_renamed_file_works_opened_or_attached(sample, expected, tmp_path, alias):
    renamed = shutil.copy(sample.warehouse, tmp_path / "coast 2026.duckdb")
    assert read_every_mart(renamed, alias)[1] == expected


@pytest.mark.parametrize("alias", ["", "projections"])
def test_a_duckdb_1_4_client_reads_every_mart(sample, expected, tmp_path, alias):
    folder = os.environ.get("COHORTCAST_TEST_OLD_DUCKDB")
    if not folder:
        pytest.skip("COHORTCAST_TEST_OLD_DUCKDB does not name a folder that holds duckdb 1.4")
    version, summaries = read_every_mart(shutil.copy(sample.warehouse, tmp_path / "old.duckdb"), alias, folder)
    assert version.startswith("1.4.")
    assert summaries == expected


@pytest.mark.skipif(os.name == "nt", reason="Windows refuses the rename, which is tested with publishing")
def test_a_rebuild_succeeds_while_another_process_has_the_warehouse_open(sample, tmp_path):
    built = Built(tmp_path / "out")
    built.out.mkdir()
    shutil.copy(sample.warehouse, built.warehouse)
    population = population_table(["01001"], [2005, 2010], lambda *cell: 100)
    study = write_study(tmp_path, {"population": population}, name="One county", horizon_year=2020)
    command = [sys.executable, "-c", HOLD_OPEN, built.warehouse]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as holder:
        assert holder.stdout.readline() == "open\n"
        assert "close any program" in run_command("export", built.out)[2]
        status, output, errors = run_command("build", study, "--out", built.out)
        assert holder.communicate("\n")[0] == "81\n"
    assert status == 0, errors
    assert built.value("select count(*) from dim_areas") == 1

    summary = output[output.rindex("One county") :]
    total = built.value("select population from fct_population_totals where geoid = '01' and year = 2020")
    assert summary.splitlines()[2].split()[:3] == ["uncontrolled", "3,600", f"{total:,.0f}"]
    assert f"Warnings: {built.value('select count(*) from run_warnings')}," in summary
    assert summary.endswith(f"Wrote {built.warehouse}\nWrote {built.out / 'report.html'}\n")
    assert "Add inputs.boundaries" in run_command("export", built.out, "--format", "gpkg")[2]
