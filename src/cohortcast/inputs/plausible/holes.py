"""Sexes, ages and races that have no row where it is not credible that nobody is there.

A cell with no row is zero, and small areas do lack a sex or an age. So each absent cell is given the people that the
cells around it suggest, and is refused only if those are many.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from cohortcast.geography import county_of
from cohortcast.problems import Problem, refuse, some
from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats.people.labels import OLDEST_GROUP, SPLIT_THE_OPEN_GROUP
from cohortcast.readers.formats.people.layouts import AGE_GROUPS, Layout, merged, summed
from cohortcast.readers.table import row_keys

SEXES = ("female", "male")
GROUPS = len(AGE_GROUPS)
# The people expected in a hole at which it is refused. A file that leaves out its zeros is held to a higher bar,
# because a survey finds nobody in some cells that have hundreds.
TOO_MANY_OF_AN_AGE, TOO_MANY_IF_SPARSE, TOO_MANY_IF_SPARSE_COUNTY = 100, 1000, 300
TOO_MANY_OF_A_SEX_OR_RACE = 500
WORTH_A_WARNING = 0.25
# This many gaps between small counts show that a file leaves out its zeros.
GAPS_OF_A_SPARSE_FILE, SMALL_COUNT = 3, 20
# With this many under ten of one sex, a place has families, and is no prison, campus or retirement town.
CHILDREN = 20
SERIES_AT_A_TIME = 2**16
ADD_THE_ROWS = "Add the missing rows. Only if nobody is there, give a row of 0"


def check_holes(cells: pd.DataFrame, layout: Layout, file: str, context: ReadContext) -> None:
    """Refuse holes that are not credible, and warn of doubtful ones. Ages must be in five-year groups."""
    if _is_full_grid(cells, layout):
        return
    found = []
    for rows in _by_dimensions(cells):
        for holes in _holes_at_each_level(rows, layout):
            refuse(list(_problems(holes[holes["excess"] >= 1], layout, file)))
            found.append(holes)
    if layout.universe != "group_quarters":
        found.append(_absent_races(cells, layout))
        refuse(list(_problems(found[-1][found[-1]["excess"] >= 1], layout, file)))
    if doubtful := [holes for holes in found if len(holes)]:
        fault = next(_problems(doubtful[0], layout, file)).fault
        context.warn("cells_absent", file, f"{fault}. Such cells are read as zero; check that nobody is there.")


def _is_full_grid(cells: pd.DataFrame, layout: Layout) -> bool:
    """Whether every place, period and race has every cell, as most large tables do."""
    labels = [len(cells[name].cat.categories) or 1 for name in (*layout.places, "race") if name != "year"]
    is_full = len(cells) == math.prod(labels) * cells["year"].nunique() * len(SEXES) * GROUPS
    return is_full and not any(cells[name].hasnans for name in ("sex", "age"))


def _by_dimensions(cells: pd.DataFrame) -> Iterator[pd.DataFrame]:
    """The rows that have a sex, an age or both, kind by kind."""
    kinds = cells["sex"].notna().to_numpy().view(np.int8) + 2 * cells["age"].notna().to_numpy().view(np.int8)
    for kind in (1, 2, 3):
        if (is_kind := kinds == kind).any():
            yield cells if is_kind.all() else cells[is_kind]


def _holes_at_each_level(rows: pd.DataFrame, layout: Layout) -> Iterator[pd.DataFrame]:
    """Holes too small to tell in each area add up in its county, and in the whole table."""
    counties = county_of(rows["geoid"].cat.categories)
    are_counties = counties.equals(rows["geoid"].cat.categories)
    has_races = len(rows["race"].cat.categories) > 1
    is_whole_place = are_counties and layout.universe != "group_quarters"
    by_race = _holes(rows, [*layout.places, "race"], layout, is_whole_place and not has_races)
    if by_race is None:
        return
    if has_races:
        rows = summed(rows, [*layout.places, "sex", "age"])
    levels = [_holes(rows, layout.places, layout, is_whole_place) if has_races else None]
    levels.append(by_race if has_races else by_race.drop(columns="race"))
    if not are_counties:
        rows = merged(rows, "geoid", county_of)
        levels.append(_holes(rows, layout.places, layout, is_whole_place=False))
    levels.append(_holes(summed(rows, [*layout.periods, "sex", "age"]), layout.periods, layout, is_whole_place=False))
    yield from (holes for holes in levels if holes is not None)


def _holes(rows: pd.DataFrame, series: list[str], layout: Layout, is_whole_place: bool) -> pd.DataFrame | None:
    """Each doubtful hole, with its expected people as a multiple of the limit (`excess`). None if no cell is absent.

    is_whole_place: each series is everyone in a county or more, and so has both sexes and all ages.
    """
    has_sex, has_age = rows["sex"].notna().iloc[0], rows["age"].notna().iloc[0]
    shape = (len(SEXES) if has_sex else 1, GROUPS if has_age else 1)
    keys, size = row_keys(rows, series)
    if size > len(rows):
        keys = pd.factorize(keys)[0]
    counts = np.bincount(keys)
    is_short = (counts > 0) & (counts < shape[0] * shape[1])
    if not is_short.any():
        return None
    is_partial = is_short[keys]
    partial, numbers = rows[is_partial], (np.cumsum(is_short) - 1)[keys[is_partial]]
    people = np.full((is_short.sum(), *shape), np.nan, np.float32)
    sexes = (partial["sex"] == SEXES[1]).to_numpy().astype(np.int8)
    ages = partial["age"].to_numpy(np.int8) // 5 if has_age else 0
    people[numbers, sexes, ages] = partial["population"].to_numpy()
    example = np.zeros(len(people), np.int64)
    example[numbers] = np.arange(len(numbers))
    labels = partial[series].iloc[example].reset_index(drop=True)
    holes = [_absent_sexes(people, labels, rows, is_whole_place)] if has_sex else []
    if has_age:
        holes.append(_absent_ages(people, labels, is_whole_place, layout.universe == "group_quarters"))
    found = pd.concat(holes, ignore_index=True)
    return found[found["excess"] >= WORTH_A_WARNING].sort_values("excess", ascending=False)


def _absent_sexes(people: np.ndarray, labels: pd.DataFrame, rows: pd.DataFrame, is_whole_place: bool) -> pd.DataFrame:
    series, sexes = np.nonzero(np.isnan(people).all(axis=2))
    present = np.nansum(people[series], axis=(1, 2))
    has_families = np.nansum(people[series, :, :2], axis=(1, 2)) >= CHILDREN if people.shape[2] > 1 else False
    holes = labels.iloc[series].assign(column="sex", label=np.array(SEXES)[sexes], is_top=False)
    excess = present / TOO_MANY_OF_A_SEX_OR_RACE
    in_other_years = np.zeros(len(holes), bool)
    if (excess >= WORTH_A_WARNING).any():
        key = [*(name for name in labels.columns if name != "year"), "sex"]
        rows = rows[rows["geoid"].isin(holes["geoid"])] if "geoid" in key else rows
        years = summed(rows, [*key, "year"]).groupby(key, observed=True, dropna=False, as_index=False)["population"]
        other = holes.assign(sex=holes["label"]).merge(years.max(), "left", key)["population"].to_numpy()
        in_other_years = other >= present / 2
    # A prison may have opened or closed, so another year alone is only a doubt.
    doubt = np.minimum(excess, WORTH_A_WARNING) * in_other_years
    excess[in_other_years & has_families] /= WORTH_A_WARNING
    return holes.assign(excess=np.where(has_families | is_whole_place, excess, doubt))


@dataclass
class _Ages:
    """For each series, sex and age: the nearest ages that have a row, and their people."""

    people: np.ndarray

    def __post_init__(self) -> None:
        self.absent = np.isnan(self.people)
        positions = np.arange(GROUPS, dtype=np.int8)
        self.before = np.maximum.accumulate(np.where(self.absent, -1, positions), axis=2)
        self.after = np.minimum.accumulate(np.where(self.absent, GROUPS, positions)[..., ::-1], axis=2)[..., ::-1]
        self.younger = np.nan_to_num(np.take_along_axis(self.people, self.before.clip(min=0), axis=2))
        self.older = np.nan_to_num(np.take_along_axis(self.people, self.after.clip(max=GROUPS - 1), axis=2))
        self.is_gap = self.absent & (self.before >= 0) & (self.after < GROUPS)

    def expected(self, is_whole_place: bool, is_group_quarters: bool) -> np.ndarray:
        """The people that the first of each run of absent ages would have, by series and age."""
        given = (~self.absent).sum(axis=2, keepdims=True)
        has_families = np.nansum(self.people[..., :2], axis=2, keepdims=True) >= CHILDREN
        is_first = self.absent & (np.arange(GROUPS) == self.before + 1)
        is_short = self.after - self.before <= 4
        counted = [
            (self.is_gap, is_short | (has_families & (not is_group_quarters)), np.minimum(self.younger, self.older)),
            (self.after == GROUPS, has_families & (self.before >= AGE_GROUPS.index(60)), self.younger / 2),
            (self.before < 0, (self.after <= AGE_GROUPS.index(10)) & (not is_group_quarters), self.older),
        ]
        expected = sum(people * (where & (is_odd | is_whole_place)) for where, is_odd, people in counted)
        # A few ages alone are an institution, or a table made up to try something out.
        return (expected * (is_first & (given >= (12 if is_group_quarters else 5 if is_whole_place else 6)))).sum(1)


def _absent_ages(
    people: np.ndarray, labels: pd.DataFrame, is_whole_place: bool, is_group_quarters: bool
) -> pd.DataFrame:
    expected, small_gaps = [], 0
    for start in range(0, len(people), SERIES_AT_A_TIME):
        ages = _Ages(people[start : start + SERIES_AT_A_TIME])
        expected.append(ages.expected(is_whole_place, is_group_quarters))
        is_small = (np.minimum(ages.younger, ages.older) < SMALL_COUNT) & (ages.after - ages.before <= 3)
        small_gaps += (ages.is_gap & is_small).sum()
    limit = TOO_MANY_OF_AN_AGE
    if small_gaps >= GAPS_OF_A_SPARSE_FILE:
        limit = TOO_MANY_IF_SPARSE_COUNTY if is_whole_place else TOO_MANY_IF_SPARSE
    excess = np.concatenate(expected) / limit
    series, groups = np.nonzero(excess >= WORTH_A_WARNING)
    absent = np.isnan(people[series])
    is_top = (absent | (np.arange(GROUPS) < groups[:, None, None])).all(axis=(1, 2))
    lacks = absent[np.arange(len(series)), :, groups]
    of_sex = np.where(lacks.all(axis=1), "", np.array([f" among {sex}s" for sex in SEXES])[lacks.argmax(axis=1)])
    names = [f"{AGE_GROUPS[group]}{sex}" for group, sex in zip(groups.tolist(), of_sex.tolist(), strict=True)]
    return labels.iloc[series].assign(column="age", label=names, is_top=is_top, excess=excess[series, groups])


def _absent_races(cells: pd.DataFrame, layout: Layout) -> pd.DataFrame:
    """Races with no row in a place and year, though the place has many in other years and that year has the race."""
    none = pd.DataFrame({"excess": []})
    if len(cells["race"].cat.categories) < 2:
        return none
    sums = summed(cells, [*layout.places, "race"]).dropna(subset="race")
    keys, _ = row_keys(sums, layout.places)
    races = np.unique(keys, return_counts=True)[1]
    if races.min() == len(cells["race"].cat.categories):
        return none
    series = [name for name in layout.places if name != "year"]
    least = sums.groupby([*series, "race"], observed=True, as_index=False)["population"].min()
    least = least[least["population"] >= TOO_MANY_OF_A_SEX_OR_RACE]
    wanted = sums[layout.places].drop_duplicates().merge(least, on=series)
    wanted = wanted.merge(sums[[*layout.periods, "race"]].drop_duplicates())
    holes = wanted.merge(sums[[*layout.places, "race"]], "left", indicator=True).query("_merge == 'left_only'")
    is_county = holes["geoid"].astype(str) == county_of(holes["geoid"].astype(str))
    excess = np.where(is_county, 1, WORTH_A_WARNING)
    return holes[layout.places].assign(column="race", label=holes["race"].astype(str), is_top=False, excess=excess)


def _problems(holes: pd.DataFrame, layout: Layout, file: str) -> Iterator[Problem]:
    if holes.empty:
        return
    key = [name for name in ("scenario", "race", "column", "label", "is_top") if name in holes]
    for _, same in list(holes.groupby(key, observed=True, dropna=False, sort=False))[:3]:
        hole = same.iloc[0]
        geoids = sorted(set(same["geoid"])) if "geoid" in same else ["the table"]
        years = sorted(set(same.loc[same["geoid"] == geoids[0], "year"] if "geoid" in same else same["year"]))
        race = f" of race {hole['race']}" if pd.notna(hole.get("race")) else ""
        fault = f"{geoids[0]} has no rows for {hole['column']} {hole['label']}{race} in {some(years, 3)}"
        fault += f", nor {'has' if len(geoids) == 2 else 'have'} {some(geoids[1:], 3)}" if geoids[1:] else ""
        if hole["column"] == "sex":
            fault += f": every row is {SEXES[int(hole['label'] == SEXES[0])]}"
        remedy = ADD_THE_ROWS
        if hole["is_top"]:
            last = int(hole["label"]) - 5
            fault += f": its ages stop at {last}, short of {OLDEST_GROUP} and over"
            remedy = f"Add the missing rows. If {last} means {last} and over: {SPLIT_THE_OPEN_GROUP.lower()}"
        place = f"scenario {hole['scenario']}" if layout.has_scenarios else f"column {hole['column']}"
        yield Problem(file, place, fault, remedy)
