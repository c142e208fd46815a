"""The Census Bureau's stand-ins for missing values."""

from collections.abc import Collection

import numpy as np

from cohortcast.readers.table import Table

# What the Census Bureau writes in place of an estimate that it withholds.
WITHHELD = frozenset({"", "-", "N", "(X)", "null", "*****"})
MISSING_TEXTS = WITHHELD | {".", "NA", "N/A", "NULL", "**", "***"}
# The PUMS data dictionary writes a blank as a run of b.
BLANKS = frozenset("b" * length for length in range(1, 10))
HIGHEST_MISSING_CODE = -111_111_111


def estimates(table: Table, name: str, missing: Collection[str] = MISSING_TEXTS | BLANKS) -> np.ndarray:
    """A column of numbers, with NaN for every stand-in."""
    values = table.number(name, missing=missing)
    return np.where(values <= HIGHEST_MISSING_CODE, np.nan, values)
