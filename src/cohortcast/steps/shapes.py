"""The outline of every place: the one given, or else the union of the outlines within it."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
import pyarrow as pa
import shapely
from duckdb import DuckDBPyRelation

from cohortcast.geography import LEVELS, level_of, parent_of, state_of
from cohortcast.methods.ground import dissolve

SCHEMA = pa.schema({"geoid": pa.string(), "shape": pa.binary()})


def outline_places(boundaries: DuckDBPyRelation) -> pa.RecordBatchReader:
    """WKB by geoid, a state at a time."""
    given = boundaries.order("geoid, shape").to_arrow_table()
    return pa.RecordBatchReader.from_batches(SCHEMA, _states(given))


def _states(given: pa.Table) -> Iterator[pa.RecordBatch]:
    geoids = given["geoid"].to_pylist()
    _, starts, counts = np.unique([state_of(geoid) for geoid in geoids], return_index=True, return_counts=True)
    for start, count in zip(starts, counts, strict=True):
        shapes = shapely.from_wkb(given["shape"].slice(start, count).to_numpy())
        outlines = _outlines(geoids[start : start + count], shapes)
        yield pa.record_batch([list(outlines), shapely.to_wkb(list(outlines.values()))], schema=SCHEMA)


def _outlines(geoids: list[str], shapes: np.ndarray) -> dict[str, shapely.Geometry]:
    outlines: dict[str, shapely.Geometry] = {}
    below: dict[str, shapely.Geometry] = {}
    for level in reversed(LEVELS):
        own, within = defaultdict(list), defaultdict(list)
        for geoid, shape in zip(geoids, shapes, strict=True):
            if level_of(geoid) == level:
                own[geoid].append(shape)
        for geoid, shape in below.items():
            within[parent_of(geoid, level)].append(shape)
        below = {
            geoid: pieces[0] if len(pieces) == 1 else dissolve(np.array(pieces))
            for geoid, pieces in (within | own).items()
        }
        outlines |= below
    return outlines
