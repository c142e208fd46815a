import pyarrow as pa
from duckdb import DuckDBPyConnection

from cohortcast.steps.context import DbtContext
from cohortcast.steps.neighbours import nearest_tracts


def model(dbt: DbtContext, session: DuckDBPyConnection) -> pa.Table:
    """One row per located tract and each of the eight nearest to it in its state."""
    return nearest_tracts(dbt.ref("int_place_locations"), dbt.ref("int_places"))
