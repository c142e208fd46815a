"""Build studies and query what they publish."""

import contextlib
import io
import os
import sys
from dataclasses import dataclass
from pathlib import Path
from subprocess import PIPE, STDOUT, Popen

import duckdb
import pandas as pd
import yaml
from filelock import FileLock

from cohortcast.cli import main

AGES = range(0, 90, 5)
SEXES = ("female", "male")
VARIANTS = {
    "same": {},
    "few_births": {"fertility_factor": 0.8},
    "long_lives": {"life_expectancy_years": 3},
    "O'Neil's <influx>": {"net_migration_per_1000": 4},
}
# Starting DuckDB takes longer than most queries of the tests.
_DUCKDB = duckdb.connect()


@dataclass(frozen=True)
class Built:
    """An output folder."""

    out: Path

    @property
    def warehouse(self):
        return self.out / "warehouse.duckdb"

    @property
    def work_dir(self):
        return self.out / ".cohortcast"

    def query(self, sql, *parameters):
        path = str(self.warehouse).replace("'", "''")
        _DUCKDB.execute(f"attach '{path}' as published (read_only)")
        try:
            with _DUCKDB.cursor() as connection:
                return connection.execute("use published").execute(sql, parameters).df()
        finally:
            _DUCKDB.execute("detach published")

    def value(self, sql, *parameters):
        return self.query(sql, *parameters).iloc[0, 0]

    def warnings(self, code):
        return self.query("select subject, message from run_warnings where code = ?", code)


def run_command(*arguments):
    """Run `cohortcast` in this process, which saves its start-up. Returns the status, output and errors."""
    output, errors = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(output), contextlib.redirect_stderr(errors):
        status = main([str(argument) for argument in arguments])
    return status, output.getvalue(), errors.getvalue()


def start_command(*arguments, **options):
    """Start `cohortcast` as a process of its own."""
    command = [sys.executable, "-m", "cohortcast", *map(str, arguments)]
    return Popen(command, stdout=PIPE, stderr=STDOUT, text=True, **options)


def build(study, out, *overrides):
    """Build a study file, or the sample for None."""
    settings = ["--set", *overrides] if overrides else []
    status, _, errors = run_command("build", *([study] if study else []), "--out", out, *settings)
    assert status == 0, errors
    return Built(Path(out))


def shared_folder(tmp_path_factory):
    """The temporary folder of this run, which is the same for all pytest workers."""
    root = tmp_path_factory.getbasetemp()
    return root.parent if "PYTEST_XDIST_WORKER" in os.environ else root


def build_once(tmp_path_factory, name, study, *overrides):
    """A build that all tests and all pytest workers share under one name. Do not change its files."""
    out = shared_folder(tmp_path_factory) / f"built-{name}"
    with FileLock(f"{out}.lock"):
        return Built(out) if Built(out).warehouse.exists() else build(study, out, *overrides)


def write_study(folder, tables, **settings):
    """Write each DataFrame in `tables` as that input's CSV, and a study that names them.

    It has one thread, because pytest's workers fill the cores. The samples and real studies run models at once.
    """
    folder.mkdir(parents=True, exist_ok=True)
    inputs = settings.pop("inputs", {})
    for name, table in tables.items():
        table.to_csv(folder / f"{name}.csv", index=False)
        inputs[name] = f"{name}.csv"
    (folder / "study.yml").write_text(yaml.safe_dump({"threads": 1, **settings, "inputs": inputs}))
    return folder / "study.yml"


def population_table(geoids, years, people, races=("all",)):
    """A tidy synthetic population in which each cell holds people(geoid, year, sex, race, age)."""
    keys = pd.MultiIndex.from_product([geoids, years, SEXES, races, AGES])
    rows = [(*key, people(*key)) for key in keys]
    return pd.DataFrame(rows, columns=["geoid", "year", "sex", "race", "age", "population"])
