import pyarrow as pa
from duckdb import DuckDBPyConnection

from cohortcast.steps.context import DbtContext
from cohortcast.steps.counties import CountyTables, project_counties


def model(dbt: DbtContext, session: DuckDBPyConnection) -> pa.RecordBatchReader:
    """One row per ensemble launch year, county, year and cell: its people in households."""
    tables = CountyTables(
        launch_cells=dbt.ref("int_migration_ratios"),
        survival=dbt.ref("int_survival_rates"),
        fertility=dbt.ref("int_fertility_rates"),
        schedule=dbt.ref("int_fertility_schedule"),
        totals=dbt.ref("int_trend_totals"),
        timeline=dbt.source("inputs", "timeline"),
    )
    return project_counties(tables)
