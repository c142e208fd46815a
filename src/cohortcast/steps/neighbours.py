"""Find each tract's nearest neighbours, across county lines too."""

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyRelation

from cohortcast.steps.arrays import fetch

NEIGHBOURS = 8
NEAREST_TRACTS = pa.schema({"place_id": pa.int32(), "neighbour_id": pa.int32()})


def nearest_tracts(locations: DuckDBPyRelation, places: DuckDBPyRelation) -> pa.Table:
    """By the straight line between centres on a sphere."""
    tracts = fetch(locations.join(places.filter("fitted_level = 'tract'"), "place_id").order("place_id"))
    ids = tracts["place_id"]
    if len(ids) < 2:
        return NEAREST_TRACTS.empty_table()
    # SciPy's spatial package is slow to load, and most studies have no locations.
    from scipy.spatial import KDTree

    latitude, longitude = np.radians(tracts["latitude"]), np.radians(tracts["longitude"])
    points = np.c_[np.cos(latitude) * np.cos(longitude), np.cos(latitude) * np.sin(longitude), np.sin(latitude)]
    nearest = ids[KDTree(points).query(points, min(NEIGHBOURS + 1, len(ids)))[1]]
    is_other = nearest != ids[:, None]
    return pa.table([ids[np.nonzero(is_other)[0]], nearest[is_other]], schema=NEAREST_TRACTS)
