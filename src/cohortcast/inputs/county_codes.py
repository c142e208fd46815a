"""County codes that have changed, from the seed county_code_changes."""

import csv
from collections.abc import Collection
from functools import cache
from typing import NamedTuple

import pandas as pd

from cohortcast.problems import InputError, Problem
from cohortcast.project import PROJECT_DIR
from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats.people.layouts import merged
from cohortcast.readers.table import labels_in, relabel


class Change(NamedTuple):
    """A county with a new code (`rename`), taken into another (`merger`), or split off one (`split`)."""

    old_geoid: str
    new_geoid: str
    kind: str

    @property
    def part_and_whole(self) -> tuple[str, str]:
        """The smaller county of a merger or a split, and the one that contains it."""
        return (self.new_geoid, self.old_geoid) if self.kind == "split" else (self.old_geoid, self.new_geoid)


@cache
def changes() -> list[Change]:
    """The rows of the seed."""
    with (PROJECT_DIR / "seeds" / "county_code_changes.csv").open(encoding="utf-8", newline="") as file:
        return [Change(row["old_geoid"], row["new_geoid"], row["kind"]) for row in csv.DictReader(file)]


def codes_towards(counties: Collection[str]) -> dict[str, str]:
    """Other codes for these counties or for parts of them, each with the code in use."""
    codes = {}
    for change in changes():
        part, whole = change.part_and_whole
        for other, used in [(part, whole), (whole, part)][: 2 if change.kind == "rename" else 1]:
            if used in counties and other not in counties:
                codes[other] = used
    return codes


def years_of_changed_counties(cells: pd.DataFrame) -> dict[str, set[int]]:
    """The years in which a table has each county that the seed names."""
    changed = {geoid for change in changes() for geoid in change[:2]}
    counties = pd.Series(relabel(cells["geoid"], lambda geoid: geoid[:5] if geoid[:5] in changed else None))
    rows = counties.notna().to_numpy()
    years = pd.Series(cells["year"].to_numpy()[rows]).groupby(counties[rows].to_numpy())
    return {str(county): set(found.tolist()) for county, found in years}


def with_steady_codes(cells: pd.DataFrame, years: list[int], context: ReadContext) -> pd.DataFrame:
    """Cells under the codes of the last of `years`, with counties joined unless all those years have them apart."""
    seen = years_of_changed_counties(cells)
    counties = {county for county, found in seen.items() if years[-1] in found}
    return recoded(cells, codes_towards(counties) | _joins(seen, years), "population", context)


def under_current_codes(cells: pd.DataFrame, context: ReadContext) -> pd.DataFrame:
    """Cells under today's codes, with counties joined unless every year has them apart."""
    renames = {change.old_geoid: change.new_geoid for change in changes() if change.kind == "rename"}
    joins = _joins(years_of_changed_counties(cells), sorted(cells["year"].unique().tolist()))
    return recoded(cells, renames | joins, context.input_name, context)


def _joins(seen: dict[str, set[int]], years: list[int]) -> dict[str, str]:
    pairs = [change.part_and_whole for change in changes() if change.kind != "rename"]
    return {
        part: whole
        for part, whole in pairs
        if seen.get(whole, set()) & set(years) and set(years) - seen.get(part, set())
    }


def recoded(cells: pd.DataFrame, codes: dict[str, str], name: str, context: ReadContext) -> pd.DataFrame:
    """Cells with the county in each geoid replaced."""
    used = sorted({geoid[:5] for geoid in labels_in(cells["geoid"])} & set(codes))
    if not used:
        return cells
    _refuse_counting_twice(cells, {old: codes[old] for old in used}, name)
    message = f"County codes have changed. Read {', '.join(f'{old} as {codes[old]}' for old in used)}."
    context.warn("county_codes_changed", name, message)
    return merged(cells, "geoid", lambda geoid: codes.get(geoid[:5], geoid[:5]) + geoid[5:])


def _refuse_counting_twice(cells: pd.DataFrame, codes: dict[str, str], name: str) -> None:
    populated = years_of_changed_counties(cells.loc[cells["population"] > 0, ["geoid", "year"]])
    for change in changes():
        old, new = change[:2]
        years = populated.get(old, set()) & populated.get(new, set())
        if years and change.kind != "merger" and (codes.get(old) == new or codes.get(new) == old):
            fault = f"{old} and {new} are the same ground, and both have people"
            raise InputError(Problem(name, f"year {min(years)}", fault, "Keep the rows of one code"))


def under_codes_of(counties: set[str], parts: pd.DataFrame, context: ReadContext) -> pd.DataFrame:
    """The parts under the county codes that the study uses, added up where counties have merged."""
    listed = set(parts["county_geoid"])
    codes = {old: new for old, new in sorted(codes_towards(counties).items()) if old in listed}
    if not codes:
        return parts
    message = f"County codes have changed. Read {', '.join(f'{old} as {new}' for old, new in codes.items())}."
    context.warn("county_codes_changed", "urban_county_parts", message)
    wholes = parts.groupby("county_geoid")["county_population"].max().rename(codes).groupby(level=0).sum(skipna=False)
    same_part = parts.replace({"county_geoid": codes}).groupby(["urban_area_id", "county_geoid"], dropna=False)
    joined = same_part.first().assign(**same_part[["population", "senior"]].sum(skipna=False)).reset_index()
    return joined.assign(county_population=joined["county_geoid"].map(wholes))
