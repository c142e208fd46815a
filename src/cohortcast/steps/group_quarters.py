"""Give every area its group quarters by cell, from household tables and from totals."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation

from cohortcast.methods.age_prior import place_totals
from cohortcast.methods.ipf import fit_tables
from cohortcast.methods.leslie import AGE_GROUPS
from cohortcast.methods.stand_out import Floats, Ids, household_profiles, sum_rows, take_standing_out
from cohortcast.steps.arrays import VALUES_PER_CHUNK, dense, fetch, fetch_rows, stream, within

FITTED_GROUP_QUARTERS = pa.schema(
    {
        "area_id": pa.int32(),
        "data_year": pa.int16(),
        "cell_id": pa.int16(),
        "group_quarters_population": pa.float64(),
    }
)
DIMENSIONS = ("race", "sex", "age")
PLACE_COLUMNS = ("geoid", "tract_geoid", "county_geoid")


@dataclass(frozen=True)
class Counts:
    """One year's group-quarters input, as totals per place and group of cells."""

    place_of_area: Ids
    group_of_cell: Ids
    totals: Floats


def fit_group_quarters(
    data_years: DuckDBPyRelation,
    given: DuckDBPyRelation,
    differences: DuckDBPyRelation,
    history: DuckDBPyRelation,
    areas: DuckDBPyRelation,
    cells: DuckDBPyRelation,
    timeline: DuckDBPyRelation,
) -> pa.RecordBatchReader:
    """Group quarters per area and cell, for the years that the study does not give them that way."""
    years = fetch_rows(data_years.filter("not is_by_cell").order("data_year"))
    all_areas, all_cells = areas.order("area_id").df(), cells.order("cell_id").df()
    as_published = any(row["as_published"] for row in fetch_rows(timeline))

    def batches() -> Iterator[pa.RecordBatch]:
        for year in years:
            given_in_year = given.filter(f"year = {year['data_year']}").df()
            place_column = max(PLACE_COLUMNS, key=lambda name: all_areas[name].isin(given_in_year["geoid"]).any())
            observed = history.filter(f"year = {year['population_year']}")
            differenced = differences.filter(f"data_year = {year['data_year']}")
            for chunk in _whole_states(all_areas, len(all_cells)):
                ids = range(chunk["area_id"].min(), chunk["area_id"].max() + 1)
                rows = fetch(within(observed, "area_id", ids))
                positions = (rows["area_id"] - ids.start, rows["cell_id"])
                population = dense((len(ids), len(all_cells)), positions, rows["population"])
                counts = _counts(given_in_year, place_column, chunk, all_cells)
                fitted, is_covered = _from_household_tables(differenced, chunk, population, counts)
                if counts is not None and len(all_cells) == 1:
                    fitted = _in_proportion(counts, population)
                elif counts is not None:
                    fitted += _from_totals(counts, chunk, all_cells, population, fitted, is_covered, as_published)
                area, cell = np.nonzero(fitted)
                columns = [area + ids.start, np.full(len(area), year["data_year"]), cell, fitted[area, cell]]
                yield pa.record_batch(columns, schema=FITTED_GROUP_QUARTERS)

    return stream(FITTED_GROUP_QUARTERS, batches())


