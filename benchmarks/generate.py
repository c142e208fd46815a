"""Write a synthetic study shaped like Louisiana's block groups, at any multiple of their number.

Sixty times Louisiana is about the United States. The state codes are real; every count is simulated.
"""

import argparse
import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import yaml
from numpy.typing import NDArray

from benchmarks.generate_parts import other_inputs
from cohortcast.sample.geography import Kind
from cohortcast.sample.simulation import AGES, RACES, SEXES, simulate_group_quarters, simulate_households

LOUISIANA_BLOCK_GROUPS = 3741
BLOCK_GROUPS_PER_COUNTY, BLOCK_GROUPS_PER_TRACT = 56, 3
STATES = [code for code in range(1, 57) if code not in (3, 7, 14, 43, 52)]
# Clear of most codes that real counties have given up, and of the 900s, which mark pseudo-counties.
COUNTIES = range(301, 900, 2)
CENSUS_YEARS = (1990, 2000, 2010)
CONTROL_YEARS = range(2020, 2101, 5)
ANNUAL_GROWTH = {"SSP1": 0.005, "SSP2": 0.004, "SSP3": -0.001, "SSP4": 0.002, "SSP5": 0.009}
KIND_SHARES = {
    Kind.RURAL: 0.28,
    Kind.TOWN: 0.32,
    Kind.CITY: 0.19,
    Kind.BOOM_SUBURB: 0.08,
    Kind.COAST: 0.07,
    Kind.NURSING_HOME: 0.04,
    Kind.PRISON: 0.008,
    Kind.DORMITORY: 0.005,
    Kind.WATER: 0.007,
}


def write_study(folder: Path, times_louisiana: float, every_part: bool = False) -> Path:
    """Write one Parquet file per input and state into `folder`, and return the study file.

    `every_part` adds the ensemble, income, poverty, a hazard and a backtest.
    """
    n_areas = round(LOUISIANA_BLOCK_GROUPS * times_louisiana)
    most = len(STATES) * len(COUNTIES) * BLOCK_GROUPS_PER_COUNTY
    if not 1 <= n_areas <= most:
        raise ValueError(f"{times_louisiana} times Louisiana is {n_areas} block groups; give 1 to {most}")
    states = STATES[: math.ceil(times_louisiana)]
    folder.mkdir(parents=True, exist_ok=True)
    inputs: dict[str, list[str]] = {}
    for state, areas in zip(states, np.array_split(np.arange(n_areas), len(states)), strict=True):
        for name, table in _state_tables(state, len(areas), every_part).items():
            path = folder / f"synthetic_{name}_{state:02}.parquet"
            pq.write_table(table, path, store_schema=False)
            inputs.setdefault(name, []).append(path.name)
    study = {
        "name": f"{times_louisiana:g} times Louisiana (synthetic data)",
        "synthetic": True,
        "horizon_year": 2070,
        "inputs": inputs,
    }
    if every_part:
        study |= {"method": "ensemble", "backtest": {"launch_years": [CENSUS_YEARS[-2]]}}
        study |= {"migration": {"avoid_hazard": True}}
    path = folder / "study.yml"
    path.write_text(yaml.safe_dump(study, sort_keys=False), encoding="utf-8")
    return path


def _state_tables(state: int, n_areas: int, every_part: bool) -> dict[str, pa.Table]:
    random = np.random.default_rng(state)
    geoids = [_geoid(state, area) for area in range(n_areas)]
    kinds = [Kind(kind) for kind in random.choice(list(KIND_SHARES), n_areas, p=list(KIND_SHARES.values()))]
    group_quarters = simulate_group_quarters(kinds, len(CENSUS_YEARS), random)
    population = simulate_households(kinds, len(CENSUS_YEARS), random) + group_quarters

    tracts, tract_group_quarters = _launch_totals([geoid[:11] for geoid in geoids], group_quarters)
    counties, county_totals = _launch_totals([geoid[:5] for geoid in geoids], population)
    growth = np.add.outer(list(ANNUAL_GROWTH.values()), random.normal(0, 0.004, len(counties)))
    controls = county_totals[:, None] * np.exp(growth[..., None] * (np.array(CONTROL_YEARS) - CENSUS_YEARS[-1]))
    cells = {"geoid": geoids, "year": CENSUS_YEARS, "sex": SEXES, "race": RACES, "age": AGES}
    others = other_inputs(geoids, kinds, (population - group_quarters)[:, -1], random) if every_part else {}
    return others | {
        "population": _tidy(cells, population),
        "group_quarters": _tidy({"geoid": tracts, "year": CENSUS_YEARS[-1:]}, tract_group_quarters),
        "controls": _tidy({"scenario": ANNUAL_GROWTH, "geoid": counties, "year": CONTROL_YEARS}, controls),
    }


def _geoid(state: int, area: int) -> str:
    county, within_county = divmod(area, BLOCK_GROUPS_PER_COUNTY)
    tract, block_group = divmod(within_county, BLOCK_GROUPS_PER_TRACT)
    return f"{state:02}{COUNTIES[county]}{tract + 1:04}00{block_group + 1}"


def _launch_totals(parents: list[str], counts: NDArray[np.int64]) -> tuple[list[str], NDArray[Any]]:
    geoids, parent_of_area = np.unique(parents, return_inverse=True)
    return geoids.tolist(), np.bincount(parent_of_area, weights=counts[:, -1].sum(axis=(1, 2, 3)))


def _tidy(axes: Mapping[str, Any], population: NDArray[Any]) -> pa.Table:
    positions = np.indices([len(labels) for labels in axes.values()], dtype=np.int32)
    columns = {
        name: pa.array(list(labels)).take(position.ravel())
        for (name, labels), position in zip(axes.items(), positions, strict=True)
    }
    return pa.table({**columns, "population": population.ravel().astype(np.float64)})


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("times_louisiana", type=float)
    parser.add_argument("--every-part", action="store_true")
    print(write_study(**vars(parser.parse_args())))
