import pyarrow as pa
from duckdb import DuckDBPyConnection

from cohortcast.steps.context import DbtContext
from cohortcast.steps.displacement import fit_age_model


def model(dbt: DbtContext, session: DuckDBPyConnection) -> pa.Table:
    """One row per sex and age that the study's own events can fit."""
    return fit_age_model(dbt.ref("int_event_cohort_changes"))
