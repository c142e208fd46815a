import pyarrow as pa
from duckdb import DuckDBPyConnection

from cohortcast.steps.context import DbtContext
from cohortcast.steps.shapes import outline_zones


def model(dbt: DbtContext, session: DuckDBPyConnection) -> pa.Table:
    """One row per zone that has a polygon, given or dissolved from its areas."""
    polygons, zones = dbt.source("planning", "zone_polygons"), dbt.source("planning", "zones")
    return outline_zones(polygons, zones, dbt.source("map", "boundaries"))
