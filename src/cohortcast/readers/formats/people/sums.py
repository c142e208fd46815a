"""Whether some counts are the sum of others, allowing for rounding, and whether that could be chance."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from cohortcast.readers.table import row_keys

# Fewer cells than these say little, and next to nothing.
MANY_CELLS, FEW_CELLS = 8, 3


def agrees(total: Any, parts: Any) -> Any:
    """Whether totals are within 20 people and 0.5% of their parts' sums; less than 20 in a small place."""
    return np.abs(total - parts) <= np.minimum(20, 0.1 * parts) + 0.005 * parts


class Match(NamedTuple):
    """A label whose cells are the sums of others'.

    is_telling: the parts' shares differ from cell to cell. Shares that never do, as in a made-up table, are one
        coincidence and not many.
    """

    cells: int
    is_telling: bool


def match_by_cell(rows: pd.DataFrame, column: str, whole: str, is_exact: bool) -> Match | None:
    """Whether one label of a column holds the sum of the others in every cell, where places or years have both.

    is_exact: allow only for rounding to whole people, and not to fives or hundreds.
    """
    keys, _ = row_keys(rows, [name for name in rows.columns if name not in (column, "population")])
    cells = np.unique(keys, return_inverse=True)[1]
    labels, distinct = pd.factorize(rows[column])
    counts = np.zeros((cells.max() + 1, len(distinct)))
    counts[cells, labels] = rows["population"].to_numpy()
    counts = counts[counts.any(axis=1)]
    position = list(distinct).index(whole)
    total, parts = counts[:, position], np.delete(counts, position, axis=1)
    sizes = np.sort(parts.sum(axis=0))
    if len(sizes) < 2:
        return None
    rounding = 0.5 * np.sqrt(counts.shape[1]) * len(counts) + 0.5 * (len(counts) < MANY_CELLS)
    slack = min(rounding, 0.15 * total.sum()) + (0 if is_exact else 0.03 * total.sum())
    # Of two equal labels and a tiny third, neither is a total.
    if np.abs(total - parts.sum(axis=1)).sum() >= min(slack, sizes[:-1].sum() / 2):
        return None
    unevenness = np.abs(parts - np.outer(parts.sum(axis=1), parts.sum(axis=0) / parts.sum())).sum()
    return Match(len(counts), len(counts) >= MANY_CELLS and unevenness > 0.5 * parts.size + 0.01 * parts.sum())
