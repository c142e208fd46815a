"""`cohortcast.build`, `check` and `open_warehouse`, as a notebook uses them."""

import asyncio
import logging
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import duckdb
import numpy as np
import pytest
from harness import population_table, write_study
from jupyter_client.manager import run_kernel

import cohortcast
from cohortcast.study_file import study_with

LAST_YEAR = "select max(year) from fct_population_totals"


def small_study(folder, geoid="01001", **settings):
    return write_study(folder, {"population": population_table([geoid], [2005, 2010], lambda *cell: 100)}, **settings)


def value(warehouse, sql):
    return warehouse.frame(sql).iloc[0, 0]


def test_importing_is_light_and_subpackages_hide_no_function():
    code = """if True:
        import sys, cohortcast
        assert not {"pandas", "numpy", "duckdb", "dbt", "pydantic"} & set(sys.modules)
        import pkgutil
        assert not {module.name for module in pkgutil.iter_modules(cohortcast.__path__)} & set(cohortcast.__all__)
    """
    result = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert result.returncode == 0, result.stderr


def test_python_values_are_merged_over_a_section_and_replace_a_key(tmp_path):
    path = small_study(tmp_path, method="ccd", urban={"min_density": 400, "overrides": {"1": "2"}})
    values = {
        "method": None,
        "horizon_year": np.int64(2030),
        "inputs": {"controls": Path("low.csv"), "hazard": (Path("a.csv"), "b.csv")},
        "backtest": {"launch_years": np.arange(2000, 2010, 5)},
        "urban": {"overrides": {"3": "4"}},
    }
    study = study_with(path, [], values)
    assert (study.method, study.horizon_year, study.backtest.launch_years) == ("blend", 2030, [2000, 2005])
    assert (study.inputs.population, study.inputs.controls) == (["population.csv"], ["low.csv"])
    assert study.inputs.hazard == ["a.csv", "b.csv"]
    assert (study.urban.min_density, study.urban.overrides) == (400, {"3": "4"})


def test_check_describes_a_sound_study_and_lists_the_problems_of_another(tmp_path, capfd):
    study = small_study(tmp_path)
    assert "2010 to 2030" in cohortcast.check(str(study), horizon_year=2030)
    with pytest.raises(cohortcast.InputError, match="nearest known key is horizon_year") as raised:
        cohortcast.check(study, horizon=2030, income={"step_years": 7})
    assert sorted(problem.place for problem in raised.value.problems) == ["horizon", "income.step_years"]
    assert capfd.readouterr() == ("", "")


def test_a_folder_that_cannot_be_written_is_a_cohortcast_error(tmp_path):
    study = small_study(tmp_path)
    with pytest.raises(cohortcast.CohortcastError, match="Check the path"):
        cohortcast.build(study, study / "out")


def test_a_frame_binds_parameters_and_the_warehouse_is_read_only(sample):
    with cohortcast.open_warehouse(str(sample.out)) as warehouse:
        states = "select postal_code from dim_states where state_name = "
        assert warehouse.frame(states + "?", ["Ohio"]).to_dict("list") == {"postal_code": ["OH"]}
        assert warehouse.frame(states + "$name", {"name": "Ohio' or '1' = '1"}).empty
        with pytest.raises(duckdb.Error, match="read-only"):
            warehouse.frame("drop table dim_states")
    with pytest.raises(duckdb.ConnectionException):
        warehouse.frame("from dim_states")


def process_state():
    handlers = {name: list(logging.getLogger(name).handlers) for name in (None, "file_log")}
    variables = {name: value for name, value in os.environ.items() if name.startswith(("DBT_", "COHORTCAST_"))}
    return variables, set(os.environ), Path.cwd(), handlers


def open_files(folder):
    """Only Linux lists them."""
    return [path for path in map(Path.resolve, Path("/proc/self/fd").glob("*")) if path.is_relative_to(folder)]


def test_one_process_builds_again_and_again_and_is_left_as_it_was(tmp_path, monkeypatch, capfd, in_dbts_process):
    first, second = small_study(tmp_path / "first"), small_study(tmp_path / "second", "02013")
    monkeypatch.chdir(first.parent)
    monkeypatch.setenv("DBT_TARGET", "another_project")
    monkeypatch.setenv("COHORTCAST_WORK_DIR", "theirs")
    before = process_state()

    in_dbts_process("from cohortcast.methods import leslie; leslie.mothers = None")
    with pytest.raises(cohortcast.CohortcastError, match="Nothing was published"):
        cohortcast.build("study.yml")
    in_dbts_process("")
    assert (process_state(), open_files(tmp_path)) == (before, [])

    with ThreadPoolExecutor(2) as pool:
        builds = [pool.submit(cohortcast.build, "study.yml"), pool.submit(cohortcast.build, second, tmp_path / "out")]
    assert builds[0].result() == [first.parent / "output" / name for name in ("warehouse.duckdb", "report.html")]
    assert (process_state(), open_files(tmp_path)) == (before, [])
    with cohortcast.open_warehouse(builds[1].result()[0]) as warehouse:
        assert value(warehouse, "select geoid from dim_areas") == "02013"

    async def notebook_cell():
        cohortcast.build("first/study.yml", "first/output", horizon_year=2030, progress=lines.append)

    earlier, lines = cohortcast.open_warehouse("output"), []
    monkeypatch.chdir(tmp_path)
    asyncio.run(notebook_cell())
    with earlier, cohortcast.open_warehouse("first/output") as later:
        assert (value(earlier, LAST_YEAR), value(later, LAST_YEAR)) == (2070, 2030)
        assert value(later, "select geoid from dim_areas") == "01001"
    assert lines[-1].endswith("data tests passed")
    assert (open_files(tmp_path), capfd.readouterr()) == ([], ("", ""))


@pytest.mark.slow
def test_a_jupyter_kernel_without_widgets_builds_and_opens_a_study_and_never_imports_dbt(tmp_path):
    cell = f"""if True:
        import sys
        sys.modules["ipywidgets"] = None
        import cohortcast
        warehouse, _ = cohortcast.build({str(small_study(tmp_path))!r}, {str(tmp_path / "out")!r})
        with cohortcast.open_warehouse(warehouse) as marts:
            assert marts.frame({LAST_YEAR!r}).iloc[0, 0] == 2070
        assert "dbt" not in sys.modules
    """
    with run_kernel(env=os.environ | {"IPYTHONDIR": str(tmp_path)}) as kernel:
        reply = kernel.execute_interactive(cell, timeout=300)["content"]
    assert reply["status"] == "ok", reply
