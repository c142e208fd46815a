"""The `migration_flows` input: IRS outflow files, or a tidy table."""

from pathlib import Path

import numpy as np
import pandas as pd

from cohortcast.problems import InputError, Problem
from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats import irs
from cohortcast.readers.table import Part, open_file, read_parts, read_table, refuse_duplicates, stack

_KEY = ["origin", "destination", "year"]


def read_flows(paths: list[Path], context: ReadContext) -> pd.DataFrame:
    """origin, destination, year, persons and kind: `move` to another county, `stay`, or the total of `all_leavers`."""
    parts = read_parts(paths, context, _read_file)
    # Files that do not say their year may be of different years.
    dated = [part for part in parts if part.frame["year"].notna().all()]
    undated = [[part] for part in parts if part.frame["year"].isna().any()]
    for group in filter(None, [dated, *undated]):
        refuse_duplicates(group, _KEY, "Give each county's outflows once a year")
    return stack([part.frame for part in parts])


def _read_file(path: Path, context: ReadContext) -> list[Part]:
    published = [found for sheet in open_file(path, context) if (found := irs.recognise(sheet))]
    if published:
        parts = [irs.read(found) for found in irs.outflows(published)]
        file_format = published[0].file_format
    else:
        table = read_table(path, context, text=_KEY, numbers=["persons"]).without_totals(*_KEY)
        origin, destination = (np.asarray(table.geoid(name, levels=["county"]), str) for name in _KEY[:2])
        rows = table.frame(origin=origin, destination=destination, year=table.year(), persons=table.count("persons"))
        parts, file_format = [Part(table.name, irs.classified(rows))], f"tidy {table.container}"
        if skipped := len(rows) - parts[0].frame["kind"].isin(["move", "stay"]).sum():
            message = f"{skipped:,} rows have the IRS's codes for totals, remainders or abroad, and are no destination."
            table.warn("flow_totals_skipped", message)
    if not any((part.frame["kind"] == "move").any() for part in parts):
        raise InputError(Problem(path, "", "it has no move from one county to another", "Give county outflows"))
    context.record(path, sum(len(part.frame) for part in parts), file_format)
    return parts
