import pyarrow as pa
from duckdb import DuckDBPyConnection

from cohortcast.steps.context import DbtContext
from cohortcast.steps.displacement import county_outliers


def model(dbt: DbtContext, session: DuckDBPyConnection) -> pa.Table:
    """One row per county and year whose total is an outlier, up or down."""
    return county_outliers(dbt.ref("stg_county_totals"), dbt.source("displacement", "event_search"))
