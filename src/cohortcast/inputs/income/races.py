"""Which PUMS races and Hispanic origins each of the study's race labels stands for."""

import pandas as pd

from cohortcast.inputs.spec import Tables
from cohortcast.problems import InputError, Problem, refuse
from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats.people.assembly import WHITE_INCLUDES_HISPANIC
from cohortcast.readers.formats.people.layouts import ALL_RACES
from cohortcast.readers.formats.people.races import CATEGORIES, EVERYONE, REST, People, groups_from_setting
from cohortcast.readers.table import column_name, labels_in

RAC1P = {
    "white": [1],
    "black": [2],
    "american_indian": [3, 4, 5],
    "asian": [6],
    "pacific_islander": [7],
    "other_race": [8],
    "two_or_more": [9],
}
NAMES_FOR_THE_REST = ("non_white", "nonwhite", "other")


def race_members(tables: Tables, context: ReadContext) -> pd.DataFrame:
    """One row per race label, RAC1P code and origin that it covers."""
    labels = labels_in(tables["population"]["race"])
    groups = _groups(labels, context)
    if unknown := [label for label in labels if not groups.get(label)]:
        message = f"The schedule of all races is used for {', '.join(unknown)}. Say who they are in income.races."
        context.warn("income_race_unknown", "income.races", message)
    groups = {label: groups.get(label) or EVERYONE for label in labels}
    tables["pums_persons"] = _with_race_codes(tables["pums_persons"], groups)
    rows = [
        (label, code, is_hispanic)
        for label, group in groups.items()
        for race, is_hispanic in sorted(group)
        for code in RAC1P[race]
    ]
    return pd.DataFrame(rows, columns=["race", "rac1p", "is_hispanic"])


def _groups(labels: list[str], context: ReadContext) -> dict[str, People]:
    """Each label's people: from income.races, else from reading.races, else from the label itself."""
    stated, regrouped = context.study.income.races, context.study.reading.races
    _refuse_unknown_names(labels, context)
    if labels == [ALL_RACES] and not stated:
        return {ALL_RACES: EVERYONE}
    ignores_origin = any(warning.code == WHITE_INCLUDES_HISPANIC for warning in context.warnings)
    members = {}
    for label in labels:
        name = column_name(label)
        read_as = regrouped.get(label, []) if isinstance(regrouped, dict) else []
        if label in stated:
            members[label] = stated[label]
        elif read_as and all(map(_is_category, read_as)):
            members[label] = read_as
        elif name in CATEGORIES:
            members[label] = [name, "hispanic_white"] if ignores_origin and name == "white" else [name]
        elif name in NAMES_FOR_THE_REST:
            members[label] = [REST]
    return groups_from_setting(members)


def _is_category(name: str) -> bool:
    return name == REST or name.casefold() in CATEGORIES


def _refuse_unknown_names(labels: list[str], context: ReadContext) -> None:
    path, problems = context.study.path, []
    for label, members in context.study.income.races.items():
        place = f"income.races.{label}"
        if label not in labels:
            problems.append(Problem(path, place, "the population has no such race", f"Use {', '.join(labels)}"))
        remedy = f"Use {', '.join([*CATEGORIES, REST])}"
        problems += [
            Problem(path, place, f"{member} is not a PUMS race", remedy)
            for member in members
            if not _is_category(member)
        ]
    refuse(problems)


def _with_race_codes(persons: pd.DataFrame, groups: dict[str, People]) -> pd.DataFrame:
    """A file may lack RAC1P or HISP if no label depends on it, and then any code will do."""
    needed = {
        "rac1p": any(
            (other, origin) not in group for group in groups.values() for _, origin in group for other in RAC1P
        ),
        "hisp": any((race, not origin) not in group for group in groups.values() for race, origin in group),
    }
    for name, is_needed in needed.items():
        if is_needed and persons[name].isna().any():
            file = persons.loc[persons[name].isna(), "file"].iloc[0]
            fault = f"there is no column {name.upper()}, which tells the study's races apart"
            raise InputError(Problem(file, "", fault, "Keep the column"))
    return persons.fillna(dict.fromkeys(needed, 1))
