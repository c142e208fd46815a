"""The real backtests behind docs/method/accuracy.md and the interval seed, built with `cohortcast build`."""

import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import duckdb
import yaml

LOUISIANA, LOUISIANA_GROUP_QUARTERS = "tidy/louisiana_population.csv.gz", "tidy/louisiana_group_quarters.csv"
LOUISIANA_2020 = "tidy/louisiana_observed_2020.csv"
COUNTIES, COUNTIES_2020 = "tidy/us_county_population.parquet", "reference/county_census_2020.csv"
# The years of history that each county study keeps, and its launch years.
COUNTY_STUDIES = {
    "counties_annual": (range(1982, 2016), range(1990, 2016, 5)),
    "counties_five_yearly": (range(1985, 2016, 5), range(1990, 2016, 5)),
    "counties_decennial": (range(1990, 2011, 10), (2000, 2010)),
}


def build_all(data: Path, out: Path) -> dict[str, Path]:
    """Build every study under `out`, and return each one's output folder. A rebuild reuses what it can."""
    out.mkdir(parents=True, exist_ok=True)
    folders = {}
    for name, launch_years, inputs in _studies(data.resolve(), out.resolve()):
        study: dict[str, Any] = {
            "horizon_year": 2020,
            "backtest": {"launch_years": list(launch_years)},
            "inputs": {key: str(path) for key, path in inputs.items()},
        }
        (out / f"{name}.yml").write_text(yaml.safe_dump(study), encoding="utf-8")
        folders[name] = out / name
        command = [sys.executable, "-m", "cohortcast", "build", str(out / f"{name}.yml"), "--out", str(out / name)]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return folders


def _studies(data: Path, out: Path) -> Iterator[tuple[str, Any, dict[str, Path]]]:
    louisiana = {"group_quarters": data / LOUISIANA_GROUP_QUARTERS, "observed_totals": data / LOUISIANA_2020}
    yield "louisiana_block_groups", (2000, 2010), {"population": data / LOUISIANA, **louisiana}

    tracts = out / "louisiana_tracts.parquet"
    cells = duckdb.read_csv(str(data / LOUISIANA), dtype={"geoid": "varchar"})
    by_tract = cells.select("* replace (left(geoid, 11) as geoid)")
    by_tract.aggregate("geoid, year, sex, race, age, sum(population) as population").write_parquet(str(tracts))
    yield "louisiana_tracts", (2000, 2010), {"population": tracts, **louisiana}

    for name, (years, launch_years) in COUNTY_STUDIES.items():
        thinned = out / f"{name}.parquet"
        duckdb.read_parquet(str(data / COUNTIES)).filter(f"year in {list(years)}").write_parquet(str(thinned))
        yield name, launch_years, {"population": thinned, "observed_totals": data / COUNTIES_2020}
