"""Two synthetic sets of zones: school zones drawn across block groups, and water districts as a table of shares."""

from pathlib import Path
from typing import Any

from cohortcast.sample.files import write_csv, write_rectangles
from cohortcast.sample.geography import CELL_DEGREES, SOUTH, WEST
from cohortcast.sample.region import Region

# West, south, east and north, in block groups from the map's south-west corner.
_SCHOOLS = {
    "Bayside": (0, 0, 4.5, 3),
    "Harbor": (4.5, 0, 10, 3),
    "Pine Hill": (0, 3, 5, 8),
    "Meadows": (5, 3, 7.5, 8),
    "Ridge Road": (7.5, 3, 10, 8),
}
# The districts meet in the middle of this row of block groups.
_DIVIDING_ROW = 3


def write(region: Region, folder: Path) -> dict[str, Any]:
    """Write the polygons and the table."""
    corner = (WEST, SOUTH) * 2
    schools = [
        (
            tuple(round(origin + CELL_DEGREES * edge, 6) for origin, edge in zip(corner, edges, strict=True)),
            {"zone_set": "schools", "zone": name},
        )
        for name, edges in _SCHOOLS.items()
    ]
    districts = [
        ("water", name, area.geoid, 0.5 if area.row == _DIVIDING_ROW else 1)
        for area in region.areas
        for name, side in (("Coastal district", -1), ("Inland district", 1))
        if side * (area.row - _DIVIDING_ROW) >= 0
    ]
    files = [
        write_rectangles(folder / "synthetic_school_zones.geojson", schools),
        write_csv(folder / "synthetic_water_districts.csv", ["zone_set", "zone", "geoid", "share"], districts),
    ]
    return {"inputs": {"zones": files}}
