"""Apply the adjustments to each scenario, a county at a time, and write down what they change."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from operator import itemgetter
from typing import Any

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyRelation

from cohortcast.methods.accounts import VitalRates
from cohortcast.methods.leslie import AGE_GROUPS
from cohortcast.steps.adjusted_county import Entry, ledger_entries
from cohortcast.steps.adjustment_plan import Plan
from cohortcast.steps.arrays import dense, fetch, fetch_rows, named, positions_in, stream, within

# `entry` says what a row's `value` is, and so which of the ids it has.
LEDGER = pa.schema(
    {
        "entry": pa.string(),
        "scenario": pa.string(),
        "county_id": pa.int32(),
        "year": pa.int16(),
        "area_id": pa.int32(),
        "cell_id": pa.int16(),
        "group_id": pa.int16(),
        "adjustment_id": pa.int32(),
        "value": pa.float64(),
        "group_quarters_change": pa.float64(),
    }
)


@dataclass(frozen=True)
class AdjustmentTables:
    """The relations that the adjustments read."""

    adjustments: DuckDBPyRelation
    people: DuckDBPyRelation
    areas: DuckDBPyRelation
    cell_groups: DuckDBPyRelation
    rates: DuckDBPyRelation
    years: DuckDBPyRelation


def apply_adjustments(tables: AdjustmentTables) -> pa.RecordBatchReader:
    """The ledger of every scenario and county that has adjustments."""
    adjustments = fetch_rows(tables.adjustments.order("county_id, scenario, year, adjustment_id"))
    years = sorted(fetch(tables.years)["year"].tolist())
    groups = fetch(tables.cell_groups.order("cell_id"))["group_id"]
    county_of_area = fetch(tables.areas.select("area_id, county_id").order("area_id"))["county_id"]
    rates = _standard_rates(tables.rates)

    def batches() -> Iterator[pa.RecordBatch]:
        for (county_id, scenario), found in groupby(adjustments, itemgetter("county_id", "scenario")):
            areas = range(*np.searchsorted(county_of_area, [county_id, county_id + 1]))
            columns = "year, area_id, cell_id, household_population, group_quarters_population"
            rows = fetch(within(named(tables.people, "scenario", scenario), "area_id", areas).select(columns))
            positions = (
                positions_in(np.array(years), rows.pop("year")),
                rows.pop("area_id") - areas.start,
                rows.pop("cell_id"),
            )
            households, quarters = (
                dense((len(years), len(areas), len(groups)), positions, each) for each in rows.values()
            )
            own = [each | {"position": each["area_id"] - areas.start} for each in found]
            plan = Plan(own, years, households[0], quarters[0], rates)
            for entry in ledger_entries(plan, households, groups, areas):
                yield _batch({"scenario": scenario, "county_id": county_id} | entry)

    return stream(LEDGER, batches())


def _standard_rates(relation: DuckDBPyRelation) -> VitalRates | None:
    rows = fetch(relation.order("sex, age"))
    if not len(rows["age"]):
        return None
    survival, newborns, fertility = (
        rows[name].reshape(2, AGE_GROUPS) for name in ("survival", "newborns", "fertility")
    )
    return VitalRates(survival[None], newborns[None, :, 0], fertility[None])


def _batch(entry: Entry) -> pa.RecordBatch:
    def column(values: Any, kind: pa.DataType) -> pa.Array:
        return pa.array(values, kind) if np.ndim(values) else pa.repeat(pa.scalar(values, kind), len(entry["value"]))

    return pa.RecordBatch.from_arrays([column(entry.get(field.name), field.type) for field in LEDGER], schema=LEDGER)
