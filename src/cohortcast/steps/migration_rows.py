"""Lay out the projection as a ledger: a row per place and year, with cells as lists where they differ."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa

from cohortcast.methods.migration import Balance, Step

CELLS = pa.list_(pa.float64())
LEDGER = pa.schema(
    {
        "hazard": pa.string(),
        "scenario": pa.string(),
        "year": pa.int16(),
        "holder": pa.string(),
        "geoid": pa.string(),
        "county_geoid": pa.string(),
        "area_id": pa.int32(),
        "is_published": pa.bool_(),
        **dict.fromkeys(Balance._fields, pa.float64()),
        "newcomer_share": pa.float64(),
        "retained_cells": CELLS,
        "leaver_cells": CELLS,
        "newcomer_cells": CELLS,
        "on_borrowed_rates": pa.float64(),
        "on_capped_rates": pa.float64(),
        "destination_geoids": pa.list_(pa.string()),
        "destination_shares": pa.list_(pa.float64()),
    }
)


@dataclass(frozen=True)
class Places:
    """The geoids of the areas and of the destinations, which begin with the study's counties."""

    areas: list[str]
    destinations: list[str]
    county_ids: np.ndarray
    county_of_area: np.ndarray
    exposed: np.ndarray
    is_published: np.ndarray

    @cached_property
    def area_geoids(self) -> pa.Array:
        return pa.array(self.areas)


def ledger_rows(
    hazard: str, scenario: str, years: np.ndarray, steps: list[Step], places: Places
) -> Iterator[pa.RecordBatch]:
    """The rows of every area and study county, and of the outside counties that anyone reaches."""
    is_outside = np.arange(len(places.destinations)) >= len(places.county_ids)
    is_reached = sum(step.pools.arrivals for step in steps) > 0
    is_listed = ~is_outside | is_reached
    # To the reader, a county with no published area is outside the study.
    is_shown = is_reached & ~np.isin(np.arange(len(is_outside)), places.county_of_area[places.is_published])
    for year, step in zip(years.tolist(), steps, strict=True):
        keys = {"hazard": hazard, "scenario": scenario, "year": year}
        yield _batch(keys | {"holder": "area"}, _area_columns(step, places))
    for year, step in zip(years.tolist(), steps, strict=True):
        keys = {"hazard": hazard, "scenario": scenario, "year": year}
        yield _batch(keys, _county_columns(step, places, is_outside, is_shown)).filter(pa.array(is_listed))


def _area_columns(step: Step, places: Places) -> dict[str, Any]:
    count, exposed = len(places.areas), places.exposed
    is_changed, has_leavers = (step.retained != 1).any(axis=(1, 2, 3)), step.leaver_cells.any(axis=(1, 2, 3))
    return {
        "geoid": places.area_geoids,
        "county_geoid": pa.array(places.destinations).take(places.county_of_area),
        "area_id": np.arange(count),
        "is_published": places.is_published,
        **step.areas._asdict(),
        "newcomer_share": step.newcomer_shares,
        "retained_cells": _cell_lists(count, exposed[is_changed], step.retained[is_changed]),
        "leaver_cells": _cell_lists(count, exposed[has_leavers], step.leaver_cells[has_leavers]),
    }


def _county_columns(step: Step, places: Places, is_outside: np.ndarray, is_shown: np.ndarray) -> dict[str, Any]:
    count = len(places.destinations)
    has_cells = is_shown | (step.pools.households > 0)
    origins = np.unique(places.county_of_area[step.areas.leavers > 0])
    shares = step.destination_shares[origins].sorted_indices()
    lengths = np.diff(shares.indptr)
    geoids = pa.array(places.destinations)
    return {
        "holder": np.where(is_outside, "outside", "county"),
        "geoid": geoids,
        "county_geoid": geoids,
        "is_published": is_shown,
        **step.pools._asdict(),
        "newcomer_cells": _cell_lists(count, np.flatnonzero(has_cells), step.newcomers[has_cells]),
        "on_borrowed_rates": step.on_borrowed_rates,
        "on_capped_rates": step.on_capped_rates,
        "destination_geoids": _lists(count, origins, lengths, geoids.take(shares.indices)),
        "destination_shares": _lists(count, origins, lengths, pa.array(shares.data)),
    }


def _cell_lists(count: int, rows: np.ndarray, cells: np.ndarray) -> pa.Array:
    return _lists(count, rows, np.prod(cells.shape[1:]), pa.array(cells.ravel()))


def _lists(count: int, rows: np.ndarray, lengths: Any, values: pa.Array) -> pa.Array:
    """`count` lists, null except at the ascending `rows`, which share out `values`."""
    sizes = np.zeros(count, np.int32)
    sizes[rows] = lengths
    offsets = np.concatenate([[0], sizes.cumsum()]).astype(np.int32)
    return pa.ListArray.from_arrays(offsets, values, mask=pa.array(sizes == 0))


def _batch(constants: dict[str, Any], columns: dict[str, Any]) -> pa.RecordBatch:
    count = len(columns["geoid"])
    arrays = [
        columns[field.name]
        if field.name in columns
        else pa.repeat(pa.scalar(constants.get(field.name), field.type), count)
        for field in LEDGER
    ]
    return pa.RecordBatch.from_arrays(arrays, schema=LEDGER)
