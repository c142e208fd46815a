"""Rows that total a table's sexes, races or ages."""

import re
from collections.abc import Callable

import numpy as np
import pandas as pd

from cohortcast.problems import Problem
from cohortcast.readers.formats.people.labels import age_band, age_group
from cohortcast.readers.formats.people.layouts import Layout, summed
from cohortcast.readers.formats.people.sums import agrees
from cohortcast.readers.table import BadValueError, Table, column_name, is_total

# Rounding lets a total row differ from the sum of its parts by this many people, plus this share.
TOTAL_SLACK, TOTAL_SLACK_SHARE = 20, 0.005
WORDS_OF_TOTALS = re.compile(
    r"((grand|sub|the|of|and|or|any|races?|ethnicit(y|ies)|ethnic|origins?|groups?|sexes|genders|ages|population|pop"
    r"|persons|people|residents|combined|(?P<total>totals?|tot|all|both|everyone|everybody|overall))(_|$))+"
)
# Fewer ages than this may add up to another by chance.
FEWEST_AGES_IN_A_TOTAL = 6


def total_labels(table: Table, name: str, counts: np.ndarray, parse: Callable[[str], object]) -> set[str]:
    """The labels of a column that stand for all the others: by their words, or as a code that holds their sum."""
    column = table.columns[name]
    totals = {text for text in column.texts if is_total(text) or (name, text) in (("sex", "0"), ("age", "0+"))}
    if len(column.texts) > 1:
        matches = {text: WORDS_OF_TOTALS.fullmatch(column_name(text)) for text in column.texts}
        totals |= {text for text, match in matches.items() if match and match["total"]}
    others = [text for text in column.texts if text and text not in totals]
    codes = [text for text in others if _may_be_a_code(name, text, others, parse)]
    if codes and len(others) > (FEWEST_AGES_IN_A_TOTAL if name == "age" else 2):
        people = pd.Series(np.bincount(column.codes, np.nan_to_num(counts), len(column.texts)), column.texts)
        people = people.groupby(level=0).sum()[sorted(set(others))]
        totals |= {text for text in codes if people[text] and agrees(people[text], people.sum() - people[text])}
    return totals


def _may_be_a_code(name: str, text: str, labels: list[str], parse: Callable[[str], object]) -> bool:
    try:
        parse(text)
    except BadValueError:
        return not _is_broad(text)
    if name != "age" or not text.isdigit():
        return False
    return int(text) > 85 or (not int(text) and any(re.match(r"(?i)0\W+\d|under|<", label) for label in labels))


def _is_broad(text: str) -> bool:
    """Whether a label is a band of several five-year age groups."""
    try:
        first, last = age_band(text)
    except BadValueError:
        return False
    return first < last and age_group(first) != age_group(last) and text != "0+"


def without_broad_ages(table: Table, places: list[str]) -> Table:
    """The table without bands such as `65+` or `18-64`, if finer rows of each place and year hold their people."""
    column = table.columns["age"]
    is_broad = column.rows_where(_is_broad)
    if not is_broad.any() or is_broad.all():
        return table
    bands = np.array([_band_or_none(text) for text in column.texts])[column.codes]
    keys = pd.DataFrame({name: table.columns[name].codes for name in places}).groupby(places).ngroup().to_numpy()
    counts = np.nan_to_num(table.count("population"))
    table.check()
    for first, last in np.unique(bands[is_broad], axis=0).tolist():
        is_band = (bands == (first, last)).all(axis=1)
        inside = ~is_broad & (bands[:, 0] >= first) & (bands[:, 1] <= last)
        touching = ~is_broad & (bands[:, 0] <= last) & (bands[:, 1] >= first)
        whole, least, most = (np.bincount(keys, counts * rows) for rows in (is_band, inside, touching))
        slack = TOTAL_SLACK + TOTAL_SLACK_SHARE * whole
        if not touching.any() or ((whole > most + slack) | ((whole > 0) & (whole < least - slack))).any():
            return table
    names = ", ".join(text for text in column.texts if _is_broad(text))
    table.warn("total_rows_skipped", f"Ages {names} were left out, since finer ages are given.")
    return table.where(~is_broad)


def _band_or_none(text: str) -> tuple[int, int]:
    try:
        return age_band(text)
    except BadValueError:
        return -1, -1


def without_subtotals(table: Table, cells: pd.DataFrame, dimensions: list[str], layout: Layout) -> pd.DataFrame:
    """Drop the rows that total over a dimension beside rows that have it, if the two agree."""
    absent = np.zeros(len(cells), np.int8)
    for bit, name in enumerate(dimensions):
        absent |= cells[name].isna().to_numpy().astype(np.int8) << bit
    if not len(cells) or absent.min() == absent.max():
        return cells
    places = layout.places
    sums = summed(cells[[*places, "population"]].assign(absent=absent))
    group = "scenario" if layout.has_scenarios else "year"
    finest = sums.groupby(group, observed=True)["absent"].agg(np.bitwise_and.reduce)
    is_detail = absent == cells[group].map(finest).to_numpy()
    sums["is_detail"] = sums["absent"].to_numpy() == sums[group].map(finest).to_numpy()
    totals = sums[~sums["is_detail"]].merge(sums[sums["is_detail"]], "left", places, suffixes=("", "_detail"))
    detail = totals["population_detail"]
    slack = (TOTAL_SLACK + TOTAL_SLACK_SHARE * detail).fillna(0)
    wrong = totals[(totals["population"] - detail.fillna(0)).abs() > slack]
    for total in wrong.head(5).to_dict("records"):
        same = np.logical_and.reduce([(cells[name] == total[name]).to_numpy() for name in places])
        row = cells.index[(same & (absent == total["absent"])).argmax()]
        names = " and ".join(name for bit, name in enumerate(dimensions) if total["absent"] >> bit & 1)
        fault = (
            f"rows with no {names} hold {total['population']:,.0f} people for {total['geoid']} in {total['year']}, "
            f"but the detailed rows hold {np.nan_to_num(total['population_detail']):,.0f}"
        )
        remedy = f"Give one set of dimensions in each {group}, with a row for every {names} and no one counted twice"
        if "sex" in names and "0" in table.columns["sex"].texts:
            remedy = "A sex of 0 is read as both; if it is one of the two, write male and female. " + remedy
        table.problems.append(Problem(table.name, f"row {row}", fault, remedy))
    for name in dimensions:
        # A blank among filled cells is a lost label unless it is shown to be a total.
        blank = table.columns[name].blank() & ~is_detail
        if blank.any() and wrong.empty and (totals["population"] - detail).abs().max() > 1:
            table.report(name, blank, "is empty", f"Fill in the {name}, or write `total`")
    table.check()
    if not is_detail.all():
        message = f"{(~is_detail).sum():,} total row(s) were left out, first row {cells.index[is_detail.argmin()]}."
        table.warn("total_rows_skipped", message)
    return cells[is_detail]
