import pyarrow as pa
from duckdb import DuckDBPyConnection

from cohortcast.steps.anchors import AnchorTables, shift_areas
from cohortcast.steps.context import DbtContext


def model(dbt: DbtContext, session: DuckDBPyConnection) -> pa.RecordBatchReader:
    """One row per area and measure: what its incomes, or its odds of poverty, are multiplied by."""
    tables = AnchorTables(
        areas=dbt.ref("int_anchor_areas"),
        estimates=dbt.ref("int_anchor_estimates"),
        incomes=dbt.ref("int_unanchored_incomes"),
        poverty=dbt.ref("int_unanchored_poverty"),
    )
    return shift_areas(tables)
