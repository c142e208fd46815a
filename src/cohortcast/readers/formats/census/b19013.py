"""ACS table B19013, median household income: Data API, data.census.gov, FactFinder, NHGIS and tidycensus files."""

import re

from cohortcast.readers.formats.nhgis.sources import find_codebook
from cohortcast.readers.table import Header, Sheet, Table

ALIASES = {"geoid": ["geo_id", "gisjoin", "geo_id2"]}
# A letter after the number makes it the table of one race.
TITLE = re.compile(r"(?i)b19013(?![a-z])")
VARIABLE = re.compile(r"(?i)b19013_001e?")
NOTES = re.compile(r"(?i)b19013.*(metadata|notes)|_codebook")


def find_b19013(sheet: Sheet, siblings: list[Sheet]) -> tuple[Header, str, str] | None:
    """A sheet's header, and the names of the table's estimate and of its margin of error, which may be absent."""
    header = sheet.find_header(lambda names: {"geoid", "state"} & set(names) and len(names) > 1, ALIASES)
    if header is None:
        return None
    candidates = [("b19013_001e", "b19013_001m"), ("b19013_001", "b19013_001m")]
    if "variable" in header and any(VARIABLE.fullmatch(cell) for row in header.sheet.head for cell in row):
        candidates.append(("estimate", "moe"))
    if TITLE.search(sheet.part or sheet.path.name):
        candidates.append(("hd01_vd01", "hd02_vd01"))
    codebook = find_codebook(sheet, siblings) if sheet.header("gisjoin") else None
    if match := re.search(r"Source code:\s+B19013\s+NHGIS code:\s+(\w+)", codebook or "", re.ASCII):
        candidates.append((f"{match[1].lower()}e001", f"{match[1].lower()}m001"))
    return next(((header, estimate, margin) for estimate, margin in candidates if estimate in header), None)


def own_rows(table: Table) -> Table:
    """The rows of this table, if the sheet is tidycensus's long output, which has a row for each variable."""
    return table.where(table.matches("variable", VARIABLE.fullmatch)) if "estimate" in table else table
