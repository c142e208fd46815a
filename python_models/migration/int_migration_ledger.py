import pyarrow as pa
from duckdb import DuckDBPyConnection

from cohortcast.steps.context import DbtContext
from cohortcast.steps.migration import MigrationTables, project_hazards


def model(dbt: DbtContext, session: DuckDBPyConnection) -> pa.RecordBatchReader:
    """One row per hazard, scenario, year and area or county of newcomers: how it differs from the baseline."""
    tables = MigrationTables(
        hazards=dbt.ref("stg_hazard"),
        shares=dbt.ref("int_hazard_shares"),
        destinations=dbt.ref("int_destination_shares"),
        coefficients=dbt.ref("int_displacement_coefficients"),
        settings=dbt.source("migration", "migration_settings"),
        years=dbt.source("inputs", "projection_years"),
        areas=dbt.ref("int_areas"),
        cells=dbt.ref("int_cells"),
        scenario_totals=dbt.ref("int_scenario_totals"),
        county_cells=dbt.ref("int_destination_cells"),
        exposed_cells=dbt.ref("int_exposed_cells"),
    )
    return project_hazards(tables)
