import pyarrow as pa
from duckdb import DuckDBPyConnection

from cohortcast.steps.blend import choose_blends
from cohortcast.steps.context import DbtContext
from cohortcast.steps.launch import LaunchTables


def model(dbt: DbtContext, session: DuckDBPyConnection) -> pa.RecordBatchReader:
    """One row per launch year, area and race: whether the blend takes ratios."""
    tables = LaunchTables(
        launch_cells=dbt.ref("int_launch_cells"),
        birth_rates=dbt.ref("int_birth_rates"),
        birth_factors=dbt.ref("int_local_birth_factors"),
        areas=dbt.ref("int_areas"),
        cells=dbt.ref("int_cells"),
        timeline=dbt.source("inputs", "timeline"),
    )
    return choose_blends(tables)
