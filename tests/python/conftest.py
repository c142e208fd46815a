import hashlib
import json
import os
import shutil
import textwrap
from pathlib import Path

import duckdb
import pandas as pd
import pytest
from harness import VARIANTS, build_once, shared_folder, write_study
from hypothesis import HealthCheck, settings
from own_areas_study import build_tracts

from benchmarks.accuracy_studies import TRACT_AREAS
from benchmarks.zones import write_zones
from cohortcast.sample import write_sample

settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=50, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="skip the tests that build a study or read real data")


def pytest_runtest_setup(item):
    if item.config.getoption("quick") and (item.get_closest_marker("slow") or "real_data" in item.fixturenames):
        pytest.skip("--quick")


@pytest.fixture(scope="session", autouse=True)
def builds_skipped_if_quick(request):
    """A test is skipped as it starts dbt, so that no list of them is kept."""
    with pytest.MonkeyPatch.context() as patch:
        for starter in ("cohortcast.pipeline.build.started_dbt", "harness.Popen") * request.config.getoption("quick"):
            patch.setattr(starter, lambda *_, **__: pytest.skip("--quick"))
        yield


@pytest.fixture
def in_dbts_process(tmp_path_factory, monkeypatch):
    """Has the process in which a build runs dbt start with this code, to damage a model's maths there."""

    def start_with(code):
        folder = tmp_path_factory.mktemp("startup")
        (folder / "sitecustomize.py").write_text(textwrap.dedent(code))
        monkeypatch.syspath_prepend(folder)

    return start_with


@pytest.fixture(scope="session", autouse=True)
def shared_parses(tmp_path_factory):
    """Keeps dbt's parses out of the user's cache, in a folder that all workers and their commands share."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("COHORTCAST_CACHE_DIR", str(shared_folder(tmp_path_factory) / "parses"))
        yield


@pytest.fixture(scope="session")
def real_data():
    """The folder that holds data/ and studies/ of real, public data."""
    folder = os.environ.get("COHORTCAST_TEST_DATA")
    if not folder:
        pytest.skip("COHORTCAST_TEST_DATA is not set")
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def sample(tmp_path_factory):
    """The built sample."""
    return build_once(tmp_path_factory, "sample", None)


@pytest.fixture(scope="session")
def varied_sample(tmp_path_factory):
    """The sample with variants and avoid_hazard, and so that each is seen alone, with no adjustments or zones."""
    settings = ("method=ensemble", f"variants={json.dumps(VARIANTS)}", "migration.avoid_hazard=true")
    return build_once(tmp_path_factory, "varied", None, *settings, "inputs.adjustments=[]", "inputs.zones=[]")


@pytest.fixture(scope="session")
def sample_of_totals(tmp_path_factory):
    """The sample's population without sex, race or age, and those of its inputs that need none."""
    folder = write_sample(tmp_path_factory.mktemp("totals")).parent
    cells = pd.read_csv(folder / "synthetic_population.csv", dtype={"geoid": str})
    tables = {"population": cells.groupby(["geoid", "year"], as_index=False)["population"].sum()}
    inputs = {name: f"synthetic_{name}.csv" for name in ("group_quarters", "controls", "areas")}
    study = write_study(
        folder, tables, inputs=inputs, method="ensemble", synthetic=True, backtest={"launch_years": [2010]}
    )
    return build_once(tmp_path_factory, "totals", study)


@pytest.fixture(scope="session")
def own_areas(tmp_path_factory):
    """The sample's tracts under ids of the user's own, with zones, adjustments, income, a hazard and a backtest."""
    return build_tracts(tmp_path_factory, is_renamed=True)


@pytest.fixture(scope="session")
def real_study(real_data, tmp_path_factory):
    """Builds a real study by name, once for all tests. Overrides make it another build."""

    def built(name, *overrides):
        label = "-".join([name, hashlib.sha256(repr(overrides).encode()).hexdigest()[:8]])
        return build_once(tmp_path_factory, label, real_data / "studies" / f"{name}.yml", *overrides)

    return built


@pytest.fixture(scope="session")
def observed_2020(real_data):
    """Louisiana's census of 2020, summed to geoids of so many digits."""
    rows = pd.read_csv(real_data / "data/tidy/louisiana_observed_2020.csv", dtype={"geoid": str})
    return lambda digits: rows.assign(geoid=rows["geoid"].str[:digits]).groupby(["geoid", "year"], as_index=False).sum()


@pytest.fixture(scope="session")
def louisiana_to_2020(real_study, observed_2020, tmp_path_factory):
    """Builds Louisiana by a method, with its PUMAs as zones and its counties' census as the scenario `observed`."""
    controls = tmp_path_factory.mktemp("observed") / "controls.csv"
    observed_2020(5).assign(scenario="observed").to_csv(controls, index=False)
    settings = ("horizon_year=2020", f"inputs.controls={controls}")
    pumas = (
        "inputs.zones=../data/tidy/louisiana_tract_puma2020.csv",
        "inputs.observed_totals=../data/tidy/louisiana_observed_2020.csv",
    )
    return lambda method: real_study("louisiana", f"method={method}", *settings, *pumas)


@pytest.fixture(scope="session")
def real_tracts(real_data, tmp_path_factory):
    """The tracts of 33 states and DC to 2070, with compact zones of them."""
    zones = write_zones(real_data / "data" / TRACT_AREAS, tmp_path_factory.mktemp("zones") / "zones.csv")
    settings = ("horizon_year=2070", f"inputs.zones={zones}")
    return build_once(tmp_path_factory, "real-tracts", real_data / "studies" / "us_tracts.yml", *settings)


@pytest.fixture(scope="session")
def data_test(sample, tmp_path_factory):
    yield from _data_tests_of(sample, tmp_path_factory)


@pytest.fixture(scope="session")
def varied_data_test(varied_sample, tmp_path_factory):
    yield from _data_tests_of(varied_sample, tmp_path_factory)


def _data_tests_of(sample, tmp_path_factory):
    """Counts the rows that a dbt data test finds in the sample after `damage`, SQL that is then undone.

    In `damage`, name tables in full: warehouse.main.X, warehouse.compact.X or work.intermediate.X. One call
    can change only one of the two databases.
    """
    folder = tmp_path_factory.mktemp("damaged")
    for name in ("warehouse.duckdb", "work.duckdb"):
        shutil.copy(sample.work_dir / name, folder)
    connection = duckdb.connect(folder / "warehouse.duckdb")
    connection.execute(f"attach '{folder / 'work.duckdb'}' as work")

    def failures(test_name, damage="select 1"):
        (compiled,) = (sample.work_dir / "target" / "compiled").rglob(f"{test_name}.sql")
        connection.execute("begin")
        try:
            connection.execute(damage)
            return len(connection.execute(compiled.read_text()).fetchall())
        finally:
            connection.execute("rollback")

    yield failures
    connection.close()
