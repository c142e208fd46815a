"""Write a study's tables into the `inputs` schema of the work database, where dbt's sources point."""

from collections.abc import Mapping
from pathlib import Path

import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyConnection

from cohortcast.pipeline.reading import SUBJECTS, ReadStudy
from cohortcast.pipeline.run_record import RECORD_COLUMNS, record_tables
from cohortcast.study import Study
from cohortcast.warehouse import quoted_text

WORK_DATABASE = "work.duckdb"
INPUT_COLUMNS = {name: columns for subject in SUBJECTS.values() for name, columns in subject.columns.items()}


def attach_work_database(connection: DuckDBPyConnection, work_dir: Path, study: Study) -> None:
    """Attach the work database and apply the study's limits. Past the memory limit, DuckDB spills to disk."""
    connection.execute(f"attach if not exists {quoted_text(work_dir / WORK_DATABASE)} as work")
    connection.execute("set enable_progress_bar = false")
    connection.execute("set memory_limit = ?", [study.memory_limit])
    connection.execute("set temp_directory = ?", [str(work_dir / "spill")])
    if study.threads:
        connection.execute("set threads = ?", [study.threads])


def load_inputs(connection: DuckDBPyConnection, read: ReadStudy) -> dict[str, str]:
    """Replace every input table, emptying `read.tables` to free their memory. Returns each one's fingerprint."""
    read.tables.update(record_tables(read))
    connection.execute("begin")
    connection.execute("create schema if not exists work.inputs")
    fingerprints = {
        name: _load_table(connection, name, columns, read.tables.pop(name, None))
        for name, columns in {**INPUT_COLUMNS, **RECORD_COLUMNS}.items()
    }
    connection.execute("commit")
    read.tables.clear()
    return fingerprints


def _load_table(
    connection: DuckDBPyConnection, name: str, columns: Mapping[str, str], frame: pd.DataFrame | None
) -> str:
    definitions = ", ".join(f'"{column}" {kind}' for column, kind in columns.items())
    connection.execute(f"create or replace table work.inputs.{name} ({definitions})")
    if frame is None or frame.empty:
        return "empty"
    rows = pa.Table.from_pandas(frame[list(columns)], preserve_index=False)
    connection.register("incoming", rows)
    connection.execute(f"insert into work.inputs.{name} select * from incoming")
    connection.unregister("incoming")
    # A sum of row hashes does not depend on the order of the rows.
    summary = f"select count(*), sum(hash(hash(*columns(*)))) from work.inputs.{name}"
    return str(connection.execute(summary).fetchall()[0])
