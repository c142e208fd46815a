"""The table reader that every input shares: CSV, gzip, zip, Parquet, Excel and Census API JSON.

table = read_table(path, context, text=["geoid", "year"], numbers=["population"])
frame = table.frame(geoid=table.geoid(), year=table.year(), population=table.count("population"))
"""

from cohortcast.readers.table.categories import categorical, constant, labels_in, relabel
from cohortcast.readers.table.columns import Column
from cohortcast.readers.table.files import (
    find_headers,
    missing_columns,
    no_rows,
    only_header,
    open_file,
    read_table,
    refuse_several,
)
from cohortcast.readers.table.frames import Part, read_each, read_parts, refuse_duplicates, row_keys, stack, unnumbered
from cohortcast.readers.table.parsed import Table
from cohortcast.readers.table.sheet import Header, Sheet, column_name
from cohortcast.readers.table.values import BadValueError, is_total
from cohortcast.readers.table.wide import YEAR, Across, melted, years_across
