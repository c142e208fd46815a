"""A rebuild does only what the change needs, and leaves what a clean build would."""

import re
import shutil

import duckdb
import pandas as pd
import pytest
from harness import Built, population_table, run_command, write_study

from cohortcast.pipeline import fingerprints
from cohortcast.pipeline.databases import drop_parts
from cohortcast.pipeline.fingerprints import code_fingerprint, request_fingerprint
from cohortcast.pipeline.loading import INPUT_COLUMNS
from cohortcast.pipeline.reuse import DATABASES, last_state
from cohortcast.project import PROJECT_DIR, models_asking_for, project_files
from cohortcast.study_file import load_study
from scripts import compare_warehouses

pytestmark = pytest.mark.xdist_group("rebuilds")
FITS = {"int_cohort_forecasts", "int_mortality_levels", "int_county_projections", "int_projected_cells"}
FITS |= {"int_blend_choices", "int_group_quarters_fitted", "int_county_outliers", "int_displacement_fits"}
TRACTS = ["01001000100", "01001000200"]
SCENARIO_INPUTS = {
    "controls": "scenario,geoid,year,population\nhigh,01001,2020,9000\n",
    "adjustments": f"geoid,year,kind,population\n{TRACTS[0]},2017,add,100\n",
    "zones": f"zone,geoid,share\nnorth,{TRACTS[0]},0.5\n",
    "hazard": "hazard,geoid,year,share\nflood,01001,2015,0.25\n",
    "migration_flows": "origin,destination,year,persons\n01001,01003,2010,5\n",
}


def small_study(folder):
    years = range(1980, 2011)
    totals = [(4000 + 10 * (year - 1980) + year % 3) * (0.7 if year >= 2006 else 1) for year in years]
    tables = {
        "population": population_table(TRACTS, [2005, 2010], lambda geoid, year, *cell: year - 1900 + int(geoid[-3])),
        "county_totals": pd.DataFrame({"geoid": "01001", "year": years, "population": totals}),
    }
    return write_study(folder, tables, method="ensemble", horizon_year=2020)


def models_built(study, out, *overrides):
    status, output, errors = run_command("build", study, "--out", out, "--verbose", "--set", "name=a", *overrides)
    assert status == 0, errors
    return set(re.findall(r"\] (\w+) \(", output))


def assert_same(one, other):
    names = "select table_name from information_schema.tables order by all"
    assert Built(one).query(names).equals(Built(other).query(names))
    assert compare_warehouses.main([str(one), str(other)]) == 0


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    folder = tmp_path_factory.mktemp("rebuilt")
    study = small_study(folder)
    assert models_built(study, folder / "out") >= FITS
    return study, folder / "out"


@pytest.fixture
def copied(first, tmp_path):
    return first[0], shutil.copytree(first[1], tmp_path / "out")


def test_scenarios_come_change_and_go_without_a_refit_or_a_trace(first, copied, tmp_path):
    study, out = copied
    changes = ["variants={low: {fertility_factor: 0.8}}"]
    changes += [f"inputs.{name}={tmp_path / name}.csv" for name in SCENARIO_INPUTS]
    for name, text in SCENARIO_INPUTS.items():
        (tmp_path / f"{name}.csv").write_text(text)
    assert not FITS & models_built(study, out, *changes)

    (tmp_path / "zones.csv").write_text(SCENARIO_INPUTS["zones"].replace("0.5", "0.75"))
    assert all(re.search("zone|^run_", name) for name in models_built(study, out, *changes))
    models_built(study, tmp_path / "clean", *changes)
    assert_same(tmp_path / "clean", out)

    assert not FITS & models_built(study, out)
    assert_same(first[1], out)


def test_a_table_that_needs_two_parts_goes_with_either(sample, tmp_path):
    for name in DATABASES:
        shutil.copy(sample.work_dir / name, tmp_path)
    drop_parts(tmp_path, {"income"}, ["population", "migration"])
    names = "select table_name from information_schema.tables"
    gone = set(sample.query(names)["table_name"]) - set(Built(tmp_path).query(names)["table_name"])
    assert {"fct_migrant_income", "dim_income_bands"} <= gone
    assert "dim_areas" not in gone


