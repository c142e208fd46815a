"""Whole builds into empty folders: the sample, a state beside its floor, and multiples of that state."""

import os
import statistics
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from benchmarks.floor import empty_dbt_run, write_stored_rows
from benchmarks.measure import Usage, in_new_process, measure_build

REPEATS = 3
PYRAMID = """
select sex, age, sum(population) from fct_population inner join dim_areas using (geoid)
where scenario = 'SSP2' and year = 2050 and county_geoid = ? group by all
"""


def run(folder: Path, sizes: Sequence[int], studies: Sequence[Path]) -> dict[str, Any]:
    """Build generated studies at 1 and at `sizes` times Louisiana, and `studies`, which are of a state's size."""
    small: dict[str, Path | None] = {"sample": None, "1x": in_new_process(_generate, folder, 1)}
    small |= {study.stem: study for study in studies}
    # Rounds take the studies in turn, so that a slow spell of the machine falls on all alike.
    rounds = [
        {name: measure_build(study, folder / f"{name}-{repeat}") for name, study in small.items()}
        for repeat in range(REPEATS)
    ]
    dbt_seconds = statistics.median(empty_dbt_run(folder / f"empty-{repeat}") for repeat in range(REPEATS))
    results: dict[str, Any] = {name: _median([usages[name] for usages in rounds]).figures() for name in small}
    for name, result in results.items():
        writing = in_new_process(write_stored_rows, folder / f"{name}-0/warehouse.duckdb", folder / f"{name}.duckdb")
        result["floor_seconds"] = dbt_seconds + writing
        result["ratio_to_floor"] = result["seconds"] / result["floor_seconds"]
        result["ratio_to_sample"] = result["seconds"] / results["sample"]["seconds"]

    for size in sizes:
        name = f"{size}x"
        results[name] = measure_build(in_new_process(_generate, folder, size), folder / f"{name}-0").figures()
        results[name]["ratio_to_1x"] = results[name]["seconds"] / results["1x"]["seconds"]
    for name, result in results.items():
        result["warehouse_mb"] = (folder / f"{name}-0/warehouse.duckdb").stat().st_size / 1e6
    warehouses = {f"{size}x": folder / f"{size}x-0/warehouse.duckdb" for size in (1, *sizes)}
    # The system is still writing out the last build's gigabytes, which would slow the queries.
    os.sync()
    timings = [{name: in_new_process(_time_pyramid, path) for name, path in warehouses.items()} for _ in range(REPEATS)]
    for name in warehouses:
        results[name]["pyramid_ms"] = statistics.median(timing[name] for timing in timings)
        results[name]["pyramid_ratio_to_1x"] = results[name]["pyramid_ms"] / results["1x"]["pyramid_ms"]
    return {"empty_dbt_run_seconds": dbt_seconds, **results}


def _median(usages: list[Usage]) -> Usage:
    return sorted(usages, key=lambda usage: usage.seconds)[len(usages) // 2]


def _generate(folder: Path, size: int) -> Path:
    from benchmarks.generate import write_study

    return write_study(folder / f"study-{size}x", size)


def _time_pyramid(warehouse: Path) -> float:
    """Median milliseconds for one county's pyramid, over counties from all parts of the file."""
    import duckdb

    times = []
    with duckdb.connect(warehouse, read_only=True) as connection:
        counties = connection.execute("select distinct county_geoid from dim_areas order by 1").fetchall()
        for county in counties[:: max(len(counties) // 30, 1)]:
            start = time.perf_counter()
            rows = connection.execute(PYRAMID, county).fetchall()
            times.append(1000 * (time.perf_counter() - start))
            assert len(rows) == 36
    return statistics.median(times)
