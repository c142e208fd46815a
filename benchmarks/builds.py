"""Whole builds: the sample and a state beside their floors, and multiples of that state with every part."""

import os
import shutil
import statistics
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from benchmarks import rebuilds
from benchmarks.measure import in_new_process, measure_build

REPEATS = 3
PUBLISHED = ("warehouse.duckdb", "report.html")
PYRAMID = """
select sex, age, sum(population) from fct_population inner join dim_areas using (geoid)
where scenario = 'SSP2' and year = 2050 and county_geoid = ? group by all
"""


def run(folder: Path, sizes: Sequence[int], studies: Sequence[Path]) -> dict[str, Any]:
    """Build a generated state and `studies`, which are of a state's size, and then `sizes` times that state."""
    small: dict[str, Path | None] = {"sample": None, "synthetic_state": in_new_process(_generate, folder, 1, False)}
    small |= {study.stem: study for study in studies}
    # Rounds take the studies in turn, so that a slow spell of the machine falls on all alike.
    rounds = [
        {name: rebuilds.one_round(study, folder / f"{name}-{repeat}") for name, study in small.items()}
        for repeat in range(REPEATS)
    ]
    results = {name: rebuilds.summary([each[name] for each in rounds]) for name in small}
    return results | {"every_part": _multiples(folder, sizes)}


def _multiples(folder: Path, sizes: Sequence[int]) -> dict[str, Any]:
    results: dict[str, Any] = {}
    studies: dict[float, Path] = {}
    for size in sizes:
        out = folder / f"{size}x"
        studies[size] = in_new_process(_generate, folder, size, True)
        result = results[f"{size}x"] = measure_build(studies[size], out).figures()
        result |= {f"{name.split('.')[0]}_mb": (out / name).stat().st_size / 1e6 for name in PUBLISHED}
        shutil.rmtree(out / ".cohortcast")
        # The system is still writing out the build's gigabytes, which would slow the queries.
        os.sync()
        result["pyramid_ms"] = in_new_process(_time_pyramid, out / "warehouse.duckdb")
        result["report_opens_in_seconds"] = in_new_process(_time_report, out / "report.html")
        if tenth := studies.get(size / 10):
            # The machine's speed drifts during a long build, so the short one is timed on both sides of it.
            before, after = results[f"{size // 10}x"]["seconds"], measure_build(tenth, out / "tenth").seconds
            result |= {"tenth_afterwards": after, "ratio_to_a_tenth": result["seconds"] / ((before + after) / 2)}
    return results


def _generate(folder: Path, size: int, every_part: bool) -> Path:
    from benchmarks.generate import write_study

    return write_study(folder / f"study-{size}x-{every_part}", size, every_part)


def _time_report(report: Path) -> float | None:
    """Seconds until Chromium has drawn every chart. None where it is not installed."""
    from playwright.sync_api import sync_playwright

    if not (chromium := shutil.which("chromium")):
        return None
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium, args=["--disable-background-networking"]).new_page()
        start = time.perf_counter()
        page.goto(report.as_uri())
        page.wait_for_selector("body[data-ready]", timeout=120_000)
        return time.perf_counter() - start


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
