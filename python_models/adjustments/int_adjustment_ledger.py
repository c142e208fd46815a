import pyarrow as pa
from duckdb import DuckDBPyConnection

from cohortcast.steps.adjustments import AdjustmentTables, apply_adjustments
from cohortcast.steps.context import DbtContext


def model(dbt: DbtContext, session: DuckDBPyConnection) -> pa.RecordBatchReader:
    """One row per thing that the adjustments change, by `entry`.

    factor: what multiplies a control group in the areas that give way or take overflow.
    cell: the households of an area that an adjustment names or holds, and the change in its group quarters.
    step, between: the change in an area's people at a step, and from the straight line in a year between two.
    quarters: an area's group quarters in a year between two steps, if they have been set since the earlier one.
    effect: the people whom one adjustment adds or turns away.
    conflict, crowded: an adjustment that cannot be met beside the others in its county, or in its area.
    """
    tables = AdjustmentTables(
        adjustments=dbt.ref("int_adjustments"),
        people=dbt.ref("int_unadjusted_cells"),
        areas=dbt.ref("int_areas"),
        cell_groups=dbt.ref("int_control_groups"),
        rates=dbt.ref("int_newcomer_rates"),
        years=dbt.source("inputs", "projection_years"),
    )
    return apply_adjustments(tables)
