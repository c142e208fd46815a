"""Geoids in counties that do not exist."""

from collections.abc import Iterable

from cohortcast.counties import county_exists
from cohortcast.geography import county_of
from cohortcast.problems import some
from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats.seer import is_pseudo_county


def warn_of_unknown_counties(geoids: Iterable[str], file: str, context: ReadContext) -> None:
    """Warn that ids of zones, ZIP codes or totals may have been read as geoids, unless the study is synthetic."""
    if context.study.synthetic:
        return
    counties = sorted(set(map(county_of, geoids)))
    unknown = [county for county in counties if not county_exists(county)]
    # The search for events has its own warning of the codes for SEER's groups of counties.
    if context.input_name in ("county_totals", "county_history"):
        unknown = [county for county in unknown if not is_pseudo_county(county)]
    if unknown:
        message = (
            f"No county has the code {some(unknown)}. Such rows are read as places of their own, in the state that "
            "their first two digits name. Check that they are census geoids and not totals, or set `synthetic: true` "
            "if they are made up."
        )
        context.warn("counties_unknown", file, message)
