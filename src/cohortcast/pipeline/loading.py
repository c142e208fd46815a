"""Write a study's tables into the `inputs` schema of the work database, where dbt's sources point."""

from collections.abc import Mapping

import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyConnection

from cohortcast.geography import as_typed
from cohortcast.pipeline.reading import SUBJECTS, ReadStudy
from cohortcast.pipeline.run_record import RECORD_COLUMNS, record_tables
from cohortcast.readers.table import relabel

INPUT_COLUMNS = {name: columns for subject in SUBJECTS.values() for name, columns in subject.columns.items()}


def load_inputs(connection: DuckDBPyConnection, read: ReadStudy, loaded: Mapping[str, str]) -> dict[str, str]:
    """Replace each input table whose fingerprint is not in `loaded`, and return the fingerprints of all.

    `read.tables` is emptied, to free its memory.
    """
    read.tables.update(record_tables(read))
    for frame in read.tables.values() if read.context.own_areas else ():
        if "geoid" in frame:
            frame["geoid"] = relabel(frame["geoid"].astype("category"), as_typed)
    connection.execute("begin")
    connection.execute("create schema if not exists work.inputs")
    fingerprints = {
        name: _load_table(connection, name, columns, read.tables.pop(name, None), loaded.get(name))
        for name, columns in {**INPUT_COLUMNS, **RECORD_COLUMNS}.items()
    }
    connection.execute("commit")
    read.tables.clear()
    return fingerprints


def _load_table(
    connection: DuckDBPyConnection,
    name: str,
    columns: Mapping[str, str],
    frame: pd.DataFrame | None,
    loaded: str | None,
) -> str:
    fingerprint = "empty"
    rows = "select " + ", ".join(f'null::{kind} as "{column}"' for column, kind in columns.items()) + " where false"
    if frame is not None and not frame.empty:
        connection.register("incoming", pa.Table.from_pandas(frame[list(columns)], preserve_index=False))
        rows = "select " + ", ".join(f'"{column}"::{kind} as "{column}"' for column, kind in columns.items())
        rows += " from incoming"
        # A sum of row hashes does not depend on the order of the rows.
        summary = f"select count(*), sum(hash(hash(*columns(*)))) from ({rows})"
        fingerprint = str(connection.execute(summary).fetchall()[0])
    if fingerprint != loaded:
        connection.execute(f"create or replace table work.inputs.{name} as {rows}")
    if fingerprint != "empty":
        connection.unregister("incoming")
    return fingerprint
