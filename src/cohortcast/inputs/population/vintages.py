"""Moving the years that are on another census's areas onto the crosswalk's target areas, conserving people."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from cohortcast.geography import county_of, level_of, parent_of
from cohortcast.inputs.people import BOUNDARIES_YEARS
from cohortcast.inputs.population.history import years_to_launch
from cohortcast.inputs.spec import Tables
from cohortcast.problems import Problem, refuse, some
from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats.people.layouts import trimmed
from cohortcast.readers.table import categorical, labels_in, row_keys, stack

MOVED_INPUTS = ("population", "group_quarters", "household_population", "observed_totals")
# What the weights of a populated source may add up to before the crosswalk counts as incomplete. A state's
# crosswalk lacks the targets across a border that has moved, which take up to 5% of a source.
LEAST_WEIGHT, MOST_WEIGHT = 0.9, 1.01


@dataclass
class Walk:
    """The links (source, target, weight) from one level of one census."""

    source_year: int
    target_year: int
    links: pd.DataFrame

    @cached_property
    def sources(self) -> set[str]:
        return set(self.links["source"].tolist())

    @cached_property
    def level(self) -> str:
        return level_of(self.links["source"].iloc[0])

    @cached_property
    def targets(self) -> set[str]:
        return set(self.links["target"].tolist())

    def starts_from(self, geoids: set[str], year: int, boundaries_year: int | None) -> bool:
        """Whether a year is on the source's areas: as its geoids show, or its file says, or else by its date."""
        if level_of(next(iter(geoids))) != self.level or not geoids & self.sources:
            return False
        if boundaries_year not in (None, self.source_year, self.target_year):
            return False
        only_source, only_target = geoids & self.sources - self.targets, geoids & self.targets - self.sources
        if (only_source or only_target) and level_of(next(iter(self.targets))) == self.level:
            return len(only_source) > len(only_target)
        census = boundaries_year or year // 10 * 10
        return abs(census - self.source_year) < abs(census - self.target_year)


def apply_crosswalk(tables: Tables, context: ReadContext) -> None:
    """Replace the tables of people with ones on the target census's areas."""
    walks = _walks(tables["crosswalk"])
    population = tables["population"]
    plan = _plan(population, walks)
    history = years_to_launch(population, context)
    settled = population["year"].isin([year for year in history if year not in plan])
    areas = set(labels_in(population.loc[settled, "geoid"]))
    walks += [
        _between_tracts(walk, population[population["year"] == year], areas)
        for year, walk in plan.items()
        if walk.level == "block_group"
        and not any((other.source_year, other.level) == (walk.source_year, "tract") for other in walks)
    ]
    del population, settled
    moved_any = False
    for name in MOVED_INPUTS:
        if name not in tables or not (plan := _plan(tables[name], walks)):
            continue
        cells, moved_any = tables[name], True
        moved = [_move(name, cells[cells["year"] == year], walk, areas, context) for year, walk in plan.items()]
        # A national table is large, so the old one goes before the new one is made.
        cells = tables[name] = cells[~cells["year"].isin(list(plan))]
        tables[name] = trimmed(stack([cells, *moved]))
    if not moved_any:
        context.warn("crosswalk_unused", context.files_of("crosswalk"), "No input is on its source areas.")


def _walks(crosswalk: pd.DataFrame) -> list[Walk]:
    links = crosswalk.assign(
        source=crosswalk["source_geoid"].astype("str"), target=crosswalk["target_geoid"].astype("str")
    )
    groups = links.groupby(["source_year", links["source"].str.len(), links["target"].str.len()])
    return [
        Walk(int(rows["source_year"].iloc[0]), int(rows["target_year"].iloc[0]), rows[["source", "target", "weight"]])
        for _, rows in groups
    ]


def _plan(cells: pd.DataFrame, walks: list[Walk]) -> dict[int, Walk]:
    """The crosswalk for each year that needs one."""
    plan, stated = {}, cells.attrs.get(BOUNDARIES_YEARS, {})
    for year in sorted(cells["year"].unique().tolist()):
        geoids = set(labels_in(cells.loc[cells["year"] == year, "geoid"]))
        if fitting := [walk for walk in walks if walk.starts_from(geoids, year, stated.get(year))]:
            plan[year] = min(fitting, key=lambda walk: (len(geoids - walk.sources), abs(year - walk.source_year)))
    return plan


def _between_tracts(walk: Walk, cells: pd.DataFrame, areas: set[str]) -> Walk:
    """A block-group crosswalk added up to tracts, for tract tables such as household population."""
    people = cells.groupby("geoid", observed=True)["population"].sum()
    links = _shares(walk.links[walk.links["source"].isin(people.index)], areas)
    # The trace of a person lets an empty tract follow its block groups.
    moving = links["weight"] * (links["source"].map(people).astype(float) + 1e-9)
    tracts = moving.groupby([parent_of(links[end], "tract") for end in ("source", "target")]).sum()
    return Walk(walk.source_year, walk.target_year, _shares(tracts.rename("weight").reset_index(), set()))


