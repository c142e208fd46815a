"""Time and peak memory of a whole build that delineates synthetic blocks, at a tenth of Texas's size and at all of it.

Each size is built in a process of its own: reading the GeoPackage, dbt build, and writing the new boundaries.
"""

import json
import re
import sys
import tempfile
from pathlib import Path
from typing import Any

import duckdb

from benchmarks.measure import in_new_process, measure_build

SIZES = (90_000, 900_000)
FLOOR_SIZE = 100
# Each town stands in its own square of blocks: an urban core, suburbs that are mostly dense, then countryside.
TOWN_SIDE, CORE_RADIUS, SUBURB_RADIUS = 150, 40, 70
BLOCK_DEGREES = 0.002
POINTS_PER_EDGE = 8
BLOCKS_PER_WRITE = 90_000


def run(sizes: tuple[int, ...] = SIZES) -> dict[str, Any]:
    """For each size: seconds, CPU seconds, peak GiB and what merged.

    The ratios are the last size's CPU time over the first's, with and without the floor: a build of a few blocks.
    """
    floor = _measure(FLOOR_SIZE)["cpu_seconds"]
    results = [_measure(size) for size in sizes]
    first, last = results[0]["cpu_seconds"], results[-1]["cpu_seconds"]
    return {
        "sizes": results,
        "size_ratio": sizes[-1] / sizes[0],
        "cpu_ratio": last / first,
        "floor_cpu_seconds": floor,
        "cpu_ratio_above_floor": (last - floor) / (first - floor),
    }


def _measure(size: int) -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        in_new_process(write_study, folder, size)
        usage = measure_build(folder / "study.yml", folder, "--verbose")
        with duckdb.connect(folder / "warehouse.duckdb", read_only=True) as warehouse:
            counts = "select count(*), count(*) filter (merge_round > 0), max(merge_round) from fct_urban_blocks"
            blocks, merged, rounds = warehouse.sql(counts).fetchall()[0]
    return {
        "blocks": blocks,
        "merged": merged,
        "rounds": rounds,
        **usage.figures(),
        "delineation_seconds": float(re.findall(r"int_merged_blocks \(([\d.]+) s", usage.output)[0]),
    }


def write_study(folder: Path, size: int) -> None:
    """A study of synthetic blocks with wavy edges that neighbours share, in one GeoPackage."""
    import numpy as np
    import pyarrow as pa
    import pyogrio
    import shapely

    random = np.random.default_rng(0)
    steps, ends = np.arange(POINTS_PER_EDGE), np.full(POINTS_PER_EDGE, POINTS_PER_EDGE)
    ring_x = np.concatenate([steps, ends, ends - steps, 0 * steps])
    ring_y = np.roll(ring_x, POINTS_PER_EDGE)
    for start in range(0, size, BLOCKS_PER_WRITE):
        number = np.arange(start, min(start + BLOCKS_PER_WRITE, size))
        town, within = np.divmod(number, TOWN_SIDE**2)
        row, column = np.divmod(within, TOWN_SIDE)
        radius = np.hypot(row - TOWN_SIDE / 2, column - TOWN_SIDE / 2)
        x = ((town % 8 * TOWN_SIDE + column) * POINTS_PER_EDGE)[:, None] + ring_x
        y = ((town // 8 * TOWN_SIDE + row) * POINTS_PER_EDGE)[:, None] + ring_y
        points = np.stack([x + 0.2 * np.sin(y), y + 0.2 * np.sin(x)], axis=2) * BLOCK_DEGREES / POINTS_PER_EDGE
        is_dense = random.random(len(number)) < np.where(radius < SUBURB_RADIUS, 0.7, 0.15)
        homes = np.where(is_dense, random.integers(5, 40, len(number)), random.integers(0, 2, len(number)))
        table = pa.table(
            {
                "geoid": [f"90{each // 20:010}{each % 20:03}" for each in number.tolist()],
                "urban_area_id": pa.array((90_000 + town).astype(str), mask=radius >= CORE_RADIUS),
                "population": (2.5 * homes).astype(int),
                "housing_units": homes,
                "current_housing_units": homes + random.integers(0, 2, len(number)),
                "shape": shapely.to_wkb(shapely.polygons(points + np.array([-100, 30]))),
            }
        )
        options = {"geometry_name": "shape", "geometry_type": "Polygon", "crs": "EPSG:4269", "append": start > 0}
        pyogrio.write_arrow(table, folder / "blocks.gpkg", **options)
    (folder / "study.yml").write_text("name: Synthetic blocks\nsynthetic: true\ninputs: {blocks: blocks.gpkg}\n")


if __name__ == "__main__":
    print(json.dumps(run(tuple(int(size) for size in sys.argv[1:]) or SIZES), indent=2))
