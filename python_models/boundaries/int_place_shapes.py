import pyarrow as pa
from duckdb import DuckDBPyConnection

from cohortcast.steps.context import DbtContext
from cohortcast.steps.shapes import outline_places


def model(dbt: DbtContext, session: DuckDBPyConnection) -> pa.RecordBatchReader:
    """One row per place that has a polygon, given or dissolved from the places within it."""
    return outline_places(dbt.source("map", "boundaries"), dbt.ref("int_places"))
