import pyarrow as pa
from duckdb import DuckDBPyConnection

from cohortcast.steps.context import DbtContext
from cohortcast.steps.forecasts import forecast_cohort_changes


def model(dbt: DbtContext, session: DuckDBPyConnection) -> pa.Table:
    """One row per launch year, place and cell: its forecast ratio and difference."""
    return forecast_cohort_changes(
        changes=dbt.ref("int_cohort_changes"),
        places=dbt.ref("int_places"),
        cells=dbt.ref("int_cells"),
        launches=dbt.source("inputs", "launches"),
        timeline=dbt.source("inputs", "timeline"),
    )
