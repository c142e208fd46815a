"""From the blocks of all an input's files to its cells, in the study's race groups."""

import numpy as np
import pandas as pd

from cohortcast.geography import parents_of
from cohortcast.problems import InputError, Problem, some
from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats.people import races, seams
from cohortcast.readers.formats.people.counts import FIVE_YEAR_CELLS, TOTAL, Block, within
from cohortcast.readers.formats.people.joining import ROUNDING, grouped, join, sources
from cohortcast.readers.formats.people.layouts import POPULATION, Layout
from cohortcast.readers.formats.people.races import EVERYONE, People
from cohortcast.readers.table import Part, categorical, constant, read_each, stack, unnumbered

Groups = dict[str | None, People]
NO_GROUPS: Groups = {None: EVERYONE}
WHITE_INCLUDES_HISPANIC = "white_includes_hispanic"


def assemble(blocks: list[Block], layout: Layout, context: ReadContext) -> Part:
    """The cells that the blocks give. Their rows have no number in any file."""
    blocks = [block for block in blocks if any(not np.isnan(column).all() for column in block.counts.values())]
    if not blocks:
        raise InputError(Problem(context.input_name, "", "its files hold no counts", "Download them again"))
    vintages, blocks = blocks, _finest_level(seams.latest_vintages(blocks, context), context)
    years = grouped(blocks, lambda block: (block.scenario, block.year))
    # Years after the launch must not change what the population's groups mean.
    launch = context.study.launch_year if layout == POPULATION else None
    history = [found for (_, year), found in years.items() if launch and year <= launch]
    groups = _race_groups(history or list(years.values()), layout, context)
    frame = stack(read_each(years.values(), lambda year: _cells(year, groups, layout, context)))
    if context.input_name == "population" and (
        older := seams.superseded(vintages, blocks, lambda year: _cells(year, groups, layout, context), launch)
    ):
        context.set_aside["population"] = stack(older)
    return unnumbered(sources(blocks), frame)


def _finest_level(blocks: list[Block], context: ReadContext) -> list[Block]:
    """Drop rows that total other rows, such as a county's above its tracts."""
    kept, dropped = [], set()
    for found in grouped(blocks, lambda block: block.year).values():
        lengths = [block.geoids.str.len().to_numpy() for block in found]
        finest = max(length.max() for length in lengths)
        if all(length.min() == finest for length in lengths):
            kept += found
            continue
        fine = {geoid for block in found for geoid in block.geoids.tolist() if len(geoid) == finest}
        parents = {parent for geoid in fine for parent in parents_of(geoid)}
        for block in found:
            is_parent = block.geoids.isin(parents)
            kept += within(block, ~is_parent)
            dropped |= set(block.geoids[is_parent])
    if dropped:
        message = f"Left out {some(sorted(dropped))}, whose parts are also given."
        context.warn("total_rows_skipped", context.input_name, message)
    return kept


def _recipe(group: People, blocks: list[Block]) -> dict[People, int] | None:
    coded = frozenset().union(*(block.coded for block in blocks))
    return races.recipe(group, {block.races for block in blocks}, coded)


def _race_groups(years: list[list[Block]], layout: Layout, context: ReadContext) -> Groups:
    """The study's groups, or by default the nearest to White non-Hispanic and non-White that every year has."""
    setting, name = context.study.reading.races, context.input_name

    def lacking(groups: Groups) -> list[list[Block]]:
        return [year for year in years if any(_recipe(group, year) is None for group in groups.values())]

    has_races = any(block.races != EVERYONE for year in years for block in year)
    choices: list[Groups] = [NO_GROUPS]
    if "race" in layout.dimensions and setting != "none":
        if isinstance(setting, dict) and (has_races or layout == POPULATION):
            choices = [_stated_groups(setting, context)]
        elif has_races:
            choices = [{**races.DEFAULT_GROUPS}, {**races.GROUPS_IGNORING_ORIGIN}]  # type: ignore[dict-item]
            if layout != POPULATION and any(each.code == WHITE_INCLUDES_HISPANIC for each in context.warnings):
                choices = [choices[1], NO_GROUPS]
    groups = next((groups for groups in choices if not lacking(groups)), None)
    if groups is None:
        raise InputError(*(_cannot_group(year, choices[0]) for year in lacking(choices[0])[:3]))
    if groups == races.GROUPS_IGNORING_ORIGIN and setting is None:
        message = "White non-Hispanic is not available for every year, so `white` includes Hispanic White people."
        context.warn(WHITE_INCLUDES_HISPANIC, name, message)
    if groups == NO_GROUPS and len(choices) > 1:
        context.warn("races_summed", name, "Its races differ from the population's, so they were added up.")
    return groups


