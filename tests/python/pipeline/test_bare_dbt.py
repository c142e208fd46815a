"""`dbt build` from the checkout's root, which also runs the dbt unit tests."""

import json
import os
import subprocess
import sys
from pathlib import Path

import duckdb
import networkx
import pytest
from harness import population_table, write_study

from cohortcast.project import PROJECT_DIR
from scripts import compare_warehouses

pytestmark = pytest.mark.slow

# So that the sample is built a part at a time, as only a nation otherwise is.
SMALL_BATCHES = {"places_in_a_batch": 50, "cells_in_a_batch": 1}


def dbt(folder, *arguments, **variables):
    environment = {"COHORTCAST_WORK_DIR": folder, "DBT_TARGET_PATH": folder, "DBT_LOG_PATH": folder}
    command = [Path(sys.executable).with_name("dbt"), *arguments, "--vars", json.dumps(variables, default=str)]
    return subprocess.run(command, cwd=PROJECT_DIR, env=os.environ | environment, capture_output=True, text=True)


@pytest.fixture(scope="module")
def in_batches(tmp_path_factory):
    folder = tmp_path_factory.mktemp("bare")
    result = dbt(folder, "build", **SMALL_BATCHES)
    assert result.returncode == 0, result.stdout
    return folder


@pytest.mark.xdist_group("bare_dbt")
def test_the_sample_builds_and_its_docs_show_the_lineage(in_batches):
    results = json.loads((in_batches / "run_results.json").read_text())["results"]
    assert any(node["unique_id"].startswith("unit_test.") and node["status"] == "pass" for node in results)

    result = dbt(in_batches, "docs", "generate", "--no-compile", **SMALL_BATCHES)
    assert result.returncode == 0, result.stdout
    assert "model.cohortcast.fct_population" in json.loads((in_batches / "catalog.json").read_text())["nodes"]
    lineage = networkx.DiGraph(json.loads((in_batches / "manifest.json").read_text())["child_map"])
    assert networkx.has_path(lineage, "source.cohortcast.inputs.population", "model.cohortcast.fct_population")
    assert networkx.has_path(lineage, "source.cohortcast.map.boundaries", "exposure.cohortcast.maps")


@pytest.mark.xdist_group("bare_dbt")
def test_small_batches_give_the_commands_numbers(in_batches, sample):
    for file, model in [("warehouse", "compact.int_areas"), ("work", "intermediate.int_backtest_batches")]:
        with duckdb.connect(in_batches / f"{file}.duckdb", read_only=True) as connection:
            assert connection.execute(f"select max(batch) from {model}").fetchone()[0] > 1
    # The other views only spread out what the tables hold, and take long to compare.
    views = sample.query("from duckdb_views() where starts_with(view_name, 'fct_') and view_name != 'fct_population'")
    assert compare_warehouses.main([str(sample.out), str(in_batches), "--skip", *views["view_name"]]) == 0


def test_a_study_variable_selects_the_study_and_parts_without_inputs_are_empty(tmp_path):
    """A bad study is named first, without a traceback. Mended in place, it needs no second parse."""
    result = dbt(tmp_path, "build", study=write_study(tmp_path, {}, metod="ccr"))
    assert result.returncode != 0
    assert "The nearest known key is method" in result.stdout
    assert "Traceback" not in result.stdout + result.stderr

    study = write_study(tmp_path, {"population": population_table(["01001"], [2005, 2010], lambda *cell: 100)})
    result = dbt(tmp_path, "build", "--exclude-resource-type", "unit_test", study=study)
    assert result.returncode == 0, result.stdout
    with duckdb.connect(tmp_path / "warehouse.duckdb", read_only=True) as connection:
        assert connection.sql("select geoid from dim_areas").fetchall() == [("01001",)]
        assert not connection.sql("from run_warnings where subject = 'displacement'").fetchall()
