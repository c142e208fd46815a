"""Areas and distances on the ground, for shapes in longitude and latitude."""

import numpy as np
import shapely
from numpy.typing import NDArray
from pyproj import Geod, Proj

Shapes = NDArray[np.object_]

BATCH_SIZE = 20_000
METRES_PER_MILE = 1609.344
SQUARE_METRES_PER_SQUARE_MILE = METRES_PER_MILE**2
# Centred on 100 W, so that the map's edge falls in Asia and neither the Aleutians nor Guam is cut off.
_EQUAL_AREA = "+proj=cea +lon_0=-100 +ellps=WGS84"
_CONFORMAL = "+proj=merc +lon_0=-100 +ellps=WGS84"


def square_miles(shapes: Shapes) -> NDArray[np.float64]:
    """The area of each shape on the ellipsoid."""
    return shapely.area(_projected(shapes, _EQUAL_AREA)) / SQUARE_METRES_PER_SQUARE_MILE


def sizes_and_centres(wkb: Shapes, places: NDArray[np.intp]) -> NDArray[np.float64]:
    """A row for each place, numbered from 0: the square kilometres of its shapes, and their latitude and longitude."""
    pieces = []
    for batch in in_batches(wkb):
        flat = _projected(shapely.from_wkb(batch), _EQUAL_AREA)
        pieces.append(np.column_stack([shapely.area(flat), shapely.get_coordinates(shapely.centroid(flat))]))
    size, x, y = np.concatenate(pieces).T
    weights = size + 1e-9
    east, north = (np.bincount(places, weights * axis) / np.bincount(places, weights) for axis in (x, y))
    longitude, latitude = Proj(_EQUAL_AREA)(east, north, inverse=True)
    return np.column_stack([np.bincount(places, size) / 1e6, latitude, longitude])


def to_conformal(shapes: Shapes) -> tuple[Shapes, NDArray[np.float64]]:
    """Shapes on a Mercator map, and the map units in one metre of ground at each.

    Mercator's scale is the same in every direction, so one map measures short distances anywhere:
    k = sqrt(1 - e^2 sin^2 lat) / cos lat (Snyder 1987, Map Projections: A Working Manual).
    """
    latitude = np.radians(shapely.bounds(shapes)[:, 1::2].mean(axis=1))
    scale = np.sqrt(1 - Geod(ellps="WGS84").es * np.sin(latitude) ** 2) / np.cos(latitude)
    return _projected(shapes, _CONFORMAL), scale


def in_batches(shapes: Shapes) -> list[Shapes]:
    """Runs of shapes short enough that copies of their coordinates take little memory."""
    return np.split(shapes, range(BATCH_SIZE, len(shapes), BATCH_SIZE))


def _projected(shapes: Shapes, projection: str) -> Shapes:
    to_map = Proj(projection)
    return np.concatenate([shapely.transform(batch, to_map, interleaved=False) for batch in in_batches(shapes)])


def dissolve(shapes: Shapes) -> shapely.Geometry:
    """The union of polygons: quick where they share edges exactly, as census blocks do, and exact in any case."""
    try:
        union = shapely.coverage_union_all(shapes)
    except shapely.errors.GEOSException:
        return shapely.union_all(shapes)
    return union if union.is_valid else shapely.union_all(shapes)


def overlay(areas: Shapes, zones: Shapes) -> tuple[NDArray[np.intp], NDArray[np.intp], NDArray[np.float64]]:
    """Each area and zone that meet, by position, and the share of the area's surface that is in the zone."""
    zone, area = shapely.STRtree(areas).query(zones, "intersects")
    shapely.prepare(zones)
    shares, is_cut = np.ones(len(area)), ~shapely.contains_properly(zones[zone], areas[area])
    if is_cut.any():
        cut = areas[area[is_cut]]
        shares[is_cut] = square_miles(shapely.intersection(cut, zones[zone[is_cut]])) / square_miles(cut)
    return area, zone, shares


def union_of(pieces: list[shapely.Geometry]) -> shapely.Geometry:
    """One shape for a place's pieces."""
    return pieces[0] if len(pieces) == 1 else dissolve(np.array(pieces))
