import re
import subprocess
import sys

import pytest

from cohortcast.part_keys import Inputs
from cohortcast.parts import parts_of
from cohortcast.pipeline.reading import SUBJECTS
from cohortcast.project import PROJECT_DIR, model_names
from cohortcast.study import Study


def test_no_generated_file_is_stale():
    command = [sys.executable, "-m", "scripts.generate", "--check"]
    result = subprocess.run(command, cwd=PROJECT_DIR, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr


def test_the_reference_gives_every_published_table_its_columns_and_a_true_key(sample):
    columns = sample.query("from duckdb_columns() where database_name = 'published' and schema_name = 'main'")
    _, *sections = (PROJECT_DIR / "docs/reference/tables.md").read_text(encoding="utf-8").split("\n### ")
    pages = dict(section.split("\n", 1) for section in sections)
    assert set(pages) == set(columns["table_name"])
    for table, page in pages.items():
        assert re.findall(r"(?m)^\| `(\w+)`", page) == columns["column_name"][columns["table_name"] == table].tolist()
        (key,) = re.findall(r"(?m)^Key: (.*)\.$", page.replace("`", ""))
        assert sample.query(f"select {key} from {table} group by all having count(*) > 1").empty, table


def test_every_input_has_one_reader():
    assert sorted(name for subject in SUBJECTS.values() for name in subject.readers) == sorted(Inputs.model_fields)


@pytest.mark.parametrize(
    ("inputs", "settings", "expected"),
    [
        ("population place_names migration_flows", {}, "population"),
        ("population", {"method": "ensemble"}, "ensemble population vital_rates"),
        ("population", {"backtest": {"launch_years": [2010]}}, "backtest ensemble population vital_rates"),
        ("population pums_persons", {}, "income population poverty"),
        ("population poverty boundaries", {}, "boundaries population poverty"),
        ("population adjustments zones", {}, "adjustments population vital_rates zones"),
        ("population hazard", {}, "displacement migration population"),
        ("county_totals", {"method": "ensemble"}, "displacement"),
        ("group_counts blocks", {}, "blocks groups"),
    ],
)
def test_inputs_and_settings_switch_parts_on(inputs, settings, expected):
    assert parts_of(Study(inputs=dict.fromkeys(inputs.split(), "a.csv"), **settings)) == expected.split()


def test_a_part_owns_the_models_in_its_folders():
    assert "fct_group_projections" in model_names(["groups"])
    assert not {"fct_population", "int_projected_cells", "fct_urban_blocks", "run_warnings"} & model_names(["groups"])
