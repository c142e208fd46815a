"""Rows of a state among its counties, or of a county among its tracts, under whatever code."""

import re

import numpy as np
import pandas as pd

from cohortcast.counties import county_exists, county_names, state_named
from cohortcast.geography import (
    ALL_LEVELS,
    DIGITS,
    NATION,
    OWN_MARK,
    county_of,
    is_finer,
    level_name,
    level_of,
    state_of,
)
from cohortcast.problems import InputError, Problem, some
from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats.people.layouts import summed, trimmed
from cohortcast.readers.formats.people.sums import FEW_CELLS, agrees, match_by_cell
from cohortcast.readers.table import labels_in, row_keys

# A table that is made up, or tiny, may have one place that is the sum of two others.
FEWEST_PARTS_BEYOND_CHANCE = 3


def without_place_totals(
    cells: pd.DataFrame, periods: list[str], file: str, context: ReadContext, takes_states: bool = False
) -> pd.DataFrame:
    """Cells without the places that total other places in the same periods, such as years."""
    if len(cells["geoid"].cat.categories) < 2:
        return cells
    sums = summed(cells, [*periods, "geoid"])
    sums["period"] = row_keys(sums, periods)[0]
    is_total = _marked_totals(sums, context, takes_states)
    if not takes_states:
        _refuse_states(sums[~is_total], file)
    is_total |= _unmarked_totals(cells, sums[~is_total], periods, file, context).reindex(sums.index, fill_value=False)
    if not is_total.any():
        return cells
    totals = sums.loc[is_total, [*periods, "geoid"]]
    names = labels_in(totals["geoid"])
    context.warn("total_rows_skipped", file, f"Left out {some(names)}, whose parts are also given.")
    drop = cells["geoid"].isin(names).to_numpy().copy()
    drop[drop] = pd.MultiIndex.from_frame(cells.loc[drop, totals.columns]).isin(pd.MultiIndex.from_frame(totals))
    return trimmed(cells[~drop].reset_index(drop=True))


def _by_row(sums: pd.DataFrame, of_each_place: pd.Index | np.ndarray) -> np.ndarray:
    return np.asarray(of_each_place)[sums["geoid"].cat.codes.to_numpy()]


def _groups(sums: pd.DataFrame, places: pd.Index, digits: int) -> np.ndarray:
    """A number for each period and holding place of these digits."""
    parents = _by_row(sums, pd.factorize(places.str[:digits])[0]).astype(np.int64)
    return pd.factorize(parents * (int(sums["period"].max()) + 1) + sums["period"].to_numpy())[0]


def _marked_totals(sums: pd.DataFrame, context: ReadContext, takes_states: bool) -> pd.Series:
    """Rows with the geoid of a larger place, bare or filled out with zeros, that hold their parts' people."""
    geoids = sums["geoid"].cat.categories
    places = geoids.str.replace(r"^(\d\d)0{3,}$", r"\1", regex=True).str.replace(r"^(\d{5})0{6,}$", r"\1", regex=True)
    # One of a user's own ids may begin with another, and is no part of it.
    lengths = np.where(places.str.contains(OWN_MARK, regex=False), DIGITS["tract"], places.str.len())
    digits = _by_row(sums, np.where(places == NATION, 0, lengths))
    is_filled, people = _by_row(sums, places != geoids), sums["population"].to_numpy()
    is_total = np.zeros(len(sums), bool)
    for length in np.unique(digits)[-2::-1].tolist():
        groups, is_part = _groups(sums, places, length), (digits > length) & ~is_total
        parts, count = np.bincount(groups, people * is_part)[groups], np.bincount(groups, is_part)[groups]
        is_whole = (digits == length) & (count > 0)
        # A state beside some of its counties loses nothing. A county beside some of its tracts may show a hole, and
        # a control that differs from its parts' is a second opinion.
        may_exceed = np.where(is_filled, not context.study.synthetic, length <= DIGITS["state"] and not takes_states)
        fits = agrees(people, parts) | (may_exceed & (people > parts))
        if is_whole.any() and count[is_whole].max() < 2 and (context.study.synthetic or length > DIGITS["state"]):
            fits &= ~is_filled
        series = [sums[name] for name in ("scenario", "geoid") if name in sums]
        is_total |= is_whole & pd.Series(fits | ~is_whole).groupby(series, observed=True).transform("all").to_numpy()
    return pd.Series(is_total)


