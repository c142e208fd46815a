"""The outline of every place: the one given, or else the union of the outlines within it."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
import pyarrow as pa
import shapely
from duckdb import DuckDBPyRelation

from cohortcast.methods.ground import dissolve

SCHEMA = pa.schema({"geoid": pa.string(), "shape": pa.binary()})
DIGITS_UPWARD = (12, 11, 5, 2)


def outline_places(boundaries: DuckDBPyRelation) -> pa.RecordBatchReader:
    """WKB by geoid, a state at a time."""
    given = boundaries.order("geoid, shape").to_arrow_table()
    return pa.RecordBatchReader.from_batches(SCHEMA, _states(given))


def _states(given: pa.Table) -> Iterator[pa.RecordBatch]:
    geoids = np.array(given["geoid"].to_pylist(), dtype=str)
    _, starts, counts = np.unique(geoids.astype("U2"), return_index=True, return_counts=True)
    for start, count in zip(starts, counts, strict=True):
        shapes = shapely.from_wkb(given["shape"].slice(start, count).to_numpy())
        outlines = _outlines(geoids[start : start + count].tolist(), shapes)
        yield pa.record_batch([list(outlines), shapely.to_wkb(list(outlines.values()))], schema=SCHEMA)


def _outlines(geoids: list[str], shapes: np.ndarray) -> dict[str, shapely.Geometry]:
    outlines: dict[str, shapely.Geometry] = {}
    below: dict[str, shapely.Geometry] = {}
    for digits in DIGITS_UPWARD:
        own, within = defaultdict(list), defaultdict(list)
        for geoid, shape in zip(geoids, shapes, strict=True):
            if len(geoid) == digits:
                own[geoid].append(shape)
        for geoid, shape in below.items():
            within[geoid[:digits]].append(shape)
        below = {
            geoid: pieces[0] if len(pieces) == 1 else dissolve(np.array(pieces))
            for geoid, pieces in (within | own).items()
        }
        outlines |= below
    return outlines