def test_an_unchanged_study_is_not_even_read_but_a_lost_file_is_written_again(copied, monkeypatch):
    study, out = copied
    with monkeypatch.context() as patch:
        patch.setattr("cohortcast.pipeline.reading.read_study", None)
        _, output, _ = run_command("build", study, "--out", out, "--set", "name=a")
    assert output.startswith("Nothing has changed")
    assert f"Wrote {out / 'report.html'}" in output

    (out / "report.html").unlink()
    (out / "warehouse.duckdb").write_text("edited")
    assert models_built(study, out) == set()
    assert (out / "report.html").exists()
    assert Built(out).value("select count(*) from dim_areas") == 2


@pytest.mark.parametrize("name", ["built.json", *DATABASES])
@pytest.mark.parametrize("kept", [0, 100])
def test_a_damaged_work_file_is_not_trusted(copied, name, kept):
    work_dir = Built(copied[1]).work_dir
    assert last_state(work_dir, code_fingerprint())
    (work_dir / name).write_bytes((work_dir / name).read_bytes()[:kept])
    assert last_state(work_dir, code_fingerprint()) is None


def test_an_edited_work_warehouse_and_cut_files_cause_a_clean_build(first, copied):
    study, out = copied
    with duckdb.connect(Built(out).work_dir / "warehouse.duckdb") as connection:
        connection.execute("update fct_population_totals set population = 1")
    for file in Built(out).work_dir.rglob("*.*"):
        if file.is_file() and file.name not in ("warehouse.duckdb", "built.json"):
            file.write_bytes(file.read_bytes()[:10])
    assert models_built(study, out) >= FITS
    assert_same(first[1], out)


def test_an_upgrade_builds_everything_again(first, copied, monkeypatch):
    study, out = copied
    installed = fingerprints.version
    monkeypatch.setattr(fingerprints, "version", lambda name: "99" if name == "numpy" else installed(name))
    assert models_built(study, out) >= FITS
    assert_same(first[1], out)


def test_any_file_of_the_package_is_part_of_its_fingerprint(tmp_path, monkeypatch):
    package = shutil.copytree(fingerprints.PACKAGE_DIR / "report", tmp_path / "report").parent
    monkeypatch.setattr(fingerprints, "PACKAGE_DIR", package)
    before = code_fingerprint()
    (package / "report" / "scripts" / "page.js").write_text("")
    assert code_fingerprint() != before


@pytest.mark.parametrize("name", ["a.csv", "a_codebook.txt", "map.shp", "map.dbf", "MAP.PRJ", "b.csv"])
def test_any_file_that_a_reader_opens_is_part_of_the_request(tmp_path, name):
    for each in ("a.csv", "map.shp", "map.dbf"):
        (tmp_path / each).write_text("1")
    study = load_study(write_study(tmp_path, {}, inputs={"population": "*.csv", "boundaries": "map.shp"}))
    before = request_fingerprint(study)
    (tmp_path / "notes.txt").write_text("2")
    assert request_fingerprint(study) == before
    (tmp_path / name).write_text("2")
    assert request_fingerprint(study) != before


def test_the_models_that_ask_for_a_part_can_all_be_found():
    texts = {file: (PROJECT_DIR / file).read_text(encoding="utf-8") for file in project_files()}
    asking = [file for file, text in texts.items() if "has_part(" in text or "var('parts'" in text]
    assert [file.name for file in asking if not file.is_relative_to("models") and not file.is_relative_to("tests")] == [
        "dbt_project.yml",
        "has_part.sql",
    ]
    assert set(models_asking_for(["income"], among=["zones"])) == {"fct_zone_totals", "run_warnings"}


def test_every_source_that_a_model_reads_has_a_fingerprint():
    sources = set()
    for file in project_files():
        sources |= set(
            re.findall(r"""source\(['"](?!run['"])\w+['"], ['"](\w+)""", (PROJECT_DIR / file).read_text("utf-8"))
        )
    assert len(sources) > 30
    assert sources <= set(INPUT_COLUMNS)
