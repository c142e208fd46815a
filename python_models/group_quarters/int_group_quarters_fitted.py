import pyarrow as pa
from duckdb import DuckDBPyConnection

from cohortcast.steps.context import DbtContext
from cohortcast.steps.group_quarters import fit_group_quarters


def model(dbt: DbtContext, session: DuckDBPyConnection) -> pa.RecordBatchReader:
    """One row per year, area and cell: group quarters fitted to household tables and totals."""
    return fit_group_quarters(
        data_years=dbt.ref("int_group_quarters_years"),
        given=dbt.ref("stg_group_quarters"),
        differences=dbt.ref("int_group_quarters_differences"),
        history=dbt.ref("int_population_history"),
        areas=dbt.ref("int_areas"),
        cells=dbt.ref("int_cells"),
        timeline=dbt.source("inputs", "timeline"),
    )
