"""Limits on input files. A national block-group study is about 2 GB of CSV and 48 million rows."""

from cohortcast.problems import InputError, Problem

GIB = 2**30
MAX_FILE_BYTES = 16 * GIB
MAX_UNPACKED_BYTES = 16 * GIB
# Workbooks and JSON are held in memory whole.
MAX_IN_MEMORY_BYTES = 1 * GIB
MAX_ROWS = 400_000_000
MAX_LINE_BYTES = 2**22
MAX_ZIP_MEMBERS = 1000
SMALLER = "Leave out the columns and places that the study does not use, or convert it to Parquet"


def refuse_past(limit: int, size: int, file: str, what: str) -> None:
    """Refuse a file whose `what`, in bytes, is past a limit."""
    if size > limit:
        fault = f"{what} is past the limit of {limit / GIB:g} GiB"
        raise InputError(Problem(file, "", fault, SMALLER))


def refuse_too_many_rows(rows: int, file: str) -> None:
    """Refuse a table with more rows than any study needs."""
    if rows > MAX_ROWS:
        fault = f"it has more than the limit of {MAX_ROWS:,} rows"
        raise InputError(Problem(file, "", fault, "Leave out the places that the study does not use"))
