"""`dbt build` from the checkout's root, which also runs the dbt unit tests."""

import json
import os
import subprocess
import sys
from pathlib import Path

import duckdb
import networkx
from harness import population_table, write_study

from cohortcast.project import PROJECT_DIR


def dbt(folder, *arguments, study=None):
    environment = {"COHORTCAST_WORK_DIR": folder, "DBT_TARGET_PATH": folder, "DBT_LOG_PATH": folder}
    variables = ["--vars", json.dumps({"study": str(study)})] if study else []
    command = [Path(sys.executable).with_name("dbt"), *arguments, *variables]
    return subprocess.run(command, cwd=PROJECT_DIR, env=os.environ | environment, capture_output=True, text=True)


def test_the_sample_builds_and_its_docs_show_the_lineage(tmp_path):
    result = dbt(tmp_path, "build")
    assert result.returncode == 0, result.stdout
    results = json.loads((tmp_path / "run_results.json").read_text())["results"]
    assert any(node["unique_id"].startswith("unit_test.") and node["status"] == "pass" for node in results)

    result = dbt(tmp_path, "docs", "generate", "--no-compile")
    assert result.returncode == 0, result.stdout
    assert "model.cohortcast.fct_population" in json.loads((tmp_path / "catalog.json").read_text())["nodes"]
    lineage = networkx.DiGraph(json.loads((tmp_path / "manifest.json").read_text())["child_map"])
    assert networkx.has_path(lineage, "source.cohortcast.inputs.population", "model.cohortcast.fct_population")
    assert networkx.has_path(lineage, "source.cohortcast.map.boundaries", "exposure.cohortcast.maps")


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
