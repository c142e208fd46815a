"""County codes that have changed, from the seed county_code_changes."""

import csv
from collections.abc import Collection, Iterable
from functools import cache
from typing import NamedTuple

import pandas as pd

from cohortcast.counties import RETIRED
from cohortcast.geography import code_within, county_of, level_of
from cohortcast.problems import InputError, Problem
from cohortcast.project import PROJECT_DIR
from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats.people.layouts import merged
from cohortcast.readers.table import labels_in, relabel


class Change(NamedTuple):
    """A county with a new code (`rename`), taken into another (`merger`), or split off one (`split`).

    In a `redrawing` the new county took land from the old, and neither code says by itself what ground it covers.
    """

    old_geoid: str
    new_geoid: str
    kind: str
    year: int

    @property
    def part_and_whole(self) -> tuple[str, str]:
        """The smaller county of a merger or a split, and the one that contains it."""
        return (self.new_geoid, self.old_geoid) if self.kind == "split" else (self.old_geoid, self.new_geoid)


@cache
def changes() -> list[Change]:
    """The rows of the seed."""
    with (PROJECT_DIR / "seeds" / "county_code_changes.csv").open(encoding="utf-8", newline="") as file:
        rows = csv.DictReader(file)
        return [Change(row["old_geoid"], row["new_geoid"], row["kind"], int(row["year"])) for row in rows]


def linked(pairs: Iterable[tuple[str, str]]) -> list[set[str]]:
    """The groups of counties that these pairs connect."""
    groups: list[set[str]] = []
    for pair in pairs:
        touching = [group for group in groups if not group.isdisjoint(pair)]
        groups = [group for group in groups if group not in touching] + [set(pair).union(*touching)]
    return groups


def codes_towards(counties: Collection[str], context: ReadContext) -> dict[str, str]:
    """Other codes for these counties or for parts of them, each with the code in use."""
    codes = {}
    for change in (change for change in changes() if change.kind != "redrawing"):
        part, whole = change.part_and_whole
        for other, used in [(part, whole), (whole, part)][: 2 if change.kind == "rename" else 1]:
            if used in counties and other not in counties:
                codes[other] = used
    return codes | {other: used for other, used in context.joined_counties.items() if used in counties}


def years_of_changed_counties(cells: pd.DataFrame) -> dict[str, set[int]]:
    """The years in which a table has each county that the seed names."""
    changed = {geoid for change in changes() for geoid in change[:2]}
    counties = pd.Series(
        relabel(cells["geoid"], lambda geoid: county_of(geoid) if county_of(geoid) in changed else None)
    )
    rows = counties.notna().to_numpy()
    years = pd.Series(cells["year"].to_numpy()[rows]).groupby(counties[rows].to_numpy())
    return {str(county): set(found.tolist()) for county, found in years}


def with_steady_codes(cells: pd.DataFrame, years: list[int], context: ReadContext) -> pd.DataFrame:
    """Cells under the codes of the last of `years`, with counties joined unless all those years have them apart."""
    seen = years_of_changed_counties(cells)
    counties = {county for county, found in seen.items() if years[-1] in found}
    codes = codes_towards(counties, context) | _joins(seen, years)
    if seen and level_of(cells["geoid"].iloc[0]) == "county":
        context.joined_counties = _redrawn(cells, years, codes)
    return recoded(cells, codes | context.joined_counties, "population", context)


def under_current_codes(cells: pd.DataFrame, context: ReadContext) -> pd.DataFrame:
    """Cells under today's codes, with counties joined unless every year has them apart."""
    renames = {change.old_geoid: change.new_geoid for change in changes() if change.kind == "rename"}
    joins = _joins(years_of_changed_counties(cells), sorted(cells["year"].unique().tolist()))
    return recoded(cells, renames | joins, context.input_name, context)


