"""Move between relations and dense arrays, a range of ids at a time.

Rows are placed by their ids, so no step depends on the order in which DuckDB returns them.
"""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np
import pyarrow as pa
from duckdb import ColumnExpression, ConstantExpression, DuckDBPyRelation
from numpy.typing import ArrayLike, NDArray

Columns = dict[str, NDArray[Any]]

# About 16 MB an array: large enough that queries are few, small enough for any laptop.
VALUES_PER_CHUNK = 2_000_000


def fetch(relation: DuckDBPyRelation) -> Columns:
    """Every column as an array. Null numbers become NaN."""
    table = relation.to_arrow_table()
    return {name: table[name].to_numpy() for name in table.column_names}


def fetch_rows(relation: DuckDBPyRelation) -> list[dict[str, Any]]:
    """A small relation as one dictionary a row."""
    return relation.to_arrow_table().to_pylist()


def count_rows(relation: DuckDBPyRelation) -> int:
    """The number of rows in a relation."""
    return int(relation.count("*").fetchall()[0][0])


def distinct(relation: DuckDBPyRelation, column: str) -> list[Any]:
    """The values of a column, each once and in order."""
    return sorted(value for (value,) in relation.select(column).distinct().fetchall())


def named(relation: DuckDBPyRelation, column: str, value: str | int) -> DuckDBPyRelation:
    """The rows that have this value, which may be a user's text."""
    return relation.filter(ColumnExpression(column) == ConstantExpression(value))


def id_ranges(ids: range, values_per_id: int) -> Iterator[range]:
    """Split ids into runs that each hold about VALUES_PER_CHUNK values."""
    size = max(VALUES_PER_CHUNK // max(values_per_id, 1), 1)
    return (ids[start : start + size] for start in range(0, len(ids), size))


def within(relation: DuckDBPyRelation, column: str, ids: range) -> DuckDBPyRelation:
    """The rows whose id is in a range."""
    return relation.filter(f"{column} between {ids.start} and {ids.stop - 1}")


def positions_in(ids: NDArray[Any], found: NDArray[Any]) -> NDArray[np.intp]:
    """Where each of `found` is among the ascending ids or years. A look-up is quicker than a search for each."""
    return np.searchsorted(ids, np.arange(int(ids.max(initial=0)) + 1))[found]


def dense(
    shape: tuple[int, ...], positions: tuple[NDArray[Any], ...], values: ArrayLike, fill: float = 0.0
) -> NDArray[np.float64]:
    """An array with `values` at `positions` and `fill` everywhere else."""
    array = np.full(shape, fill, dtype=np.float64)
    array[positions] = values
    return array


def grid_batch(schema: pa.Schema, axes: Mapping[str, ArrayLike], values: Mapping[str, Any]) -> pa.RecordBatch:
    """One row per combination of `axes`, the last varying fastest.

    Values broadcast, and NaN becomes null. An Arrow array is taken as the finished column.
    """
    labels = [np.asarray(axis) for axis in axes.values()]
    shape = tuple(len(axis) for axis in labels)
    columns = {**dict(zip(axes, np.ix_(*labels), strict=True)), **values}
    return pa.RecordBatch.from_arrays([_filled(columns[each.name], shape, each.type) for each in schema], schema=schema)


def _filled(values: Any, shape: tuple[int, ...], kind: pa.DataType) -> pa.Array:
    if isinstance(values, pa.Array):
        return values
    if pa.types.is_integer(kind) and np.asarray(values).dtype.kind == "i":
        # Narrowed while they are few. Arrow refuses one that does not fit.
        values = pa.array(np.ravel(values), kind).to_numpy().reshape(np.shape(values))
    return pa.array(np.broadcast_to(values, shape).ravel(), type=kind, from_pandas=True)


def stream(schema: pa.Schema, batches: Iterable[pa.RecordBatch]) -> pa.RecordBatchReader:
    """Hand batches to DuckDB as they are made. With none, the table is empty but has its columns."""
    return pa.RecordBatchReader.from_batches(schema, batches)
