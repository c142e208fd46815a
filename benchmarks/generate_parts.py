"""One state's synthetic survey, hazard and migration flows, at the size of the real ones."""

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from cohortcast.sample.geography import Kind
from cohortcast.sample.simulation import AGES

# A year of PUMS has one person in a hundred, and a PUMA has about 130,000 people.
WEIGHT, AREAS_PER_PUMA, PEOPLE_PER_HOME = 100, 93, 2.5
B17001_FIRST_AGES = (0, 5, 6, 12, 15, 16, 18, 25, 35, 45, 55, 65, 75)
SHARES_DISPLACED = {2030: 0.05, 2070: 0.4}
DESTINATIONS = 30


def other_inputs(
    geoids: list[str], kinds: list[Kind], households: NDArray[np.int64], random: np.random.Generator
) -> dict[str, pa.Table]:
    """`households` is shaped (area, sex, race, age), and the geoids are in order."""
    tracts, first_areas = np.unique([geoid[:11] for geoid in geoids], return_index=True)
    by_tract, puma_of_tract = np.add.reduceat(households, first_areas), 100 + first_areas // AREAS_PER_PUMA
    state, counties = geoids[0][:2], sorted({geoid[:5] for geoid in geoids})
    coast = [geoid for geoid, kind in zip(geoids, kinds, strict=True) if kind == Kind.COAST]
    return {
        **_pums(state, by_tract, puma_of_tract, random),
        "tract_puma": pa.table({"geoid": tracts, "puma": [f"{state}{puma:05}" for puma in puma_of_tract]}),
        "poverty": _b17001(tracts, by_tract, random),
        "hazard": pa.Table.from_pylist(
            [
                {"hazard": "flood", "geoid": geoid, "year": year, "share": share}
                for geoid in coast
                for year, share in SHARES_DISPLACED.items()
            ]
        ),
        "migration_flows": pa.Table.from_pylist(
            [
                {"origin": origin, "destination": destination, "year": 2010, "persons": int(random.integers(20, 500))}
                for origin in counties
                for destination in random.permutation(counties)[:DESTINATIONS].tolist()
                if destination != origin
            ]
        ),
    }


def _pums(
    state: str, people: NDArray[np.int64], puma_of_tract: NDArray[np.int64], random: np.random.Generator
) -> dict[str, pa.Table]:
    drawn = np.repeat(np.arange(people.size), random.binomial(people, 1 / WEIGHT).ravel())
    tract, is_male, is_white, age_group = np.unravel_index(drawn, people.shape)
    ages = np.array(AGES)[age_group] + random.integers(0, 5, len(drawn))
    heads = np.flatnonzero((ages >= 18) & (random.random(len(ages)) < 1.3 / PEOPLE_PER_HOME))
    # The others join the home of a householder who was drawn near them.
    home = np.searchsorted(heads, np.arange(len(ages))).clip(max=len(heads) - 1)
    order = np.lexsort((~np.isin(np.arange(len(ages)), heads), home))
    incomes = 55_000 * (0.8 + 0.3 * is_white[heads]) * random.lognormal(0, 0.8, len(heads))
    serials = np.array([f"2022HU{state}{number:05}" for number in range(len(heads))])
    persons = {
        "SERIALNO": serials[home],
        "PWGTP": np.full(len(ages), WEIGHT),
        "AGEP": ages,
        "SEX": 2 - is_male,
        "RAC1P": 2 - is_white,
        "HISP": np.ones(len(ages), int),
        "POVPIP": np.minimum(incomes / 220, 501).astype(int)[home],
    }
    persons = {name: column[order] for name, column in persons.items()}
    persons["SPORDER"] = np.minimum(1 + np.arange(len(ages)) - np.searchsorted(home[order], home[order]), 99)
    homes = {
        "SERIALNO": serials,
        "PUMA": [f"{puma:05}" for puma in puma_of_tract[tract[heads]]],
        "ADJINC": np.full(len(heads), 1_020_000),
        "WGTP": np.full(len(heads), WEIGHT),
        "HINCP": incomes.round(-1),
    }
    return {
        "pums_persons": pa.table({**persons, "STATE": [state] * len(ages)}),
        "pums_households": pa.table({**homes, "STATE": [state] * len(heads)}),
    }


def _b17001(tracts: NDArray[np.str_], people: NDArray[np.int64], random: np.random.Generator) -> pa.Table:
    single_years = np.repeat(people[:, ::-1].sum(axis=2), 5, axis=-1) / 5
    universe = np.add.reduceat(single_years, B17001_FIRST_AGES, axis=-1).round().astype(np.int64)
    poor = random.binomial(universe, random.beta(2, 11, len(tracts))[:, None, None])
    columns = [universe.sum(axis=(1, 2))]
    for counts in (poor, universe - poor):
        columns.append(counts.sum(axis=(1, 2)))
        for of_sex in counts.transpose(1, 2, 0):
            columns += [of_sex.sum(axis=0), *of_sex]
    cells = {f"B17001_{cell:03}E": column for cell, column in enumerate(columns, 1)}
    return pa.table({"GEO_ID": [f"1400000US{tract}" for tract in tracts], **cells})
