"""The checks of a table's ages that need the bands as they were written."""

from itertools import pairwise

import numpy as np
import pandas as pd

from cohortcast.problems import InputError, Problem, some
from cohortcast.readers.formats.people.labels import OLDEST_GROUP, SPLIT_EACH_GROUP, age_group, band_from_date
from cohortcast.readers.formats.people.layouts import Layout, summed
from cohortcast.readers.table import Table, categorical, row_keys

AGE_CODES = [list(range(first, last + 1)) for first in (0, 1) for last in (17, 18, 19)]
TEN_YEAR_GROUPS = [list(range(0, last + 1, 10)) for last in (70, 80, 90, 100)]
# With this many bare numbers, each is one year of age and not the start of a band.
SINGLE_YEARS = 40
# With this many people at the ages on either side, the age between is not empty.
CROWDED_AGE = 100

Bands = dict[str, tuple[int, int]]


def check_ages(table: Table, cells: pd.DataFrame, bands: Bands, layout: Layout) -> None:
    """Refuse ages that are codes, that overlap, or that leave out part of a five-year group."""
    if dates := [text for text in bands if band_from_date(text)]:
        repairs = [f"{text} as {bands[text][0]}-{bands[text][1]}" for text in dates]
        table.warn("ages_from_dates", f"A spreadsheet had turned ages into dates. Read {some(repairs)}.")
    firsts = sorted({first for first, last in bands.values() if first == last})
    all_bare = len(firsts) == len(set(bands.values()))
    if all_bare and firsts in AGE_CODES:
        fault = f"the ages run {firsts[0]} to {firsts[-1]}, which look like codes for age groups"
        raise _refusal(table, fault, "Write the lower bound of the group that each code stands for: 0, 5 ... 85")
    if all_bare and firsts in TEN_YEAR_GROUPS:
        raise _refusal(table, "the ages are ten-year groups", SPLIT_EACH_GROUP)
    if all_bare and {0, 18, 65} <= {*firsts} and not {19, 20, 21} & {*firsts}:
        fault = f"the ages {some(firsts, 8)} look like the starts of broad bands"
        raise _refusal(table, fault, SPLIT_EACH_GROUP)
    if 99 in firsts and 98 not in firsts:
        fault = "age 99 stands apart from the other ages, and looks like a code for all ages"
        raise _refusal(table, fault, "Write `total`, or `99+` if it is an age")
    if _overlap(bands):
        _refuse_overlaps(table, cells, bands, layout)
    if any(first % 5 and first < OLDEST_GROUP for first, _ in bands.values()) or any(
        last % 5 != 4 and first < last < OLDEST_GROUP for first, last in bands.values()
    ):
        _refuse_gaps(table, cells, bands, layout, len(firsts) >= SINGLE_YEARS)


def _refusal(table: Table, fault: str, remedy: str) -> InputError:
    return InputError(Problem(table.name, "column age", fault, remedy))


def _overlap(bands: Bands) -> tuple[str, str] | None:
    """Two labels of which the second starts inside the first. Equal starts show up as duplicate rows."""
    ordered = sorted(bands, key=bands.__getitem__)
    return next(((a, b) for a, b in pairwise(ordered) if bands[a][0] < bands[b][0] <= bands[a][1]), None)


def _refuse_overlaps(table: Table, cells: pd.DataFrame, bands: Bands, layout: Layout) -> None:
    # Years and scenarios may band their ages differently.
    used = cells[layout.periods].assign(code=table.columns["age"].codes).drop_duplicates()
    for _, group in used.groupby(layout.periods, observed=True):
        names = {table.columns["age"].texts[code] for code in group["code"]}
        if pair := _overlap({text: band for text, band in bands.items() if text in names}):
            fault = f"the ages {pair[0]!r} and {pair[1]!r} overlap in {group['year'].iloc[0]}"
            raise _refusal(table, fault, "Keep one set of bands that has every age once")


def _refuse_gaps(table: Table, cells: pd.DataFrame, bands: Bands, layout: Layout, has_singles: bool) -> None:
    """Once finer ages are added into five-year groups, a missing one can no longer be seen."""
    column = table.columns["age"]
    labelled = cells.assign(age=categorical([bands.get(text) for text in column.texts], column.codes))
    for series in ([*layout.places, "sex"], layout.periods):
        labelled = summed(labelled, [*series, "age"])
        rows = labelled[labelled["age"].notna()]
        first, last = np.array(rows["age"].cat.categories.tolist())[rows["age"].cat.codes].T
        density = rows["population"].to_numpy() / (last - first + 1)
        keys, _ = row_keys(rows, series)
        is_gap = (keys[1:] == keys[:-1]) & (first[1:] > last[:-1] + 1) & (last[:-1] + 1 < OLDEST_GROUP)
        is_gap &= (has_singles | (first < last)[:-1]) & (np.minimum(density[1:], density[:-1]) >= CROWDED_AGE)
        for index in np.flatnonzero(is_gap).tolist():
            start, end = last[index] + 1, first[index + 1]
            if (start, end) != (age_group(start), age_group(end)):
                place = f"{rows['geoid'].iloc[index]} has" if "geoid" in rows else "there are"
                fault = f"{place} no rows for age {start} in {rows['year'].iloc[index]}"
                raise _refusal(table, fault, "Add the missing rows")
