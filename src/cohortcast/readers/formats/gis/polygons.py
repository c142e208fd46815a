"""Polygons from a GIS file, made valid and put in longitude and latitude."""

from pathlib import Path

import numpy as np
import shapely
from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError

from cohortcast.methods.ground import BATCH_SIZE
from cohortcast.problems import InputError, Problem
from cohortcast.readers.context import ReadContext

LONGITUDE_LATITUDE = "EPSG:4326"
# NAD83, which the Census Bureau uses, is within about two metres of WGS 84.
SAME_ON_A_MAP = {LONGITUDE_LATITUDE, "EPSG:4269"}
SET_THE_SYSTEM = "Put the shapefile's .prj beside it, or set the coordinate system in a GIS and export it again"


def clean_polygons(shapes: np.ndarray, crs: str | None, path: Path, context: ReadContext) -> np.ndarray:
    """Replace each WKB in the file's coordinate system with a valid polygon's in longitude and latitude."""
    system = _coordinate_system(crs, path)
    transformer = None
    if system and crs not in SAME_ON_A_MAP:
        transformer = Transformer.from_crs(system, LONGITUDE_LATITUDE, always_xy=True)
    repaired = []
    for start in range(0, len(shapes), BATCH_SIZE):
        batch = shapely.from_wkb(shapes[start : start + BATCH_SIZE], on_invalid="fix")
        _refuse(shapely.is_missing(batch) | shapely.is_empty(batch), start, path, "the feature has no shape")
        _refuse(shapely.get_dimensions(batch) != 2, start, path, "the feature is not a polygon")
        batch = _in_degrees(batch, system, transformer, path)
        broken = np.flatnonzero(
            ~shapely.is_valid(batch) | (shapely.get_type_id(batch) == shapely.GeometryType.GEOMETRYCOLLECTION)
        )
        batch[broken] = [_repaired(shape) for shape in batch[broken]]
        repaired += (broken + start + 1).tolist()
        shapes[start : start + BATCH_SIZE] = shapely.to_wkb(batch, output_dimension=2)
    if system is None:
        message = "It has no coordinate system. Its coordinates are US longitudes and latitudes, and were read as such."
        context.warn("coordinate_system_assumed", str(path), message)
    if repaired:
        message = f"{len(repaired):,} invalid polygons were repaired, first in row {repaired[0]}."
        context.warn("polygons_repaired", str(path), message)
    return shapes


def _coordinate_system(crs: str | None, path: Path) -> CRS | None:
    try:
        system = CRS(crs) if crs else None
    except ProjError as error:
        raise InputError(Problem(path, "", "its coordinate system is not one that is known", SET_THE_SYSTEM)) from error
    is_usable = system and (system.is_geographic or system.is_projected) and "undefined" not in system.name.lower()
    return system if is_usable else None


def _refuse(is_bad: np.ndarray, start: int, path: Path, fault: str) -> None:
    if is_bad.any():
        raise InputError(Problem(path, f"row {start + is_bad.argmax() + 1}", fault, "Give it a polygon, or delete it"))


def _in_degrees(batch: np.ndarray, system: CRS | None, transformer: Transformer | None, path: Path) -> np.ndarray:
    longitude, latitude = shapely.bounds(batch).reshape(-1, 2).T
    is_in_us = (np.abs(longitude) <= 180) & ((longitude < -60) | (longitude > 140)) & (latitude > -15) & (latitude < 72)
    if system is None and not is_in_us.all():
        fault = "it has no coordinate system, and its coordinates are not US longitudes and latitudes"
        raise InputError(Problem(path, "", fault, SET_THE_SYSTEM))
    if transformer:
        batch = shapely.transform(batch, transformer.transform, interleaved=False)
    is_on_earth = (np.abs(shapely.bounds(batch)) < [360, 90, 360, 90]).all()
    if not is_on_earth or (system and system.is_projected and is_in_us.all()):
        fault = "its coordinates do not fit its coordinate system (GeoJSON that names none is in degrees)"
        raise InputError(Problem(path, "", fault, SET_THE_SYSTEM))
    return batch


def _repaired(shape: shapely.Geometry) -> shapely.Geometry:
    """The polygons that a shape encloses. One that simplifying collapsed to a line keeps its place, a hair wide."""
    parts = shapely.get_parts(shapely.make_valid(shape, method="structure", keep_collapsed=False))
    polygons = parts[(shapely.get_dimensions(parts) == 2) & ~shapely.is_empty(parts)]
    return shapely.union_all(polygons) if len(polygons) else shapely.make_valid(shape).buffer(1e-9, quad_segs=1)
