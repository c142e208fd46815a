"""The table reader that every input shares: CSV, gzip, zip, Parquet, Excel and Census API JSON.

table = read_table(path, context, text=["geoid", "year"], numbers=["population"])
frame = table.frame(geoid=table.geoid(), year=table.year(), population=table.count("population"))
"""

from cohortcast.readers.table.categories import categorical, constant, labels_in, relabel
from cohortcast.readers.table.files import missing_columns, open_file, read_table
from cohortcast.readers.table.frames import Part, read_each, refuse_duplicates, stack
from cohortcast.readers.table.parsed import Table
from cohortcast.readers.table.sheet import Header, Sheet, column_name
from cohortcast.readers.table.values import BadValueError

__all__ = [
    "BadValueError",
    "Header",
    "Part",
    "Sheet",
    "Table",
    "categorical",
    "column_name",
    "constant",
    "labels_in",
    "missing_columns",
    "open_file",
    "read_each",
    "read_table",
    "refuse_duplicates",
    "relabel",
    "stack",
]
