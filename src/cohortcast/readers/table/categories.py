"""Categorical columns, changed label by label and never row by row."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from cohortcast.readers.table.columns import code_type


def categorical(labels: list[Any], codes: np.ndarray) -> pd.Categorical:
    """Row i as `labels[codes[i]]`, where labels may repeat and None or a code of -1 is null."""
    categories = sorted({label for label in labels if label is not None})
    position = {label: index for index, label in enumerate(categories)}
    lookup = np.array([*(position.get(label, -1) for label in labels), -1], code_type(len(categories)))
    index: pd.Index = pd.Index(categories, tupleize_cols=False) if categories else pd.Index([], dtype="str")
    column: Any = pd.Categorical.from_codes(lookup[codes], categories=index, validate=False)
    return column


def constant(label: Any, rows: int) -> pd.Categorical:
    """A categorical with one label throughout, or null for None."""
    return categorical([label], np.zeros(rows, np.int8))


def relabel(column: pd.Series, change: Callable[[Any], Any]) -> pd.Categorical:
    """A categorical column with each label changed. Labels may merge, or become None."""
    return categorical([change(label) for label in column.cat.categories.tolist()], column.cat.codes.to_numpy())


def labels_in(column: pd.Series) -> list[Any]:
    """The labels that occur in a categorical column, in order."""
    used = np.zeros(len(column.cat.categories) + 1, bool)
    used[column.cat.codes.to_numpy()] = True
    return column.cat.categories[used[:-1]].tolist()
