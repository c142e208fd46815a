"""The American Community Survey's stand-ins for missing values."""

import numpy as np

from cohortcast.readers.table import Table

MISSING_TEXTS = frozenset({"", ".", "-", "N", "NA", "N/A", "(X)", "null", "NULL", "**", "***", "*****"})
# The PUMS data dictionary writes a blank as a run of b.
BLANKS = frozenset("b" * length for length in range(1, 10))
HIGHEST_MISSING_CODE = -111_111_111


def estimates(table: Table, name: str) -> np.ndarray:
    """A column of numbers, with NaN for every stand-in."""
    values = table.number(name, missing=MISSING_TEXTS | BLANKS)
    return np.where(values <= HIGHEST_MISSING_CODE, np.nan, values)