def _shares(links: pd.DataFrame, areas: set[str]) -> pd.DataFrame:
    """The links into the study's areas or their parents, with each source's weights adding up to exactly 1."""
    if areas and len(links):
        level = level_of(min(links["target"].iloc[0], next(iter(areas)), key=len))
        links = links[parent_of(links["target"], level).isin({parent_of(area, level) for area in areas})]
    weights = links.groupby("source")["weight"]
    total = weights.transform("sum")
    return links.assign(weight=(links["weight"] / total).where(total > 0, 1 / weights.transform("size")))


def _move(name: str, cells: pd.DataFrame, walk: Walk, areas: set[str], context: ReadContext) -> pd.DataFrame:
    from scipy.sparse import csr_array

    year, file = int(cells["year"].iloc[0]), context.files_of(name)
    people = cells.groupby("geoid", observed=True)["population"].sum()
    people.index = people.index.astype("str")
    given = walk.links[walk.links["source"].isin(people.index)]
    links = _shares(given, areas)
    _check_cover(name, year, people, walk, links, areas, context)
    kept = given.loc[links.index].groupby("source")["weight"].sum()
    strayed = (people * (1 - kept).abs()).sum()
    message = f"{year} was moved from the areas of {walk.source_year} to those of {walk.target_year}."
    if strayed >= 0.5:
        lost = 1 - kept[people[kept.index] > 0]
        message += (
            f" {strayed:,.0f} people ({strayed / people.sum():.1%}) whom it sends outside the study were kept inside; "
            f"the largest share is {lost.max():.1%}, of {lost.idxmax()}."
        )
    context.warn("crosswalk_applied", file, message)

    dimensions = [column for column in cells.columns if column not in ("geoid", "population")]
    keys, _ = row_keys(cells, dimensions)
    distinct, examples = np.unique(keys, return_index=True)
    columns = np.searchsorted(distinct, keys)
    sources = cells["geoid"].cat.categories
    before = csr_array((cells["population"], (cells["geoid"].cat.codes, columns)), (len(sources), len(examples)))
    rows, targets = pd.factorize(links["target"], sort=True)
    weights = csr_array(
        (links["weight"], (rows, sources.get_indexer(pd.Index(links["source"])))), (len(targets), len(sources))
    )
    after = cells[dimensions].take(np.tile(examples, len(targets))).reset_index(drop=True)
    geoids = categorical(list(targets), np.repeat(np.arange(len(targets), dtype=np.int32), len(examples)))
    return after.assign(geoid=geoids, population=(weights @ before).toarray().ravel())[cells.columns]


def _check_cover(
    name: str, year: int, people: pd.Series, walk: Walk, links: pd.DataFrame, areas: set[str], context: ReadContext
) -> None:
    """Refuse people whom the crosswalk cannot place, and sources that the population lacks."""
    file, populated = context.files_of(name), people.index[people > 0]
    counties = set(map(county_of, areas))
    sums = walk.links.groupby("source")["weight"].sum().reindex(populated).dropna()
    faults = []
    if name != "population" and counties:
        populated = populated[county_of(populated).isin(counties)]
    if unknown := sorted(set(populated) - walk.sources):
        remedy = f"Give the crosswalk of every state, and all of {year} on the areas of {walk.source_year}"
        faults.append((f"{some(unknown)} is not among the crosswalk's areas of {walk.source_year}", remedy))
    elif outside := sorted(set(populated) - set(links["source"])):
        remedy = "Give the same counties in every year, or choose them with reading.areas"
        faults.append((f"{some(outside)} lies outside the areas of the other years", remedy))
    if uneven := sums.index[~sums.between(LEAST_WEIGHT, MOST_WEIGHT) & (sums > 0)].tolist():
        faults.append((f"the crosswalk's weights for {some(uneven)} do not add up to 1", "Give the whole crosswalk"))
    if name == "population":
        feeding = walk.links[walk.links["target"].isin(links["target"]) & (walk.links["weight"] > 0)]
        absent = sorted(set(feeding["source"]) - set(people.index))
        own_counties = set(county_of(people.index))
        if holes := [geoid for geoid in absent if county_of(geoid) in own_counties]:
            fault = f"area {some(holes)} is missing, and the crosswalk gives its people to the study's areas"
            faults.append((fault, "Add it (one row with population 0 marks it as empty)"))
    refuse([Problem(file, f"year {year}", *fault) for fault in faults])