def _stated_groups(setting: dict[str, list[str]], context: ReadContext) -> Groups:
    groups, study = races.groups_from_setting(setting), context.study
    everyone = frozenset().union(*groups.values())
    if empty := [name for name, group in groups.items() if not group]:
        remedy = f"Build each group from {', '.join([*races.CATEGORIES, races.REST])}"
        raise InputError(Problem(study.path, "reading.races", f"{some(empty)} has no census category", remedy))
    if sum(map(len, groups.values())) > len(everyone):
        raise InputError(Problem(study.path, "reading.races", "the groups overlap", "Put each category in one group"))
    if everyone != EVERYONE:
        missing = [name for name, group in races.CATEGORIES.items() if not group & everyone]
        message = f"reading.races has no `rest` group, so it leaves out {some(missing)}."
        context.warn("races_left_out", context.input_name, message)
    return {name: group for name, group in groups.items()}


def _cannot_group(blocks: list[Block], groups: Groups) -> Problem:
    wanted = " and ".join(name or "everyone" for name, group in groups.items() if _recipe(group, blocks) is None)
    given = some(sorted({races.describe(block.races) for block in blocks}), 8)
    remedy = (
        "Add the tables for everyone and for each race group (such as P12 and P12I), or set reading.races "
        "(`none` projects without race) or reading.first_year"
    )
    return Problem(sources(blocks), f"year {blocks[0].year}", f"{wanted} cannot be had from tables of {given}", remedy)


def _cells(blocks: list[Block], groups: Groups, layout: Layout, context: ReadContext) -> pd.DataFrame:
    has_ages = any(cell != TOTAL for block in blocks for cell in block.counts)
    by_cell = "age" in layout.required or ("age" in layout.optional and has_ages)
    published = grouped(blocks, lambda block: block.races)
    recipes = [recipe for group in groups.values() if (recipe := _recipe(group, blocks)) is not None]
    if len(recipes) < len(groups) or not any(recipes):
        raise InputError(_cannot_group(blocks, groups))
    tables = {group: join(published[group], by_cell) for group in published if any(group in each for each in recipes)}
    place, geoids = f"year {blocks[0].year}", next(iter(tables.values())).index
    for table in tables.values():
        if odd := geoids.symmetric_difference(table.index).tolist():
            fault = f"{some(odd)} is in the table of one race group and not of another"
            raise InputError(Problem(sources(blocks), place, fault, "Give every table for the same places"))
    cells = FIVE_YEAR_CELLS if by_cell else [TOTAL]
    counts = np.zeros((len(geoids), len(groups), len(cells)))
    for index, recipe in enumerate(recipes):
        for group, sign in recipe.items():
            counts[:, index] += sign * tables[group].to_numpy()
    if (negative := counts.min(axis=(1, 2)) < -ROUNDING).any():
        fault = f"a race group has more people than the total in {some(geoids[negative].tolist())}"
        raise InputError(Problem(sources(blocks), place, fault, "Give tables of the same year and census"))
    if (excess := -counts[counts < 0].sum()) > 0.5:
        message = f"In {place}, rounding put a race above the total by {excess:,.1f} people; the rest was set to 0."
        context.warn("race_above_total", context.input_name, message)

    def along(axis: int, labels: list) -> pd.Categorical:
        codes = np.arange(len(labels), dtype=np.int32).reshape([-1 if each == axis else 1 for each in range(3)])
        return categorical(labels, np.broadcast_to(codes, counts.shape).ravel())

    columns = {
        **({"scenario": constant(blocks[0].scenario, counts.size)} if layout.has_scenarios else {}),
        "geoid": along(0, geoids.tolist()),
        "year": np.full(counts.size, blocks[0].year, np.int16),
        "sex": along(2, [cell.sex or None for cell in cells]),
        "race": along(1, list(groups)),
        "age": along(2, [cell.first if by_cell else None for cell in cells]),
        "population": counts.clip(min=0).ravel(),
    }
    return pd.DataFrame(columns, copy=False)
