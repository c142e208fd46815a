"""Counts of people in their publishers' own layouts.

Each format's `read(sheet, layout, siblings)` gives the blocks of counts that the layout can use, or None for a
sheet of another format. `assemble` joins the blocks of all an input's files.
"""

from cohortcast.readers.layouts import Layout
from cohortcast.readers.published import census_tables, estimates, nhgis, seer, ssp
from cohortcast.readers.published.blocks import Block
from cohortcast.readers.table import Sheet

HISTORY_FORMATS = {
    "SEER": seer.read,
    "Census county estimates": estimates.read,
    "Census table": census_tables.read,
    "NHGIS": nhgis.read,
}
CONTROL_FORMATS = {"Hauer SSP_asrc": ssp.read_cells, "SEDAC SSP totals": ssp.read_totals}


def recognise(sheet: Sheet, layout: Layout, siblings: list[Sheet]) -> tuple[str, list[Block]] | None:
    """The name of a sheet's format and its blocks, if it is a publisher's."""
    for name, read in (CONTROL_FORMATS if layout.has_scenarios else HISTORY_FORMATS).items():
        blocks = read(sheet, layout, siblings)
        if blocks is not None:
            return name, blocks
    return None
