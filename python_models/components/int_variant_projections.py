import pyarrow as pa
from duckdb import DuckDBPyConnection

from cohortcast.steps.context import DbtContext
from cohortcast.steps.counties import CountyTables, project_variants


def model(dbt: DbtContext, session: DuckDBPyConnection) -> pa.RecordBatchReader:
    """One row per variant, county, year and cell: its people in households."""
    tables = CountyTables(
        launch_cells=dbt.ref("int_migration_ratios"),
        survival=dbt.ref("int_scenario_survival"),
        fertility=dbt.ref("int_scenario_fertility"),
        schedule=dbt.ref("int_fertility_schedule"),
        totals=dbt.ref("int_trend_totals"),
        timeline=dbt.source("inputs", "timeline"),
    )
    return project_variants(tables, dbt.ref("int_scenario_trends"))
