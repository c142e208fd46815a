"""The outline of every place and zone: the one given, or else the union of the outlines within it."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
import pyarrow as pa
import shapely
from duckdb import DuckDBPyRelation

from cohortcast.methods.ground import union_of
from cohortcast.steps.arrays import fetch_rows

SCHEMA = pa.schema({"geoid": pa.string(), "shape": pa.binary()})


def outline_places(boundaries: DuckDBPyRelation, places: DuckDBPyRelation) -> pa.RecordBatchReader:
    """WKB by geoid, a state at a time."""
    given = boundaries.join(places.select("geoid, place_id, state_id"), "geoid").order("state_id, place_id, shape")
    parents = {row["place_id"]: row for row in fetch_rows(places.select("place_id, geoid, lineage[2] as parent_id"))}
    return pa.RecordBatchReader.from_batches(SCHEMA, _states(given.to_arrow_table(), parents))


def outline_zones(polygons: DuckDBPyRelation, zones: DuckDBPyRelation, boundaries: DuckDBPyRelation) -> pa.Table:
    """A zone's own polygon, or else the union of the areas that are mostly in it."""
    given = polygons.to_arrow_table()
    drawn = set(zip(given["zone_set"].to_pylist(), given["zone"].to_pylist(), strict=True))
    pieces = defaultdict(list)
    for row in fetch_rows(zones.filter("share >= 0.5").join(boundaries, "geoid").order("zone_set, zone, geoid, shape")):
        if (zone := (row["zone_set"], row["zone"])) not in drawn:
            pieces[zone].append(shapely.from_wkb(row["shape"]))
    united = [
        {"zone_set": name, "zone": zone, "shape": union_of(shapes).wkb} for (name, zone), shapes in pieces.items()
    ]
    return pa.concat_tables([given, pa.Table.from_pylist(united, given.schema)])


def _states(given: pa.Table, places: dict[int, dict]) -> Iterator[pa.RecordBatch]:
    _, starts, counts = np.unique(given["state_id"].to_numpy(), return_index=True, return_counts=True)
    for start, count in zip(starts, counts, strict=True):
        rows, own = given.slice(start, count), defaultdict(list)
        within: dict[int, list[shapely.Geometry]] = defaultdict(list)
        for place_id, shape in zip(
            rows["place_id"].to_pylist(), shapely.from_wkb(rows["shape"].to_numpy()), strict=True
        ):
            own[place_id].append(shape)
        outlines: dict[str, shapely.Geometry] = {}
        # Ids rise with the level, so a place comes after all those within it.
        for place_id in sorted(_with_holders(set(own), places)):
            outline = outlines[places[place_id]["geoid"]] = union_of(own.get(place_id) or within[place_id])
            within[places[place_id]["parent_id"]].append(outline)
        yield pa.record_batch([list(outlines), shapely.to_wkb(list(outlines.values()))], schema=SCHEMA)


def _with_holders(ids: set[int], places: dict[int, dict]) -> set[int]:
    parents = {places[place_id]["parent_id"] for place_id in ids} - {None}
    return ids | _with_holders(parents, places) if parents else ids
