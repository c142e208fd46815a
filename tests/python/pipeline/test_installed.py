import os
import subprocess
import sys
import zipfile

from harness import Built, population_table, write_study

from cohortcast.project import PROJECT_DIR


def test_the_wheel_builds_a_study_from_any_folder_and_writes_nothing_into_itself(tmp_path):
    command = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, PROJECT_DIR]
    subprocess.run(command, check=True, capture_output=True)
    site, elsewhere = tmp_path / "site", tmp_path / "it's elsewhere"
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(site)
    assert (site / "cohortcast" / "py.typed").exists() and (site / "cohortcast" / "part_keys.pyi").exists()
    installed = sorted(site.rglob("*"))
    write_study(elsewhere, {"population": population_table(["01001"], [2005, 2010], lambda *cell: 100)})

    environment = os.environ | {"PYTHONPATH": str(site), "PYTHONDONTWRITEBYTECODE": "1"}
    script = "import sys, cohortcast.cli as c, cohortcast.project as p; print(p.PROJECT_DIR); sys.exit(c.main())"
    result = subprocess.run(
        [sys.executable, "-c", script, "build", "study.yml"], cwd=elsewhere, env=environment, capture_output=True
    )
    assert result.returncode == 0, result.stderr
    assert result.stdout.decode().startswith(str(site))
    assert Built(elsewhere / "output").value("select count(*) from dim_areas") == 1
    assert sorted(site.rglob("*")) == installed