def _refuse_states(sums: pd.DataFrame, file: str) -> None:
    if wide := [geoid for geoid in labels_in(sums["geoid"]) if geoid == state_of(geoid)]:
        fault = f"{wide[0]} is the geoid of a {level_name(wide[0])}, and is not the sum of other rows"
        remedy = "If it is a county, write all five digits; otherwise check the counts, and remove its rows"
        raise InputError(Problem(file, "column geoid", fault, remedy))


def _unmarked_totals(
    cells: pd.DataFrame, sums: pd.DataFrame, periods: list[str], file: str, context: ReadContext
) -> pd.Series:
    """Rows of a place that holds, in every cell, as many people as the rest of its tract, county, state or table."""
    geoids = sums["geoid"].cat.categories
    found: list[str] = []
    finest = level_of(max(geoids, key=len))
    for level in [level for level in ALL_LEVELS[::-1] if is_finer(finest, level)]:
        rest = sums[~sums["geoid"].isin(found)] if found else sums
        digits = DIGITS.get(level, 0)
        halves = _halves(rest, _groups(rest, geoids, digits)) if len(rest) else []
        if not halves:
            continue
        largest = {geoid[:digits]: geoid for geoid in reversed(halves)}
        holders = pd.Series(geoids.str[:digits])
        is_left = np.bincount(rest["geoid"].cat.codes, minlength=len(geoids)) > 0
        holders = holders.where(holders.isin(list(largest)) & is_left)
        near = cells[_by_row(cells, holders.notna().to_numpy())]
        for holder, rows in near.groupby(_by_row(near, holders.to_numpy())):
            whole = largest[str(holder)]
            keys, _ = row_keys(rows, periods)
            if _is_total(rows[np.isin(keys, keys[rows["geoid"] == whole])], whole, file, context):
                found.append(whole)
    return sums["geoid"].isin(found)


def _halves(sums: pd.DataFrame, groups: np.ndarray) -> list[str]:
    """The places that in each of their periods have half the people of a group of three or more, largest first."""
    people = sums["population"].to_numpy()
    fits = agrees(people, np.bincount(groups, people)[groups] - people) & (np.bincount(groups, people > 0)[groups] > 2)
    if not fits.any():
        return []
    codes = sums["geoid"].cat.codes.to_numpy()
    halves = sums[fits & (np.bincount(codes, ~fits & (people > 0))[codes] == 0)]
    return halves.sort_values("population", ascending=False)["geoid"].unique().tolist()


def _is_total(rows: pd.DataFrame, whole: str, file: str, context: ReadContext) -> bool:
    parts = [geoid for geoid in rows["geoid"].unique().tolist() if geoid != whole]
    stands_out = _looks_like_a_total(whole, context) and not any(_looks_like_a_total(each, context) for each in parts)
    match = match_by_cell(rows, "geoid", whole, is_exact=not stands_out)
    if match is None or stands_out or context.study.synthetic:
        return match is not None and stands_out
    fault = f"{whole} has as many people as {some(sorted(parts), 3)} together, in every row"
    if match.is_telling and len(parts) >= FEWEST_PARTS_BEYOND_CHANCE:
        remedy = "Remove its rows if it is their total. If the table is made up, set `synthetic: true`"
        raise InputError(Problem(file, "column geoid", fault, remedy))
    if match.cells >= FEW_CELLS:
        context.warn("place_equals_others", file, f"{fault}. It was kept; if it is their total, remove it.")
    return False


def _looks_like_a_total(geoid: str, context: ReadContext) -> bool:
    """Whether a code is one that tables give to totals, or belongs to a county that bears its state's name."""
    county = county_of(geoid)
    if re.fullmatch(r"\d\d9{3,}|\d{5}9{6}\d?", geoid):
        return True
    if context.study.synthetic:
        return False
    if not county_exists(county):
        return True
    name = county_names()[county].removesuffix(" County")
    is_namesake = geoid == county and state_named(name) == state_of(county)
    return is_namesake or (level_of(geoid) == "block_group" and geoid.endswith("0"))
