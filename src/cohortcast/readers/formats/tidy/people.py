"""Users' tables of people, long or wide, as a row for each place, year and cell."""

import re
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from cohortcast.problems import InputError, Problem, some
from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats.people.labels import parse_age_band, parse_sex
from cohortcast.readers.formats.people.layouts import DIMENSIONS, Layout, merged
from cohortcast.readers.formats.people.race_labels import category_named
from cohortcast.readers.formats.people.races import REST
from cohortcast.readers.formats.tidy import ages, subtotals
from cohortcast.readers.formats.tidy.headings import Headings
from cohortcast.readers.formats.tidy.places import NAME_HEADINGS, STATE_HEADINGS, place_columns, place_geoids
from cohortcast.readers.table import Across, Part, Table, column_name, constant, melted, row_keys, unnumbered

PARSERS: dict[str, Callable[[str], Any]] = {"sex": parse_sex, "race": str, "age": lambda text: parse_age_band(text)[0]}


def read(headings: Headings, layout: Layout) -> Part:
    """The cells of a table, without its total rows. A totals layout keeps any finer cells for summing."""
    table = _long_table(headings, layout)
    dimensions = [name for name in DIMENSIONS if name in table]
    if "age" in table:
        table = subtotals.without_broad_ages(table, [name for name in layout.places if name in table])
    counts = table.count("population")
    totals = {name: subtotals.total_labels(table, name, counts, PARSERS[name]) for name in dimensions}
    cells = table.frame(
        **({"scenario": _scenarios(table, headings)} if layout.has_scenarios else {}),
        geoid=place_geoids(table, headings.header, layout.levels, with_totals=True),
        year=table.year(),
        **{name: _dimension(table, name, totals.get(name, set()), layout) for name in DIMENSIONS},
        population=counts,
    )
    if "age" in table:
        bands = {text: parse_age_band(text) for text in table.columns["age"].texts if text not in {"", *totals["age"]}}
        ages.check_ages(table, cells, bands, layout)
    cells = subtotals.without_subtotals(table, _checked_guesses(table, cells, headings), dimensions, layout)
    for name in layout.required:
        if cells[name].hasnans:
            undivided = table.rows.isin(cells.index[cells[name].isna()])
            table.report(name, undivided, "is a total with no detail beside it", f"Give a row for each {name}")
    table.check()
    return Part(table.name, cells)


def regroup_races(part: Part, context: ReadContext) -> Part:
    """The cells in the groups of `reading.races`. A label that names a group stays in it."""
    name, cells = part
    if group_of := _race_groups(context):
        unknown = [label for label in cells["race"].cat.categories if label.casefold() not in group_of]
        if unknown and REST not in group_of:
            fault = f"race {some(unknown)} is in no group of reading.races"
            remedy = f"Add it to a group, or give one group `{REST}`; remove its rows if it totals other races"
            raise InputError(Problem(name, "column race", fault, remedy))
        cells = merged(cells, "race", lambda race: group_of.get(race.casefold()) or group_of[REST])
    else:
        cells = merged(cells, "race", lambda race: None)
    return unnumbered(name, cells)


def _race_groups(context: ReadContext) -> dict[str, str]:
    """The group of each name and member in `reading.races`, in lower case."""
    setting = context.study.reading.races
    groups = setting if isinstance(setting, dict) else {}
    members = {member.casefold(): group for group, members in groups.items() for member in members}
    return {group.casefold(): group for group in groups} | members


def _long_table(headings: Headings, layout: Layout) -> Table:
    header, stated = headings.header, headings.header.sheet.facts.scenario
    keys = [name for name in (*layout.places, *DIMENSIONS) if name in header]
    across = _with_study_races(headings, layout)
    table = header.read([*keys, *place_columns(header)], across or ["population"])
    table = table.without_totals(*(name for name in ("geoid", "year") if name in table))
    if across:
        table = melted(table, across, "population")
        _note_unread_figures(table, headings)
    if stated and "scenario" in table:
        scenarios = table.columns["scenario"].texts
        table = table.where(table.matches("scenario", lambda text: text.casefold() == stated.casefold()))
        if not len(table):
            fault = f"it has no scenario {stated}, which reading.files asks for"
            raise InputError(Problem(table.name, "", fault, f"Choose one of {some(scenarios, 10)}"))
    return table


