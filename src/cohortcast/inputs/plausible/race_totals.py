"""Races that count the same people twice: a total under any label, and groups that overlap."""

import re
from itertools import combinations, permutations

import numpy as np
import pandas as pd

from cohortcast.problems import InputError, Problem, some
from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats.people.layouts import summed
from cohortcast.readers.formats.people.race_labels import may_overlap, must_overlap, people_named
from cohortcast.readers.formats.people.sums import FEW_CELLS, Match, agrees, match_by_cell
from cohortcast.readers.table import labels_in, relabel, row_keys

LIKE_A_TOTAL = re.compile(r"(?i)0+|9+|-\d|t|\W+|(?!.*other).*(?<![a-z])(tot|every|combined|(all|sum|both)(?![a-z])).*")
# Every subset of this many races is tried as a total's parts, and of more only the whole set.
MOST_RACES_SEARCHED = 14
ONCE_EACH = "Give one set of groups that counts everyone once, such as Hispanic people and each race without them"


def without_race_totals(cells: pd.DataFrame, places: list[str], file: str, context: ReadContext) -> pd.DataFrame:
    """Cells without a race that is the sum of all the others. Refuses races that overlap in any other way."""
    races = labels_in(cells["race"])
    overlapping = [pair for pair in combinations(races[:100], 2) if must_overlap(*pair)]
    unnamed = [race for race in races if people_named(race) is None] if len(races) > 1 else []
    if overlapping or unnamed:
        people = _by_race(cells, places, races)
        for pair in overlapping:
            if (people[list(pair)] > 0).all(axis="columns").any():
                fault = f"the races {pair[0]!r} and {pair[1]!r} overlap, so some people are counted twice"
                raise InputError(Problem(file, "column race", fault, ONCE_EACH))
        total = next((race for race in unnamed if _is_total(race, people, cells, places, file, context)), None)
        if total is not None:
            context.warn("total_rows_skipped", file, f"Left out race {total!r}, which is the sum of the others.")
            cells = cells[cells["race"] != total]
            cells = cells.assign(race=relabel(cells["race"], lambda race: None if race == total else race))
            return without_race_totals(cells, places, file, context)
    if doubtful := next((pair for pair in permutations(races[:100], 2) if may_overlap(*pair)), None):
        message = f"If {doubtful[0]!r} includes Hispanic people, {doubtful[1]!r} counts them again. {ONCE_EACH}."
        context.warn("races_may_overlap", file, message)
    return cells


def _by_race(cells: pd.DataFrame, places: list[str], races: list[str]) -> pd.DataFrame:
    """People by place and period, with a column for each race."""
    sums = summed(cells, [*places, "race"]).dropna(subset="race")
    rows = pd.factorize(row_keys(sums, places)[0])[0]
    people = np.zeros((rows.max() + 1, len(sums["race"].cat.categories)))
    people[rows, sums["race"].cat.codes] = sums["population"]
    return pd.DataFrame(people, columns=sums["race"].cat.categories)[races]


def _is_total(
    race: str, people: pd.DataFrame, cells: pd.DataFrame, places: list[str], file: str, context: ReadContext
) -> bool:
    people = people[people[race] > 0]
    others = [other for other in people.columns if other != race and people[other].any()]
    is_like_a_total = bool(LIKE_A_TOTAL.fullmatch(race))
    stands_out = is_like_a_total or all(map(people_named, others))
    for parts in _sets_that_add_up(people[race].to_numpy(), people[others]):
        is_of_all = len(parts) == len(others)
        match = _match(cells, places, race, parts, is_exact=not (is_of_all and (stands_out or len(people) > 1)))
        if match is None:
            continue
        fault = f"race {race!r} has as many people as {some([repr(part) for part in parts])} together, in every row"
        is_certain = match.is_telling or (stands_out and (is_like_a_total or not _is_in_setting(race, context)))
        if is_of_all and (is_certain or (race.isdigit() and match.cells >= FEW_CELLS and not context.study.synthetic)):
            return True
        if not is_of_all and (match.is_telling or (match.cells >= FEW_CELLS and is_like_a_total)):
            raise InputError(Problem(file, "column race", f"{fault}, so some people are counted twice", ONCE_EACH))
        if match.cells >= FEW_CELLS and not context.study.synthetic:
            context.warn("race_equals_others", file, f"The {fault}. It was kept; if it is their total, remove it.")
        return False
    if others and is_like_a_total and (people[race] >= people[others].sum(axis="columns")).all():
        fault = f"race {race!r} looks like a total of all races, but is not the sum of {some(others)}"
        remedy = "If it is a total, add the races that make up the rest; if it is a race, give it a name"
        if all(map(people_named, others)) and not _is_in_setting(race, context):
            raise InputError(Problem(file, "column race", fault, remedy))
        context.warn("race_equals_others", file, f"The {fault}, and was kept. {remedy}.")
    return False


def _is_in_setting(race: str, context: ReadContext) -> bool:
    groups = context.study.reading.races
    listed = [each for group in groups.items() for each in (group[0], *group[1])] if isinstance(groups, dict) else []
    return race.casefold() in map(str.casefold, [*listed, *context.races])


def _sets_that_add_up(total: np.ndarray, others: pd.DataFrame) -> list[list[str]]:
    """The sets of two or more columns whose sum is the total in every row: all the columns first, then the nearest."""
    count, people = others.shape[1], others.to_numpy()
    subsets = np.ones((1, count), bool)
    if count <= MOST_RACES_SEARCHED:
        subsets = (np.arange(2**count)[:, None] >> np.arange(count) & 1).astype(bool)
    subsets = subsets[subsets.sum(axis=1) >= 2]
    for rows in np.array_split(np.arange(len(total)), len(total) // 256 + 1):
        subsets = subsets[agrees(total[rows], subsets @ people[rows].T).all(axis=1)]
    order = np.lexsort((np.abs(subsets @ people.sum(axis=0) - total.sum()), ~subsets.all(axis=1)))
    return [others.columns[subset].tolist() for subset in subsets[order][:5]]


def _match(cells: pd.DataFrame, places: list[str], race: str, parts: list[str], is_exact: bool) -> Match | None:
    rows = cells[cells["race"].isin([race, *parts])]
    keys, _ = row_keys(rows, places)
    return match_by_cell(rows[np.isin(keys, keys[rows["race"] == race])], "race", race, is_exact)
