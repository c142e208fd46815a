import pyarrow as pa
from duckdb import DuckDBPyConnection

from cohortcast.steps.context import DbtContext
from cohortcast.steps.forecasts import forecast_child_woman_ratios


def model(dbt: DbtContext, session: DuckDBPyConnection) -> pa.Table:
    """One row per launch year, state, race and age of child: its forecast child-woman ratio."""
    return forecast_child_woman_ratios(dbt.ref("int_child_woman_ratios"))
