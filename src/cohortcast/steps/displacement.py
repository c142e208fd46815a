"""Search county totals for outliers, and fit the age model to the events."""

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyRelation

from cohortcast.methods.displacement import LogQuadratic, fit_log_quadratic
from cohortcast.methods.outliers import KINDS, find_outliers
from cohortcast.steps.arrays import fetch, fetch_rows

OUTLIERS = pa.schema(
    {"geoid": pa.string(), "year": pa.int16(), "kind": pa.string(), "effect": pa.float64(), "t_statistic": pa.float64()}
)
FITS = pa.schema(
    {"sex": pa.string(), "age": pa.int8()}
    | {name: pa.int32() if name == "n" else pa.float64() for name in LogQuadratic._fields}
)


def county_outliers(totals: DuckDBPyRelation, search: DuckDBPyRelation) -> pa.Table:
    """The outliers of each unbroken run of years. Runs of one length are searched together."""
    rows = fetch(totals.order("geoid, year"))
    geoids, years = rows["geoid"], rows["year"]
    if not len(geoids):
        return OUTLIERS.empty_table()
    threshold = fetch_rows(search)[0]["threshold_sigma"]
    starts = np.flatnonzero(np.r_[True, (geoids[1:] != geoids[:-1]) | (np.diff(years) != 1)])
    lengths = np.diff(starts, append=len(years))
    tables = []
    for length in np.unique(lengths):
        positions = starts[lengths == length, None] + np.arange(length)
        found = find_outliers(rows["population"][positions], threshold)
        at = positions[found.series, found.time]
        columns = [geoids[at], years[at], np.array(KINDS)[found.kind], found.effect, found.t_statistic]
        tables.append(pa.table(columns, schema=OUTLIERS))
    return pa.concat_tables(tables)


def fit_age_model(changes: DuckDBPyRelation) -> pa.Table:
    """One regression per sex and age that has enough events."""
    events = "list(h order by geoid, year) as h, list(log_change order by geoid, year) as log_change"
    fits = [
        {"sex": group["sex"], "age": group["age"], **fit._asdict()}
        for group in fetch_rows(changes.aggregate(f"sex, age, {events}"))
        if (fit := fit_log_quadratic(np.array(group["h"]), np.array(group["log_change"])))
    ]
    return pa.Table.from_pylist(fits, schema=FITS)
