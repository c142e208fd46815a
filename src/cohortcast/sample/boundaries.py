"""The outlines of the synthetic block groups."""

from pathlib import Path
from typing import Any

from cohortcast.sample.files import write_rectangles
from cohortcast.sample.region import Region


def write(region: Region, folder: Path) -> dict[str, Any]:
    """Write one square per block group."""
    squares = [(area.bounds, {"geoid": area.geoid}) for area in region.areas]
    return {"inputs": {"boundaries": write_rectangles(folder / "synthetic_boundaries.geojson", squares)}}
