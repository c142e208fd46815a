"""The `migration_flows` input: IRS outflow files, or a tidy table."""

from pathlib import Path

import pandas as pd

from cohortcast.counties import county_exists
from cohortcast.inputs.plausible.counties import warn_of_unknown_counties
from cohortcast.inputs.plausible.place_totals import without_place_totals
from cohortcast.problems import InputError, Problem
from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats import irs
from cohortcast.readers.formats.tidy.flows import KEY, read_tidy_flows
from cohortcast.readers.table import Part, open_file, read_parts, refuse_duplicates, stack

# Migration seldom falls below this share of its usual level.
THIN_YEAR = 0.7


def read_flows(paths: list[Path], context: ReadContext) -> pd.DataFrame:
    """origin, destination, year, persons and kind: `move` to another county, `stay`, or the total of `all_leavers`."""
    parts = read_parts(paths, context, _read_file)
    # Files that do not say their year may be of different years.
    dated = [part for part in parts if part.frame["year"].notna().all()]
    undated = [[part] for part in parts if part.frame["year"].isna().any()]
    for group in filter(None, [dated, *undated]):
        refuse_duplicates(group, KEY, "Give each county's outflows once a year")
    flows = stack([part.frame for part in parts])
    _warn_of_thin_years(flows, context)
    return flows


def _warn_of_thin_years(flows: pd.DataFrame, context: ReadContext) -> None:
    """Judged by the median county, so that one county's disaster makes no other year look thin."""
    by_kind = flows[flows["kind"] != "stay"].groupby(["origin", "year", "kind"])["persons"].sum()
    # The total of leavers, where there is one, does not depend on which small flows were withheld.
    leavers = by_kind.groupby(level=["origin", "year"]).max().unstack("year")
    for year in leavers.columns if len(leavers.columns) > 1 else ():
        level = (leavers[year] / leavers.drop(columns=year).median(axis="columns")).median()
        if level < THIN_YEAR:
            message = (
                f"{year} has {level:.0%} of the other years' movers in the typical county, so it counts for less in "
                "the pooled destinations. Check that it counts people, not returns, and is whole; or leave it out."
            )
            context.warn("flow_year_low", context.files_of("migration_flows"), message)


def _without_total_destinations(part: Part, context: ReadContext) -> Part:
    """The flows without a destination that is no county, and that holds the sum of the others."""
    name, flows = part
    moves = flows[flows["kind"] == "move"].rename(columns={"destination": "geoid", "persons": "population"})
    if all(map(county_exists, moves["geoid"].unique())):
        return part
    cells = moves[["origin", "year", "geoid", "population"]].astype({"geoid": "category"})
    kept = set(without_place_totals(cells, ["origin", "year"], name, context)["geoid"])
    warn_of_unknown_counties(kept, name, context)
    return Part(name, flows[(flows["kind"] != "move") | flows["destination"].isin(kept)])


def _read_file(path: Path, context: ReadContext) -> list[Part]:
    published = [found for sheet in open_file(path, context) if (found := irs.recognise(sheet))]
    if published:
        parts = [irs.read(found) for found in irs.outflows(published)]
        file_format = published[0].file_format
    else:
        part, file_format = read_tidy_flows(path, context)
        parts = [_without_total_destinations(part, context)]
    if not any((part.frame["kind"] == "move").any() for part in parts):
        raise InputError(Problem(path, "", "it has no move from one county to another", "Give county outflows"))
    context.record(path, sum(len(part.frame) for part in parts), file_format)
    return parts
