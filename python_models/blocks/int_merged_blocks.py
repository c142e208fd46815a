import pyarrow as pa
from duckdb import DuckDBPyConnection

from cohortcast.steps.context import DbtContext
from cohortcast.steps.delineation import delineate_blocks


def model(dbt: DbtContext, session: DuckDBPyConnection) -> pa.Table:
    """One row per block that merges: its urbanized area, its round, and how any contest was decided."""
    return delineate_blocks(
        blocks=dbt.ref("int_delineation_blocks"),
        places=dbt.source("urban", "places"),
        settings=dbt.source("urban", "block_settings"),
    )
