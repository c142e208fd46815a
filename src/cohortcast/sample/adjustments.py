"""The sample's synthetic adjustments: a subdivision that is approved, and a suburb that is built out."""

from pathlib import Path
from typing import Any

from cohortcast.sample.files import write_csv
from cohortcast.sample.geography import Kind
from cohortcast.sample.region import CENSUS_YEARS, Region

_NEWCOMERS, _ROOM_TO_GROW = 400, 1.1


def write(region: Region, folder: Path) -> dict[str, Any]:
    """Both are in the last county's suburbs, and in every scenario."""
    suburbs = [index for index, area in enumerate(region.areas) if area.kind == Kind.BOOM_SUBURB]
    launch_year, capacity = CENSUS_YEARS[-1], round(_ROOM_TO_GROW * region.population[suburbs[0], -1].sum(), -1)
    rows = [
        (region.areas[suburbs[-1]].geoid, launch_year + 9, "add", _NEWCOMERS),
        (region.areas[suburbs[0]].geoid, launch_year + 5, "at_most", int(capacity)),
    ]
    name = write_csv(folder / "synthetic_adjustments.csv", ["geoid", "year", "kind", "population"], rows)
    return {"inputs": {"adjustments": name}}
