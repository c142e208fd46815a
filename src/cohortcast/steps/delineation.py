"""Delineation, from the warehouse's tables to arrays and back."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import shapely
from duckdb import DuckDBPyRelation

from cohortcast.methods.delineation import KEPT_OUT, NONE, Blocks, containing_places, delineate
from cohortcast.methods.ground import BATCH_SIZE, METRES_PER_MILE, Shapes


def delineate_blocks(blocks: DuckDBPyRelation, places: DuckDBPyRelation, settings: DuckDBPyRelation) -> pa.Table:
    """The blocks that merge: geoid, urban_area_id, merge_round, and for contested ones reached_by and decided_by."""
    table = blocks.to_arrow_table(BATCH_SIZE)
    area_ids = pc.unique(table["urban_area_id"]).drop_null().sort()

    def numbered(name: str) -> np.ndarray:
        return pc.index_in(table[name], area_ids).fill_null(NONE).to_numpy().astype(np.int64)

    shapes = _shapes(table["shape"])
    table = table.drop_columns("shape")
    is_overridden = table["override_area_id"].is_valid().to_numpy()
    override = numbered("override_area_id")
    miles = settings.aggregate("coalesce(max(max_distance_miles), 0)").fetchall()[0][0]
    found = delineate(
        Blocks(
            shapes,
            area=numbered("urban_area_id"),
            population=table["population"].to_numpy(),
            place=containing_places(shapes, _shapes(places.order("place_id").to_arrow_table()["shape"])),
            override=np.where(is_overridden & (override == NONE), KEPT_OUT, override),
        ),
        miles * METRES_PER_MILE,
    )

    names = area_ids.to_pylist()
    reached_by = {contest.block: ", ".join(names[area] for area in contest.areas) for contest in found.contests}
    decided_by = {contest.block: contest.decided_by for contest in found.contests}
    merged = np.flatnonzero(found.merge_round > 0)
    return pa.table(
        {
            "geoid": table["geoid"].take(merged),
            "urban_area_id": area_ids.take(found.area[merged]),
            "merge_round": pa.array(found.merge_round[merged], pa.int32()),
            "reached_by": pa.array([reached_by.get(block) for block in merged.tolist()], pa.string()),
            "decided_by": pa.array([decided_by.get(block) for block in merged.tolist()], pa.string()),
        }
    )


def _shapes(column: pa.ChunkedArray) -> Shapes:
    batches = (shapely.from_wkb(chunk.to_numpy(zero_copy_only=False)) for chunk in column.chunks)
    return np.concatenate([np.empty(0, object), *batches])