def _whole_states(areas: pd.DataFrame, cell_count: int) -> Iterator[pd.DataFrame]:
    first_area_of_state = areas.groupby("state_id")["area_id"].transform("min").astype("int64")
    return (chunk for _, chunk in areas.groupby(first_area_of_state * cell_count // VALUES_PER_CHUNK))


def _counts(given: pd.DataFrame, place_column: str, areas: pd.DataFrame, cells: pd.DataFrame) -> Counts | None:
    if given.empty:
        return None
    place_of_area, places = pd.factorize(areas[place_column])
    dimensions = [name for name in DIMENSIONS if given[name].notna().any()]
    groups = cells.assign(group=cells.groupby(dimensions).ngroup() if dimensions else 0)
    if dimensions:
        given = given.merge(groups[[*dimensions, "group"]].drop_duplicates(), on=dimensions)
    given = given.assign(place=places.get_indexer(pd.Index(given["geoid"])), group=given.get("group", 0))
    given = given[given["place"] >= 0]
    positions = (given["place"].to_numpy(), given["group"].to_numpy())
    totals = dense((len(places), groups["group"].max() + 1), positions, given["population"])
    return Counts(place_of_area, groups["group"].to_numpy(), totals)


def _from_household_tables(
    differences: DuckDBPyRelation, areas: pd.DataFrame, population: Floats, counts: Counts | None
) -> tuple[Floats, np.ndarray]:
    """Spread each place's differences over its areas. Also returns which areas the tables cover."""
    fitted = np.zeros_like(population)
    is_covered = np.zeros(len(areas), dtype=bool)
    area_totals = np.full(len(areas), np.nan)
    if counts is not None and len(counts.totals) == len(areas):
        area_totals = counts.totals.sum(axis=1)
    for level in ("tract_id", "area_id") if areas["geo_level"].iloc[0] == "block_group" else ("area_id",):
        place_ids = areas[level].to_numpy(dtype=np.int64)
        rows = fetch(within(differences, "place_id", range(place_ids.min(), place_ids.max() + 1)))
        places, table_of_cell = np.unique(rows["place_id"], return_inverse=True)
        members = np.isin(place_ids, places)
        if not members.any():
            continue
        shape = (len(places), population.shape[1])
        cell_totals = dense(shape, (table_of_cell, rows["cell_id"]), rows["group_quarters_population"])
        tables = np.searchsorted(places, place_ids[members])
        # Every cell starts at its place's own rate, which is the answer when there is no second margin.
        place_population = sum_rows(population[members], tables, len(places))
        rates = np.divide(cell_totals, place_population, out=np.zeros(shape), where=place_population > 0)
        seed = population[members] * rates[tables]
        fitted[members] = fit_tables(seed, population[members], tables, area_totals[members], cell_totals).values
        is_covered |= members
    return fitted, is_covered


def _in_proportion(counts: Counts, population: Floats) -> Floats:
    """Without ages no area stands out, so all the areas of a place have its share in group quarters."""
    people = sum_rows(population, counts.place_of_area, len(counts.totals))
    shares = np.divide(counts.totals, people, out=np.zeros_like(people), where=people > 0)
    return population * shares.clip(max=1)[counts.place_of_area]


def _from_totals(
    counts: Counts,
    areas: pd.DataFrame,
    cells: pd.DataFrame,
    population: Floats,
    placed: Floats,
    is_covered: np.ndarray,
    as_published: bool,
) -> Floats:
    """Fit what remains of each total into the areas that no household table covers."""
    places, groups = counts.totals.shape
    by_race = population.reshape(len(areas), cells["race_id"].max() + 1, -1)
    first_area = np.unique(counts.place_of_area, return_index=True)[1]
    profiles = household_profiles(
        sum_rows(by_race, counts.place_of_area, places),
        counts.totals.sum(axis=1),
        pd.factorize(areas["county_id"])[0][first_area],
        pd.factorize(areas["state_id"])[0][first_area],
    )
    total_of_cell = (counts.place_of_area[:, None] * groups + counts.group_of_cell).ravel()
    remaining = counts.totals.ravel() - np.bincount(total_of_cell, placed.ravel(), counts.totals.size)
    available = np.where(is_covered[:, None], 0, population).ravel()
    if as_published:
        expected = profiles[counts.place_of_area] * by_race.sum(axis=2, keepdims=True)
        return take_standing_out(available, expected.ravel(), total_of_cell, remaining).reshape(population.shape)
    people, shares = (values.reshape(-1, 2, AGE_GROUPS) for values in (available, profiles[counts.place_of_area]))
    return place_totals(people, shares, total_of_cell, remaining).reshape(population.shape)
