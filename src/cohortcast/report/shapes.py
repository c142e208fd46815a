"""The map's polygons, on an equal-area projection and a grid of whole numbers."""

from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from cohortcast.geography import PUBLISHED_LEVELS
from cohortcast.report.cubes import CubeReader
from cohortcast.report.packing import Numbers
from cohortcast.warehouse import quoted_text

# Budgets for one geographic level.
MAX_POLYGONS, MAX_POINTS = 30_000, 400_000
GRID_STEPS = 2**15
FIRST_TOLERANCE_DEGREES, LAST_TOLERANCE_DEGREES = 0.0002, 0.2


def map_layers(reader: CubeReader) -> dict[str, Any]:
    """For each level within the budget: its rings' points, their lengths, and the place that each belongs to."""
    warehouse, coarsened, layers, frame = reader.warehouse, reader.coarsened, {}, None
    polygons_of = {level: f"dim_shapes where geo_level = '{level}'" for level in PUBLISHED_LEVELS}
    for level, name in reader.zone_sets.items():
        polygons_of[level] = f"(select zone as geoid, * from dim_zone_shapes) where zone_set = {quoted_text(name)}"
    for level, source in polygons_of.items():
        (count,) = warehouse.values(f"select count(*) from {source}")
        if count > MAX_POLYGONS:
            coarsened.append(f"Map of {reader.plurals[level]}: left out. The GeoPackage export has them.")
        if not 0 < count <= MAX_POLYGONS:
            continue
        rows = warehouse.connection.sql(
            f"select slot, shape from (select geoid, shape from {source}) inner join place_slots using (geoid) "
            f"where geo_level = '{level}' order by slot"
        ).to_arrow_table()
        shapes = shapely.from_wkb(rows["shape"].to_numpy())
        if shapely.get_num_coordinates(shapes).sum() > MAX_POINTS:
            shapes = _simplified(shapes)
            coarsened.append(f"Outlines of {reader.plurals[level]}: simplified.")
        polygons, shape_of_polygon = shapely.get_parts(shapes, return_index=True)
        rings, polygon_of_ring = shapely.get_rings(polygons, return_index=True)
        degrees = shapely.get_coordinates(rings)
        frame = frame or _Frame(degrees)
        x, y = frame.on_grid(degrees)
        layers[level] = {
            "x": Numbers(x),
            "y": Numbers(y),
            "ring_lengths": Numbers(shapely.get_num_coordinates(rings)),
            "ring_places": Numbers(rows["slot"].to_numpy()[shape_of_polygon[polygon_of_ring]]),
        }
    return layers


def _simplified(shapes: NDArray[np.object_]) -> NDArray[np.object_]:
    tolerance = FIRST_TOLERANCE_DEGREES
    while shapely.get_num_coordinates(shapes).sum() > MAX_POINTS and tolerance < LAST_TOLERANCE_DEGREES:
        simpler = shapely.simplify(shapes, tolerance, preserve_topology=False)
        shapes = np.where(shapely.is_empty(simpler), shapely.oriented_envelope(shapes), simpler)
        tolerance *= 2
    return shapes


class _Frame:
    """Lambert's azimuthal equal-area projection (Snyder 1987), which is unbroken across the 180th meridian."""

    def __init__(self, degrees: NDArray[np.float64]) -> None:
        longitude, latitude = np.radians(degrees).T
        self.longitude = np.arctan2(np.sin(longitude).mean(), np.cos(longitude).mean())
        self.latitude = latitude.mean()
        self.scale = GRID_STEPS / np.ptp(self._projected(degrees), axis=1).max()

    def on_grid(self, degrees: NDArray[np.float64]) -> NDArray[np.float64]:
        """x and y, with y growing southward as on a screen."""
        return self._projected(degrees) * self.scale

    def _projected(self, degrees: NDArray[np.float64]) -> NDArray[np.float64]:
        longitude, latitude = np.radians(degrees).T
        across = np.cos(latitude) * np.cos(longitude - self.longitude)
        stretch = np.sqrt(2 / (1 + np.sin(self.latitude) * np.sin(latitude) + np.cos(self.latitude) * across))
        east = np.cos(latitude) * np.sin(longitude - self.longitude)
        north = np.cos(self.latitude) * np.sin(latitude) - np.sin(self.latitude) * across
        return stretch * np.array([east, -north])
