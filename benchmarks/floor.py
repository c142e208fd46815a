"""The least that any dbt + DuckDB build of a study could take: an empty dbt run, and writing its rows."""

import sys
import time
from pathlib import Path

from benchmarks.measure import measure

EMPTY_PROJECT = "name: empty\nprofile: empty\nflags: {send_anonymous_usage_stats: false}\n"
EMPTY_PROFILE = "empty: {target: local, outputs: {local: {type: duckdb, path: empty.duckdb}}}\n"


def empty_dbt_run(folder: Path) -> float:
    """Seconds for `dbt run` on a new project that has no models."""
    folder.mkdir()
    (folder / "dbt_project.yml").write_text(EMPTY_PROJECT)
    (folder / "profiles.yml").write_text(EMPTY_PROFILE)
    return measure([Path(sys.executable).with_name("dbt"), "run"], folder).seconds


def write_stored_rows(warehouse: Path, copy: Path) -> float:
    """Seconds for DuckDB to write a published warehouse's tables from memory into a new file of its format."""
    import duckdb

    with duckdb.connect(config={"storage_compatibility_version": "v1.0.0"}) as connection:
        connection.execute(f"attach '{warehouse}' as published (read_only)")
        tables = connection.execute(
            "select schema_name, table_name from duckdb_tables() where database_name = 'published'"
        ).fetchall()
        for schema, name in tables:
            connection.execute(f"create table {name} as from published.{schema}.{name}")
        start = time.perf_counter()
        connection.execute(f"attach '{copy}' as copied")
        for _, name in tables:
            connection.execute(f"create table copied.{name} as from {name}")
        connection.execute("detach copied")
        return time.perf_counter() - start