def _joins(seen: dict[str, set[int]], years: list[int]) -> dict[str, str]:
    pairs = [change.part_and_whole for change in changes() if change.kind in ("merger", "split")]
    return {
        part: whole
        for part, whole in pairs
        if seen.get(whole, set()) & set(years) and set(years) - seen.get(part, set())
    }


def _redrawn(cells: pd.DataFrame, years: list[int], codes: dict[str, str]) -> dict[str, str]:
    """One code for each group of counties in which a new one appears during these years."""
    populated = cells.loc[(cells["population"] > 0) & cells["year"].isin(years), ["geoid", "year"]]
    seen, pairs = years_of_changed_counties(populated), []
    for change in (change for change in changes() if change.kind == "redrawing"):
        old, new = (seen.get(geoid, set()) for geoid in change[:2])
        # If both codes go on, a new county that is absent long after it was made is a hole in the data.
        if new and old - new and max(old - new) < min(new) and (max(old - new) <= change.year or not old & new):
            pairs.append(change[:2])
    joined: dict[str, str] = {}
    for group in linked([*pairs, *codes.items()]):
        if first := next((old for old, _ in pairs if old in group), None):
            current = [geoid for geoid in group if years[-1] in seen.get(geoid, ())]
            used = current[0] if len(current) == 1 else first
            joined |= dict.fromkeys(sorted(group - {used}), used)
    return joined


def recode(geoid: str, codes: dict[str, str]) -> str:
    """A geoid with its county's code replaced, if it is among these."""
    county = county_of(geoid)
    return codes.get(county, county) + code_within(geoid, "county")


def codes_used(codes: dict[str, str], geoids: Iterable[str], name: str, context: ReadContext) -> dict[str, str]:
    """Those of the codes that some of an input's geoids have. Warns of them."""
    counties = set(map(county_of, geoids))
    used = {old: new for old, new in codes.items() if old in counties}
    if used:
        message = f"County codes have changed. Read {', '.join(f'{old} as {new}' for old, new in used.items())}."
        context.warn("county_codes_changed", name, message)
    return used


def recoded(cells: pd.DataFrame, codes: dict[str, str], name: str, context: ReadContext) -> pd.DataFrame:
    """Cells with the county in each geoid replaced."""
    used = codes_used(dict(sorted(codes.items())), labels_in(cells["geoid"]), name, context)
    if not used:
        return cells
    refuse_counting_twice(cells.loc[cells["population"] > 0, ["geoid", "year"]], used, name)
    return merged(cells, "geoid", lambda geoid: recode(geoid, codes))


def refuse_counting_twice(populated: pd.DataFrame, codes: dict[str, str], name: str) -> None:
    """Refuse a county that has people under its old code and its new one in the same year."""
    seen = years_of_changed_counties(populated.astype({"geoid": "category"}))
    for change in changes():
        old, new = change[:2]
        years = seen.get(old, set()) & seen.get(new, set())
        # A county that others took in may be listed beside them, as may one that went on after losing land.
        is_whole = old in RETIRED and not any(each.kind == "merger" and each.old_geoid == old for each in changes())
        if years and is_whole and codes.get(old, old) == codes.get(new, new):
            fault = f"{old} and {new} are the same ground, and both have people"
            raise InputError(Problem(name, f"year {min(years)}", fault, "Keep the rows of one code"))


def under_codes_of(counties: set[str], parts: pd.DataFrame, context: ReadContext) -> pd.DataFrame:
    """The parts under the county codes that the study uses, added up where counties have merged."""
    codes = dict(sorted(codes_towards(counties, context).items()))
    if not (codes := codes_used(codes, parts["county_geoid"], "urban_county_parts", context)):
        return parts
    wholes = parts.groupby("county_geoid")["county_population"].max().rename(codes).groupby(level=0).sum(skipna=False)
    same_part = parts.replace({"county_geoid": codes}).groupby(["urban_area_id", "county_geoid"], dropna=False)
    joined = same_part.first().assign(**same_part[["population", "senior"]].sum(skipna=False)).reset_index()
    return joined.assign(county_population=joined["county_geoid"].map(wholes))
