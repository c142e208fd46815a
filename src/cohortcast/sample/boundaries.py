"""The outlines of the synthetic block groups."""

from pathlib import Path
from typing import Any

from cohortcast.sample.files import write_rectangles
from cohortcast.sample.region import Region

COUNTY_NAMES = {
    "90001": "West Shore County",
    "90003": "Harbor County",
    "90005": "Upland County",
    "90007": "Ridge County",
}


def write(region: Region, folder: Path) -> dict[str, Any]:
    """Write one square per block group."""
    squares = [(area.bounds, {"geoid": area.geoid, "county_name": COUNTY_NAMES[area.county]}) for area in region.areas]
    return {"inputs": {"boundaries": write_rectangles(folder / "synthetic_boundaries.geojson", squares)}}
