"""A planner's day on a state: the first build, the same again, and new controls, beside an empty dbt run."""

import os
import statistics
from pathlib import Path
from typing import Any
from unittest.mock import patch

from benchmarks.floor import empty_dbt_run, write_stored_rows
from benchmarks.measure import in_new_process, measure_build


def one_round(study: Path | None, folder: Path) -> dict[str, float]:
    """Seconds for each kind of build. The first finds no parse in the cache, as on a new machine."""
    folder.mkdir()
    with patch.dict(os.environ, COHORTCAST_CACHE_DIR=str(folder / "cache")):
        first = measure_build(study, folder / "first")
        figures = {"first_build": first.seconds, "into_another_folder": measure_build(study, folder / "out").seconds}
        if study:
            figures["unchanged"] = measure_build(study, folder / "out").seconds
        if study and (controls := in_new_process(_raised_controls, folder)):
            figures["new_controls"] = measure_build(
                study, folder / "out", "--set", f"inputs.controls={controls}"
            ).seconds
    warehouse = folder / "first" / "warehouse.duckdb"
    figures["empty_dbt_run"] = empty_dbt_run(folder / "empty")
    figures["floor"] = figures["empty_dbt_run"] + in_new_process(write_stored_rows, warehouse, folder / "floor.duckdb")
    return figures | {"lines": len(first.output.splitlines()), "peak_gib": first.peak_gib}


def summary(rounds: list[dict[str, float]]) -> dict[str, Any]:
    """The medians, and their ratios."""
    medians = {name: statistics.median(each[name] for each in rounds) for name in rounds[0]}
    against = dict.fromkeys(["first_build", "into_another_folder"], "floor")
    against |= dict.fromkeys(["unchanged", "new_controls"], "empty_dbt_run")
    return medians | {
        f"{name}_to_{base}": medians[name] / medians[base] for name, base in against.items() if name in medians
    }


def _raised_controls(folder: Path) -> Path | None:
    import duckdb

    with duckdb.connect(folder / "out" / ".cohortcast" / "work.duckdb", read_only=True) as work:
        controls = work.sql("select * replace (population * 1.01 as population) from inputs.controls").df()
    if controls.empty:
        return None
    controls.dropna(axis="columns", how="all").to_csv(folder / "controls.csv", index=False)
    return folder / "controls.csv"
