"""The real studies behind the figures in docs/method/ and the interval seed, built with `cohortcast build`."""

import argparse
import subprocess
import sys
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import Any

import duckdb
import yaml

from cohortcast.warehouse import quoted_text

LOUISIANA, LOUISIANA_GROUP_QUARTERS = "tidy/louisiana_population.csv.gz", "tidy/louisiana_group_quarters.csv"
LOUISIANA_2020 = "tidy/louisiana_observed_2020.csv"
COUNTIES, COUNTIES_2020 = "tidy/us_county_population.parquet", "reference/county_census_2020.csv"
LONG_COUNTY_TOTALS = "tidy/us_county_totals.csv.gz"
LOUISIANA_BOUNDARIES = "published/boundaries/cb_2013_22_bg_500k.shp"
TRACTS, TRACT_AREAS = "tidy/us_tract_totals.parquet", "tidy/us_tract_areas.parquet"
BLOCK_GROUPS = "tidy/us_block_group_totals.parquet"
# These counties hold a fifth of Louisiana's block groups, far more than disasters strike in a usual decade.
FLOODED_IN_2005 = ["22023", "22071", "22075", "22087", "28045", "28047"]
LOUISIANA_SURVEY = {
    "pums_persons": "published/pums/p_*.parquet",
    "pums_households": "published/pums/h_*.parquet",
    "tract_puma": "tidy/louisiana_tract_puma2020.csv",
}
# The years of history that each county study keeps, and its launch years.
COUNTY_STUDIES = {
    "counties_annual": (range(1982, 2016), range(1990, 2016, 5)),
    "counties_five_yearly": (range(1985, 2016, 5), range(1990, 2016, 5)),
    "counties_decennial": (range(1990, 2011, 10), (2000, 2010)),
}


def folder_arguments(description: str | None, *, builds: bool = True) -> argparse.ArgumentParser:
    """The command line of a script that reads DATA, and builds the studies into OUT."""
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", type=Path, metavar="DATA", help="the folder of the files in accuracy_studies.py")
    if builds:
        parser.add_argument("out", type=Path, metavar="OUT", help="where the studies are built")
    return parser


def write_studies(data: Path, out: Path) -> dict[str, Path]:
    """Write every study file into `out`, with the inputs that are derived from `data`."""
    out.mkdir(parents=True, exist_ok=True)
    files = {}
    for name, launch_years, inputs in _studies(data.resolve(), out.resolve()):
        study: dict[str, Any] = {
            # Income is compared with CPRA's up to 2070. Backtests need no horizon.
            "horizon_year": 2070 if "pums_persons" in inputs else 2020,
            "backtest": {"launch_years": list(launch_years)},
            "inputs": {key: str(path) for key, path in inputs.items()},
        }
        if inputs["population"].name.endswith("_totals.parquet"):
            study |= {"method": "ensemble", "launch_year": 2010}
        files[name] = out / f"{name}.yml"
        files[name].write_text(yaml.safe_dump(study), encoding="utf-8")
    return files


def build_all(data: Path, out: Path, names: Collection[str] = ()) -> dict[str, Path]:
    """Build the studies, or all of them, under `out`, and return their folders. A rebuild reuses what it can."""
    return {name: build(study) for name, study in write_studies(data, out).items() if not names or name in names}


def build(study: Path) -> Path:
    """Build a study file into the folder of its name, and return that."""
    command = [sys.executable, "-m", "cohortcast", "build", str(study), "--out", str(study.with_suffix(""))]
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return study.with_suffix("")


def open_build(folder: Path) -> duckdb.DuckDBPyConnection:
    """A built study's warehouse, with its intermediate tables attached as `work`."""
    connection = duckdb.connect(folder / "warehouse.duckdb", read_only=True)
    connection.execute(f"attach {quoted_text(folder / '.cohortcast' / 'work.duckdb')} as work (read_only)")
    return connection


def _studies(data: Path, out: Path) -> Iterator[tuple[str, Any, dict[str, Path]]]:
    louisiana = {"group_quarters": data / LOUISIANA_GROUP_QUARTERS, "observed_totals": data / LOUISIANA_2020}
    located = {"boundaries": data / LOUISIANA_BOUNDARIES}
    survey = {name: data / pattern for name, pattern in LOUISIANA_SURVEY.items()}
    yield "louisiana_block_groups", (2000, 2010), {"population": data / LOUISIANA, **louisiana, **survey, **located}
    yield "us_tracts", (2010,), {"population": data / TRACTS, "areas": data / TRACT_AREAS}
    yield "us_block_groups", (2010,), {"population": data / BLOCK_GROUPS}

    tracts = out / "louisiana_tracts.parquet"
    cells = duckdb.read_csv(str(data / LOUISIANA), dtype={"geoid": "varchar"})
    by_tract = cells.select("* replace (left(geoid, 11) as geoid)")
    by_tract.aggregate("geoid, year, sex, race, age, sum(population) as population").write_parquet(str(tracts))
    yield "louisiana_tracts", (2000, 2010), {"population": tracts, **louisiana}

    for name, (years, launch_years) in COUNTY_STUDIES.items():
        thinned = out / f"{name}.parquet"
        duckdb.read_parquet(str(data / COUNTIES)).filter(f"year in {list(years)}").write_parquet(str(thinned))
        yield name, launch_years, {"population": thinned, "observed_totals": data / COUNTIES_2020}
