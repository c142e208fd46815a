"""Users' tables of people who moved from county to county."""

from pathlib import Path

import numpy as np

from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats import irs
from cohortcast.readers.formats.tidy.places import place_geoids
from cohortcast.readers.table import Part, melted, only_header, open_file, refuse_several, years_across

KEY = ["origin", "destination", "year"]


def read_tidy_flows(path: Path, context: ReadContext) -> tuple[Part, str]:
    """The flows of a file with a row for each year, or a column; and the name of its format."""
    sheets = open_file(path, context)
    wide = [found for sheet in sheets if (found := years_across(sheet, KEY[:2], ["", "persons"]))]
    if wide and not any(sheet.header(*KEY, "persons") for sheet in sheets):
        refuse_several([header.sheet for header, _ in wide])
        header, across = wide[0]
        table = melted(header.read(KEY[:2], across).without_totals(*KEY[:2]), across, "persons")
    else:
        header = only_header(path, context, [*KEY, "persons"])
        table = header.read(KEY, ["persons"]).without_totals(*KEY)
    origin, destination = (np.asarray(place_geoids(table, header, ["county"], name), str) for name in KEY[:2])
    rows = table.frame(origin=origin, destination=destination, year=table.year(), persons=table.count("persons"))
    flows = irs.classified(rows)
    if skipped := len(rows) - flows["kind"].isin(["move", "stay"]).sum():
        message = f"{skipped:,} rows have the IRS's codes for totals, remainders or abroad, and are no destination."
        table.warn("flow_totals_skipped", message)
    return Part(table.name, flows), f"tidy {table.container}"
