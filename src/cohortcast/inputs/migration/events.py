"""Check the annual county series in which displacement events are sought."""

import pandas as pd

from cohortcast.geography import level_of
from cohortcast.inputs.spec import Tables
from cohortcast.methods.outliers import MIN_YEARS
from cohortcast.problems import InputError, Problem, some
from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats.seer import is_pseudo_county
from cohortcast.readers.table import labels_in


def prepare_events(tables: Tables, context: ReadContext) -> None:
    """Add event_search and event_exclusions. Without county_totals, the totals are those of county_history."""
    given = [name for name in ("county_totals", "county_history") if name in tables]
    if not given:
        return
    for name in given:
        if finer := [geoid for geoid in labels_in(tables[name]["geoid"]) if level_of(geoid) != "county"]:
            fault = f"{name} has areas that are not counties: {some(finer)}"
            raise InputError(Problem(context.files_of(name), "", fault, "Give county rows only"))
    totals = tables[given[0]].groupby(["geoid", "year"], observed=True, as_index=False)[["population"]].sum()
    totals = _without_pseudo_counties(totals.astype({"geoid": str}), given[0], context)
    tables["county_totals"] = _long_enough(totals, given[0], context)

    settings = context.study.displacement
    tables["event_search"] = pd.DataFrame([settings.model_dump(include={"threshold_sigma", "first_year"})])
    excluded: list[tuple[str | None, int | None]] = [(event.geoid, event.year) for event in settings.exclude_events]
    if settings.exclude_census_years:
        excluded += [(None, year) for year in sorted(set(totals["year"].tolist())) if year % 10 == 0]
    tables["event_exclusions"] = pd.DataFrame(excluded, columns=["geoid", "year"]).astype({"year": "Int16"})


def _without_pseudo_counties(totals: pd.DataFrame, name: str, context: ReadContext) -> pd.DataFrame:
    """The membership of SEER's groups of counties changes, which would look like events."""
    is_pseudo = totals["geoid"].map(is_pseudo_county)
    if is_pseudo.any():
        codes = sorted(set(totals.loc[is_pseudo, "geoid"]))
        message = f"{len(codes)} codes stand for no single county and were not searched for events: {some(codes)}."
        context.warn("pseudo_counties_skipped", name, message)
    return totals[~is_pseudo]


def _long_enough(totals: pd.DataFrame, name: str, context: ReadContext) -> pd.DataFrame:
    """The years that lie in an unbroken, populated run of at least MIN_YEARS."""
    totals = totals.sort_values(["geoid", "year"])
    populated = totals[totals["population"] > 0]
    starts = (populated["geoid"] != populated["geoid"].shift()) | (populated["year"].diff() != 1)
    kept = populated[populated.groupby(starts.cumsum())["year"].transform("size") >= MIN_YEARS]
    if kept.empty:
        fault = f"no county has {MIN_YEARS} years in a row, the fewest in which an event can be found"
        raise InputError(Problem(context.files_of(name), "", fault, "Give a longer annual series"))
    if len(kept) < len(totals):
        counties = sorted(set(totals["geoid"].drop(kept.index)))
        message = (
            f"{len(totals) - len(kept):,} years of {len(counties):,} counties are empty or not in a run of "
            f"{MIN_YEARS} years, and were not searched for events: {some(counties)}."
        )
        context.warn("series_too_short_for_events", name, message)
    return kept
