import re
import shutil

import pandas as pd
import pytest
from harness import Built, build, population_table, run_command, start_command, write_study

from cohortcast.pipeline.databases import models_at_once
from cohortcast.pipeline.publishing import publish
from cohortcast.pipeline.reuse import DATABASES, BuildState
from cohortcast.problems import CohortcastError

TOTAL = "select population from fct_population_totals where scenario = ? and geoid = '01' and year = 2020"


def small_study(folder, control=5000, **settings):
    tables = {
        "population": population_table(["01001"], [2005, 2010], lambda *cell: 100),
        "controls": pd.DataFrame({"scenario": ["high"], "geoid": "01001", "year": 2020, "population": control}),
    }
    return write_study(folder, tables, **settings)


@pytest.mark.parametrize(
    ("override", "expected"),
    [
        ("inputs.population=absent.csv", "no file matches absent.csv"),
        ("inputs.population=controls.csv", "controls.csv"),
        ("horizon_year=2000", "Give a year from 2015 to 2210"),
        ("launch_year=2005", "only one year"),
        ("inputs={}", "nothing to project"),
    ],
)
def test_bad_input_stops_before_anything_is_written(tmp_path, override, expected):
    status, _, errors = run_command("build", small_study(tmp_path), "--out", tmp_path / "out", "--set", override)
    assert status == 1
    assert expected in errors
    assert not (tmp_path / "out").exists()


def test_killed_and_simultaneous_builds_leave_a_whole_warehouse(tmp_path, sample):
    built = Built(tmp_path / "out")
    built.out.mkdir()
    shutil.copy(sample.warehouse, built.warehouse)
    with start_command("build", small_study(tmp_path / "killed"), "--out", built.out, "--verbose") as killed:
        assert any("int_launch_cells" in line for line in killed.stdout)
        killed.kill()
    assert built.warehouse.read_bytes() == sample.warehouse.read_bytes()

    studies = [small_study(tmp_path / str(control), control, name=str(control)) for control in (5000, 7000)]
    builds = [start_command("build", study, "--out", built.out) for study in studies]
    outputs = [process.communicate()[0] for process in builds]
    assert [process.returncode for process in builds] == [0, 0], outputs
    name = built.value("select value from run_settings where setting = 'name'")
    assert built.value(TOTAL, "high") == pytest.approx(int(name))


def test_a_failed_data_test_publishes_nothing(tmp_path, in_dbts_process):
    out = tmp_path / "out"
    out.mkdir()
    (out / "warehouse.duckdb").write_text("the last warehouse")
    in_dbts_process("from cohortcast.methods import leslie; leslie.mothers = lambda people, _: -people.sum((-2, -1))")
    status, _, errors = run_command("build", small_study(tmp_path), "--out", out)
    assert status == 1
    assert "every_cell_is_projected_once_and_not_negative" in errors
    assert "Traceback" not in errors
    assert (out / "warehouse.duckdb").read_text() == "the last warehouse"


def test_a_refused_rename_keeps_the_new_files_and_the_old_report(tmp_path, monkeypatch):
    (tmp_path / "work").mkdir()
    new, old = tmp_path / "work" / "warehouse.duckdb", tmp_path / "warehouse.duckdb"
    new_report, old_report = (file.with_name("report.html") for file in (new, old))
    for file, text in [(new, "new"), (new_report, "new"), (old, "old"), (old_report, "old")]:
        file.write_text(text)
    replace = type(new).replace

    def replace_as_on_windows(source, target):
        if target == old:
            raise PermissionError(13, "Access is denied")
        return replace(source, target)

    monkeypatch.setattr(type(new), "replace", replace_as_on_windows)
    with pytest.raises(CohortcastError, match=r"warehouse\.new\.duckdb"):
        publish([new, new_report], tmp_path)
    assert (old.read_text(), (tmp_path / "warehouse.new.duckdb").read_text()) == ("old", "new")
    assert (old_report.read_text(), (tmp_path / "report.new.html").read_text()) == ("old", "new")


def test_stale_boundaries_go_only_once_the_new_files_are_published(tmp_path, sample, monkeypatch):
    def take_the_sample(read, work_dir, code, dbt):
        for name in DATABASES:
            shutil.copy(sample.work_dir / name, work_dir)
        return BuildState(code, [], {})

    monkeypatch.setattr("cohortcast.pipeline.databases.build_databases", take_the_sample)
    out = tmp_path / "out"
    out.mkdir()
    stale, unfinished = out / "urbanized_area_boundaries.gpkg", out / "warehouse.duckdb.wal"
    stale.write_text("the last boundaries")
    unfinished.write_text("changes to the last warehouse")
    status, _, errors = run_command("build", small_study(tmp_path), "--out", out)
    assert (status, "could not be replaced" in errors, stale.exists()) == (1, True, True)
    unfinished.unlink()
    build(small_study(tmp_path), out)
    assert not stale.exists()


def test_every_published_table_and_column_is_described(sample):
    columns = sample.query("select * from duckdb_columns() where database_name = 'published' and schema_name = 'main'")
    assert {"fct_population", "dim_areas", "run_inputs"} <= set(columns["table_name"])
    assert columns.loc[columns["comment"].fillna("") == "", ["table_name", "column_name"]].to_numpy().tolist() == []


def test_the_run_records_its_inputs_and_settings(sample):
    assert sample.value("select length(checksum) from run_inputs where input_name = 'population'") == 64
    settings = sample.query("select * from run_settings").set_index("setting")["value"]
    assert settings[["launch_year", "horizon_year", "format_version"]].tolist() == ["2020", "2080", "1"]


def test_a_build_goes_on_when_the_reader_of_its_output_has_gone(tmp_path):
    with start_command("build", small_study(tmp_path), "--out", tmp_path / "out", "--verbose") as process:
        assert process.stdout.readline().startswith("Reading the inputs")
        process.stdout.close()
    assert process.returncode == 0
    assert Built(tmp_path / "out").value(TOTAL, "high") == pytest.approx(5000)


def test_a_dbt_that_dies_is_an_error_that_says_so(tmp_path, in_dbts_process):
    in_dbts_process("import os; os._exit(9)")
    status, _, errors = run_command("build", small_study(tmp_path), "--out", tmp_path / "out")
    assert (status, "dbt stopped with status 9" in errors, "Traceback" in errors) == (1, True, False)


@pytest.mark.parametrize(("rows", "threads", "expected"), [(0, 3, 3), (0, 16, 4), (10**7, None, 2), (10**7, 1, 1)])
def test_large_inputs_and_few_threads_run_fewer_models_at_once(rows, threads, expected):
    assert models_at_once(rows, threads) == expected


@pytest.mark.parametrize(("threads", "at_first"), [(None, 4), (3, 3)])
def test_models_that_run_out_of_memory_together_are_run_one_at_a_time(tmp_path, in_dbts_process, threads, at_first):
    in_dbts_process("""
        import duckdb
        from cohortcast.steps import blend

        def short_of_memory_at_first(tables, choose_blends=blend.choose_blends):
            blend.choose_blends = choose_blends
            raise duckdb.OutOfMemoryException("Out of Memory Error: failed to allocate")

        blend.choose_blends = short_of_memory_at_first
    """)
    status, output, errors = run_command("build", small_study(tmp_path, threads=threads), "--out", tmp_path)
    assert status == 0, errors
    assert re.findall(r"Concurrency: (\d+)", (tmp_path / ".cohortcast/dbt.log").read_text()) == [str(at_first), "1"]
    assert "one model at a time" in output
    assert Built(tmp_path).value(TOTAL, "high") == pytest.approx(5000)
