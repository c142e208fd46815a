"""Project every run: each is a method and a launch year."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import islice, repeat

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyRelation

from cohortcast.methods.leslie import GROUP_YEARS, Floats, Rates, project
from cohortcast.steps.arrays import Columns, dense, fetch, fetch_rows, grid_batch, stream, within
from cohortcast.steps.ensemble import Ensemble
from cohortcast.steps.launch import Launch, LaunchTables

PROJECTED_CELLS = pa.schema(
    {
        "run_id": pa.int16(),
        "area_id": pa.int32(),
        # Repeated here so that a filter on a place reaches the scan, whatever order DuckDB gives the joins.
        "geoid": pa.dictionary(pa.int32(), pa.string()),
        "county_id": pa.int32(),
        "is_published": pa.bool_(),
        "year": pa.int16(),
        "cell_id": pa.int16(),
        "household_population": pa.float64(),
        "group_quarters_population": pa.float64(),
    }
)


def project_runs(
    runs: DuckDBPyRelation, tables: LaunchTables, blend_choices: DuckDBPyRelation, ensemble_inputs: DuckDBPyRelation
) -> pa.RecordBatchReader:
    """Every cell of each run's years. Rows come by run and area, so a filter on either skips most."""
    planned = fetch_rows(runs.order("run_id"))
    areas = fetch(tables.areas.select("area_id, geoid, county_id, is_published").order("area_id"))

    def projector(method: str, launch_year: int) -> Callable[[Launch], Iterable[Floats]]:
        if method == "no_change":
            return lambda launch: repeat(launch.households)
        if method == "ensemble":
            ensemble = Ensemble(ensemble_inputs, tables, launch_year)
            return lambda launch: ensemble.project(launch.areas)
        return lambda launch: project(launch.households, _rates_of(method, launch, blend_choices))

    def batches() -> Iterator[pa.RecordBatch]:
        for run in planned:
            years = np.arange(run["first_year"], run["last_year"] + 1, GROUP_YEARS)
            skipped = (run["first_year"] - run["launch_year"]) // GROUP_YEARS
            path_of = projector(run["method"], run["launch_year"])
            for launch in tables.chunks(run["launch_year"]):
                households = np.stack(list(islice(path_of(launch), skipped, skipped + len(years))), axis=1)
                yield _rows(run["run_id"], launch, areas, years, households.reshape(len(launch.areas), len(years), -1))

    return stream(PROJECTED_CELLS, batches())


def _rows(run_id: int, launch: Launch, areas: Columns, years: np.ndarray, households: Floats) -> pa.RecordBatch:
    ids = np.asarray(launch.areas)
    positions = np.arange(len(ids), dtype=np.int32).repeat(households[0].size)
    return grid_batch(
        PROJECTED_CELLS,
        {"area_id": ids, "year": years, "cell_id": np.arange(households.shape[2])},
        {
            "run_id": run_id,
            "geoid": pa.DictionaryArray.from_arrays(positions, pa.array(areas["geoid"][ids], pa.string())),
            "county_id": areas["county_id"][ids, None, None],
            "is_published": areas["is_published"][ids, None, None],
            "household_population": households,
            "group_quarters_population": launch.group_quarters.reshape(len(ids), 1, -1),
        },
    )


def _rates_of(method: str, launch: Launch, blend_choices: DuckDBPyRelation) -> Rates:
    if method == "ccr":
        return replace(launch.rates, old_age_ratios=None).by_ratios(True)
    if method == "ccd":
        return launch.rates.by_ratios(False)
    rows = fetch(within(blend_choices.filter(f"launch_year = {launch.year}"), "area_id", launch.areas))
    positions = (rows["area_id"] - launch.areas.start, rows["race_id"])
    return launch.rates.by_ratios(dense(launch.households.shape[:2], positions, rows["uses_ratios"]) > 0)
