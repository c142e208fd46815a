"""Categorical columns, changed label by label and never row by row."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from cohortcast.readers.table.columns import code_type


def categorical(labels: list[Any], codes: np.ndarray) -> pd.Categorical:
    """Row i as `labels[codes[i]]`, where labels may repeat and None or a code of -1 is null."""
    return end_to_end([(labels, codes)])


def end_to_end(pieces: Sequence[tuple[list[Any], np.ndarray]]) -> pd.Categorical:
    """One categorical of several, each given as `categorical` takes it."""
    categories = sorted({label for labels, _ in pieces for label in labels if label is not None})
    position = {label: index for index, label in enumerate(categories)}
    recoded = [
        np.array([*(position.get(label, -1) for label in labels), -1], code_type(len(categories)))[codes]
        for labels, codes in pieces
    ]
    codes = recoded[0] if len(recoded) == 1 else np.concatenate(recoded)
    index: pd.Index = pd.Index(categories, tupleize_cols=False) if categories else pd.Index([], dtype="str")
    column: Any = pd.Categorical.from_codes(codes, categories=index, validate=False)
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
