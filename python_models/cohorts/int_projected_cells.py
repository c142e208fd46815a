import pyarrow as pa
from duckdb import DuckDBPyConnection

from cohortcast.steps.context import DbtContext
from cohortcast.steps.launch import LaunchTables
from cohortcast.steps.projection import project_runs


def model(dbt: DbtContext, session: DuckDBPyConnection) -> pa.RecordBatchReader:
    """One row per run, area, year and cell: its people before any control."""
    tables = LaunchTables(
        launch_cells=dbt.ref("int_launch_cells"),
        birth_rates=dbt.ref("int_birth_rates"),
        birth_factors=dbt.ref("int_local_birth_factors"),
        areas=dbt.ref("int_areas"),
        cells=dbt.ref("int_cells"),
        timeline=dbt.source("inputs", "timeline"),
    )
    return project_runs(
        dbt.source("inputs", "runs"), tables, dbt.ref("int_blend_choices"), dbt.ref("int_ensemble_inputs")
    )
