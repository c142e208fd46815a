"""Find each tract's nearest neighbours: across county lines, but not state lines, so that states stand alone."""

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyRelation

from cohortcast.steps.arrays import fetch

NEIGHBOURS = 8
NEAREST_TRACTS = pa.schema({"place_id": pa.int32(), "neighbour_id": pa.int32()})


def nearest_tracts(locations: DuckDBPyRelation, places: DuckDBPyRelation) -> pa.Table:
    """By the straight line between centres on a sphere."""
    tracts = fetch(locations.join(places.filter("fitted_level = 'tract'"), "place_id").order("place_id"))
    latitude, longitude = np.radians(tracts["latitude"]), np.radians(tracts["longitude"])
    points = np.c_[np.cos(latitude) * np.cos(longitude), np.cos(latitude) * np.sin(longitude), np.sin(latitude)]
    states = (tracts["state_id"] == state for state in np.unique(tracts["state_id"]))
    pairs = [_nearest(tracts["place_id"][rows], points[rows]) for rows in states if rows.sum() > 1]
    return pa.Table.from_batches(pairs, NEAREST_TRACTS)


def _nearest(ids: np.ndarray, points: np.ndarray) -> pa.RecordBatch:
    # SciPy's spatial package is slow to load, and most studies have no locations.
    from scipy.spatial import KDTree

    nearest = ids[KDTree(points).query(points, min(NEIGHBOURS + 1, len(ids)))[1]]
    is_other = nearest != ids[:, None]
    return pa.record_batch([ids[np.nonzero(is_other)[0]], nearest[is_other]], schema=NEAREST_TRACTS)
