"""Telling a table of totals alone from one whose sexes or ages were merely not recognised."""

from collections.abc import Collection
from pathlib import Path

from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats.people.layouts import DIMENSIONS, TOTALS
from cohortcast.readers.formats.tidy.headings import other_headings, tidy_headings
from cohortcast.readers.table import open_file


def holds_only_totals(path: Path, refused: Collection[str], context: ReadContext) -> bool:
    """Whether a file gives places, years and people, and nothing that may divide the people."""
    sheets = open_file(path, context)
    found = [each for sheet in sheets if (each := tidy_headings(sheet, TOTALS) or other_headings(sheet, TOTALS))]
    return bool(found) and not any(any(map(each.has, DIMENSIONS)) or each.unread for each in found)
