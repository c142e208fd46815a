import os
import subprocess
import sys
import zipfile

import pytest
from harness import Built, population_table, write_study

from cohortcast.project import PROJECT_DIR

# A user's own mart, which calls dbt's own macros.
MART = """select {{ dbt.concat(["'county '", 'geoid']) }} as label, {{ dbt.length('geoid') }} as digits
from {{ ref('dim_areas') }}"""
CONTRACT = "models: [{name: labels, columns: [{name: label, data_type: varchar}, {name: digits, data_type: bigint}]}]"


@pytest.mark.slow
def test_the_wheel_builds_a_study_and_an_added_mart_from_any_folder_and_writes_nothing_into_itself(tmp_path):
    command = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, PROJECT_DIR]
    subprocess.run(command, check=True, capture_output=True)
    site, elsewhere = tmp_path / "site", tmp_path / "it's elsewhere"
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(site)
    assert (site / "cohortcast" / "py.typed").exists() and (site / "cohortcast" / "part_keys.pyi").exists()
    marts = site / "cohortcast/dbt_project/models/marts/population"
    (marts / "labels.sql").write_text(MART)
    (marts / "_labels.yml").write_text(CONTRACT)
    installed = sorted(site.rglob("*"))
    write_study(elsewhere, {"population": population_table(["01001"], [2005, 2010], lambda *cell: 100)})

    environment = os.environ | {"PYTHONPATH": str(site), "PYTHONDONTWRITEBYTECODE": "1"}
    script = "import sys, cohortcast.cli as c, cohortcast.project as p; print(p.PROJECT_DIR); sys.exit(c.main())"
    result = subprocess.run(
        [sys.executable, "-c", script, "build", "study.yml"], cwd=elsewhere, env=environment, capture_output=True
    )
    assert result.returncode == 0, result.stderr
    assert result.stdout.decode().startswith(str(site))
    assert Built(elsewhere / "output").query("from labels").to_numpy().tolist() == [["county 01001", 5]]
    assert sorted(site.rglob("*")) == installed
