"""Choose ratios or differences for every area and race."""

import numpy as np
import pyarrow as pa

from cohortcast.methods.leslie import choose_blend
from cohortcast.steps.arrays import grid_batch, stream
from cohortcast.steps.launch import Launch, LaunchTables

BLEND_CHOICES = pa.schema(
    {
        "launch_year": pa.int16(),
        "area_id": pa.int32(),
        "race_id": pa.int16(),
        "uses_ratios": pa.bool_(),
        "is_floored": pa.bool_(),
    }
)


def choose_blends(tables: LaunchTables) -> pa.RecordBatchReader:
    """The blend's choice per launch year, area and race."""
    years = tables.launch_years() if tables.has_ages() else []
    launches = (launch for year in years for launch in tables.chunks(year))
    return stream(BLEND_CHOICES, map(_choose, launches))


def _choose(launch: Launch) -> pa.RecordBatch:
    choice = choose_blend(launch.households, launch.rates)
    return grid_batch(
        BLEND_CHOICES,
        {"area_id": np.asarray(launch.areas), "race_id": np.arange(launch.households.shape[1])},
        {"launch_year": launch.year, "uses_ratios": choice.uses_ratios, "is_floored": choice.is_floored},
    )
