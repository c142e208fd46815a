"""The outlines, land and centres of the synthetic block groups."""

from pathlib import Path
from typing import Any

from cohortcast.sample.files import write_csv, write_rectangles
from cohortcast.sample.geography import Area, Kind
from cohortcast.sample.region import Region

COUNTY_NAMES = {
    "90001": "West Shore County",
    "90003": "Harbor County",
    "90005": "Upland County",
    "90007": "Ridge County",
}
SQUARE_KM2 = 4.4
LAND_SHARES = {Kind.WATER: 0, Kind.COAST: 0.75}


def write(region: Region, folder: Path) -> dict[str, Any]:
    """Write one square per block group, and a table of their land and centres."""
    squares = [(area.bounds, {"geoid": area.geoid, "county_name": COUNTY_NAMES[area.county]}) for area in region.areas]
    boundaries = write_rectangles(folder / "synthetic_boundaries.geojson", squares)
    header = ["geoid", "land_km2", "latitude", "longitude"]
    areas = write_csv(folder / "synthetic_areas.csv", header, map(_land_and_centre, region.areas))
    return {"inputs": {"areas": areas, "boundaries": boundaries}}


def _land_and_centre(area: Area) -> tuple[str, float, float, float]:
    west, south, east, north = area.bounds
    land = round(SQUARE_KM2 * LAND_SHARES.get(area.kind, 1), 2)
    return area.geoid, land, round((south + north) / 2, 6), round((west + east) / 2, 6)
