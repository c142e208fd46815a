"""Bring a work folder's two databases up to date with a study that has been read."""

from pathlib import Path

import duckdb
import pyarrow as pa

from cohortcast.pipeline.dbt_run import Dbt
from cohortcast.pipeline.loading import load_inputs
from cohortcast.pipeline.reading import ReadStudy
from cohortcast.pipeline.reuse import DATABASES, BuildState, attach_work_database, forget_state, last_state
from cohortcast.project import model_names, models_asking_for

# How many models run at once, from so many rows in an input. A small one mostly waits for dbt, and large ones share the
# memory limit.
MODELS_AT_ONCE = {0: 4, 3_000_000: 2}


def build_databases(read: ReadStudy, work_dir: Path, code: str, dbt: Dbt) -> BuildState:
    """Load the inputs that have changed, and run the models and data tests that depend on them."""
    study, earlier = read.context.study, last_state(work_dir, code)
    at_once = models_at_once(max(map(len, read.tables.values()), default=0), study.threads)
    forget_state(work_dir)
    if earlier is None:
        for leftover in work_dir.glob("*.duckdb*"):
            leftover.unlink()
    else:
        drop_parts(work_dir, set(earlier.parts) - set(read.parts), read.parts)
    with duckdb.connect() as connection:
        attach_work_database(connection, work_dir, study)
        state = BuildState(code, read.parts, load_inputs(connection, read, earlier.tables if earlier else {}))
    # dbt's process needs the memory that reading took.
    pa.default_memory_pool().release_unused()
    selectors = state.changes_since(earlier) if earlier else []
    if selectors or not earlier:
        dbt.progress.line("Running dbt build" + (" on what has changed since the last build" if earlier else ""))
        dbt.build(work_dir, selectors, at_once)
    # Opening a file folds in its write-ahead log, so that a copy of it alone is whole.
    for log in work_dir.glob("*.duckdb.wal"):
        with duckdb.connect(log.with_suffix("")) as connection:
            connection.execute("checkpoint")
    state.save(work_dir)
    return state


def models_at_once(rows: int, threads: int | None) -> int:
    """For a study whose largest input has these rows."""
    most = min(count for least, count in MODELS_AT_ONCE.items() if rows >= least)
    return min(most, threads or most)


def drop_parts(work_dir: Path, gone: set[str], kept: list[str]) -> None:
    """Remove the tables and views of parts that the study no longer has."""
    # A model of another part may need one of them too. If it does not, it is about to be built again.
    names = model_names(gone) | set(models_asking_for(gone, among=kept))
    for database in DATABASES if names else ():
        with duckdb.connect(work_dir / database) as connection:
            relations = "select table_schema, table_name, table_type from information_schema.tables"
            for schema, name, kind in connection.execute(relations).fetchall():
                if name in names and schema != "inputs":
                    connection.execute(f"drop {kind.removeprefix('BASE ')} {schema}.{name}")
