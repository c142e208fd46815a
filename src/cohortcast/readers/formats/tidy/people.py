"""Tidy tables of people: a row for each place, year and cell."""

from itertools import pairwise

import numpy as np
import pandas as pd

from cohortcast.problems import InputError, Problem, some
from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats.people.labels import band_from_date, parse_age_band, parse_sex
from cohortcast.readers.formats.people.layouts import DIMENSIONS, Layout, merged, summed
from cohortcast.readers.formats.people.races import REST
from cohortcast.readers.table import Header, Part, Table, constant, is_total, stack, unnumbered

ALIASES = {
    "geoid": ["geo_id", "gisjoin", "geoid20", "geoid10", "fips", "county_fips"],
    "sex": ["gender"],
    "age": ["age_group", "agegroup", "age_band"],
    "population": ["pop", "persons", "count"],
}
AGE_CODES = [list(range(first, last + 1)) for first in (0, 1) for last in (17, 18, 19)]
# Rounding lets a total row differ from the sum of its parts by this many people, plus this share.
TOTAL_SLACK, TOTAL_SLACK_SHARE = 20, 0.005


def read(header: Header, layout: Layout) -> Part:
    """The cells of a tidy table, without its total rows. A totals layout keeps any finer cells for summing."""
    dimensions = [name for name in DIMENSIONS if name in header]
    table = header.read([*layout.places, *dimensions], ["population"]).without_totals("geoid", "year")
    cells = table.frame(
        **({"scenario": table.category("scenario")} if layout.has_scenarios else {}),
        geoid=table.geoid(levels=layout.levels),
        year=table.year(),
        **{name: _dimension(table, name, layout) for name in DIMENSIONS},
        population=table.count("population"),
    )
    if "age" in table:
        _check_ages(table, cells, layout)
    cells = _without_subtotals(table, cells, dimensions, layout)
    for name in layout.required:
        if cells[name].hasnans:
            undivided = table.rows.isin(cells.index[cells[name].isna()])
            table.report(name, undivided, "is a total with no detail beside it", f"Give a row for each {name}")
    table.check()
    return Part(table.name, cells)


def regroup_races(parts: list[Part], context: ReadContext) -> Part:
    """The parts as one, in the groups of `reading.races`. A label that names a group stays in it."""
    setting, name = context.study.reading.races, some([part.name for part in parts], 3)
    cells = stack([part.frame for part in parts])
    if isinstance(setting, dict):
        group_of = {group.casefold(): group for group in setting}
        group_of |= {member.casefold(): group for group, members in setting.items() for member in members}
        unknown = [label for label in cells["race"].cat.categories if label.casefold() not in group_of]
        if unknown and REST not in group_of:
            fault = f"race {some(unknown)} is in no group of reading.races"
            raise InputError(Problem(name, "column race", fault, f"Add it to a group, or give one group `{REST}`"))
        cells = merged(cells, "race", lambda race: group_of.get(race.casefold()) or group_of[REST])
    else:
        cells = merged(cells, "race", lambda race: None)
    return unnumbered(name, cells)


def _dimension(table: Table, name: str, layout: Layout) -> pd.Categorical:
    if name not in table:
        return constant(None, len(table))
    spellings = table.usual_spellings(name) if name == "race" else {}

    def parser(text: str) -> str | int | None:
        if is_total(text) or (not text and name not in layout.required) or (name, text) == ("sex", "0"):
            return None
        if name == "race":
            return spellings.get(text, text)
        return parse_sex(text) if name == "sex" else parse_age_band(text)[0]

    return table.parse(name, parser)


def _check_ages(table: Table, cells: pd.DataFrame, layout: Layout) -> None:
    texts = [text for text in table.columns["age"].texts if text and not is_total(text)]
    bands = {text: parse_age_band(text) for text in texts}
    if dates := [text for text in texts if band_from_date(text)]:
        repairs = [f"{text} as {bands[text][0]}-{bands[text][1]}" for text in dates]
        table.warn("ages_from_dates", f"A spreadsheet had turned ages into dates. Read {some(repairs)}.")
    firsts = sorted({first for first, last in bands.values() if first == last})
    if len(firsts) == len(set(bands.values())) and firsts in AGE_CODES:
        fault = f"the ages run {firsts[0]} to {firsts[-1]}, which look like codes for age groups"
        raise InputError(Problem(table.name, "column age", fault, "Write each group's lower bound: 0, 5 ... 85"))
    if 99 in firsts and 98 not in firsts:
        fault = "age 99 stands apart from the other ages, and looks like a code for all ages"
        raise InputError(Problem(table.name, "column age", fault, "Write `total`, or 85 if it is an age"))
    if not _overlap(bands):
        return
    # Years and scenarios may band their ages differently.
    groups = [name for name in layout.places if name != "geoid"]
    used = cells[groups].assign(code=table.columns["age"].codes).drop_duplicates()
    for _, group in used.groupby(groups, observed=True):
        names = {table.columns["age"].texts[code] for code in group["code"]}
        if pair := _overlap({text: band for text, band in bands.items() if text in names}):
            fault = f"the ages {pair[0]!r} and {pair[1]!r} overlap in {group['year'].iloc[0]}"
            raise InputError(Problem(table.name, "column age", fault, "Remove the rows of the wider band"))


def _overlap(bands: dict[str, tuple[int, int]]) -> tuple[str, str] | None:
    """Two labels of which the second starts inside the first. Equal starts show up as duplicate rows."""
    ordered = sorted(bands, key=bands.__getitem__)
    return next(((a, b) for a, b in pairwise(ordered) if bands[a][0] < bands[b][0] <= bands[a][1]), None)


def _without_subtotals(table: Table, cells: pd.DataFrame, dimensions: list[str], layout: Layout) -> pd.DataFrame:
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
        remedy = f"Give one set of dimensions in each {group}: fill in the {names}, or remove the total rows"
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