def _with_study_races(headings: Headings, layout: Layout) -> Across:
    """The columns across, with races under the study's labels; or without races, if only their totals can serve."""
    across, sheet = headings.across, headings.header.sheet
    races = sorted({labels["race"] for labels in across.values() if "race" in labels})
    groups, known = _race_groups(sheet.context), sheet.context.races
    spelling = {spell(label): label for spell in (category_named, column_name) for label in groups or known}
    spelling.pop(None, None)
    label_of = {race: spelling.get(column_name(race)) or spelling.get(category_named(race), race) for race in races}
    totals = {name: labels for name, labels in across.items() if "race" not in labels}
    fits = bool(groups) or not known or sorted(label_of.values()) == sorted(known)
    if races and totals and not (fits and "race" in layout.dimensions):
        if "race" in layout.dimensions:
            message = f"Its races ({some(races)}) are not the population's, so its columns of all races were used."
            sheet.context.warn("races_summed", sheet.name, message)
        return totals
    if len(set(label_of.values())) < len(races):
        return across
    return {name: {**each, "race": label_of[each["race"]]} if "race" in each else each for name, each in across.items()}


def _note_unread_figures(table: Table, headings: Headings) -> None:
    """In a wide table, a column of figures with a strange heading may be people who would go uncounted."""
    figures = [
        name
        for name in headings.unread
        if name not in (*STATE_HEADINGS, *NAME_HEADINGS)
        and all(re.fullmatch(r"[-+\d,. %]+", cell) for cell in headings.header.sample(name))
    ]
    if figures and all("race" in labels for labels in headings.across.values()):
        fault = f"races are across the columns, and {some(figures)} may be more of them"
        remedy = "Give a row for each race, or add a column `total`; remove columns that count no people"
        raise InputError(Problem(table.name, f"row {headings.header.index + 1}", fault, remedy))
    if figures:
        table.warn("columns_skipped", f"Left out {some(figures)}, whose headings name no year, sex, age or race.")


def _scenarios(table: Table, headings: Headings) -> pd.Categorical:
    if "scenario" in table:
        return table.category("scenario")
    sheet = headings.header.sheet
    name = sheet.facts.scenario or sheet.path.name.split(".")[0]
    if not sheet.facts.scenario:
        remedy = sheet.setting("scenario", "NAME")
        table.warn("scenario_named", f"It names no scenario, and is read as `{name}`. For another name, {remedy}.")
    return constant(name, len(table))


def _dimension(table: Table, name: str, totals: set[str], layout: Layout) -> pd.Categorical:
    if name not in table:
        return constant(None, len(table))
    spellings = table.usual_spellings(name) if name == "race" else {}

    def parser(text: str) -> str | int | None:
        is_absent = text in totals or (not text and name not in layout.required)
        return None if is_absent else PARSERS[name](spellings.get(text, text))

    return table.parse(name, parser)


def _checked_guesses(table: Table, cells: pd.DataFrame, headings: Headings) -> pd.DataFrame:
    """Warn of the columns told by their cells. Races that divide no place, as an area's largest does, are not kept."""
    guessed = dict(headings.guessed)
    if "race" in guessed and len(cells["race"].cat.categories) > 1:
        keys, _ = row_keys(cells, [name for name in cells.columns if name not in ("race", "population")])
        if len(np.unique(keys)) == len(cells):
            del guessed["race"]
            cells = cells.assign(race=constant(None, len(cells)))
    for key, heading in guessed.items():
        table.warn("column_recognised", f"Column {heading} was read as the {key}, to judge by its cells.")
    return cells
