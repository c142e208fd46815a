"""Reading any input that counts people, whatever the formats of its files."""

from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from cohortcast.geography import county_of, parent_of, state_of
from cohortcast.inputs import county_codes
from cohortcast.inputs.plausible.counties import warn_of_unknown_counties
from cohortcast.inputs.plausible.holes import check_holes
from cohortcast.inputs.plausible.place_totals import without_place_totals
from cohortcast.inputs.plausible.race_totals import without_race_totals
from cohortcast.problems import InputError, Problem, some
from cohortcast.readers.context import ReadContext
from cohortcast.readers.extent import Extent
from cohortcast.readers.formats import seer, ssp
from cohortcast.readers.formats.census import estimates, sex_by_age
from cohortcast.readers.formats.nhgis import extracts
from cohortcast.readers.formats.people import layouts
from cohortcast.readers.formats.people.assembly import assemble
from cohortcast.readers.formats.people.counts import Block, within
from cohortcast.readers.formats.people.layouts import ALL_RACES, DIMENSIONS, Layout
from cohortcast.readers.formats.tidy import people as tidy
from cohortcast.readers.formats.tidy.headings import ALIASES, other_headings, tidy_headings
from cohortcast.readers.table import (
    Part,
    Sheet,
    categorical,
    labels_in,
    missing_columns,
    no_rows,
    open_file,
    read_each,
    refuse_duplicates,
    refuse_several,
    stack,
)

# Each `read(sheet, layout, siblings)` gives the blocks that the layout can use, or None for another format's sheet.
HISTORY_FORMATS = {
    "SEER": seer.read,
    "Census county estimates": estimates.read,
    "Census table": sex_by_age.read,
    "NHGIS": extracts.read,
}
CONTROL_FORMATS = {"Hauer SSP_asrc": ssp.read_cells, "SEDAC SSP totals": ssp.read_totals}
# The key, in a frame's attrs, of the census whose areas each year is on, where the files say.
BOUNDARIES_YEARS = "boundaries_years"
DUPLICATES = (
    "Remove a row only if it repeats another. If some other column tells them apart, head it sex, race or age, or in "
    "controls scenario; add up rows of different people; of sheets that each count everyone, name one in reading.files"
)
TABLES_WANTED = {
    "people": "people by sex and age (such as P12 or NHGIS CW5)",
    "households": "people in households by sex and age (PCT13)",
    "group_quarters": "people in group quarters (P37 of 2000, P42 of 2010, P18 of 2020 or NHGIS CQ1)",
}


class _Selection(NamedTuple):
    extent: Extent = Extent()
    first_year: int = 0

    def holds(self, geoids: pd.Index) -> np.ndarray:
        if self.extent == Extent():
            return np.ones(len(geoids), bool)
        return np.fromiter(map(self.extent.holds, geoids.tolist()), bool, len(geoids))


def nothing_selected(name: str, context: ReadContext) -> InputError:
    """The refusal of an input of which the reading settings leave nothing."""
    fault = f"no row of {name} is in reading.areas from reading.first_year on"
    return InputError(Problem(context.study.path, "reading", fault, "Correct those settings"))


def read_population(paths: list[Path], context: ReadContext) -> pd.DataFrame:
    """geoid, year, sex, race (`all` if absent), age and population, under today's county codes."""
    return county_codes.under_current_codes(read_cells(paths, context, layouts.POPULATION), context)


def read_totals(paths: list[Path], context: ReadContext) -> pd.DataFrame:
    """geoid, year and population, under today's county codes."""
    return county_codes.under_current_codes(read_cells(paths, context, layouts.TOTALS), context)


def read_cells(paths: list[Path], context: ReadContext, layout: Layout, selected: bool = False) -> pd.DataFrame:
    """The files of an input as one table. If `selected`, only the study's extent from `reading.first_year` on."""
    selection = _Selection(context.extent, context.study.reading.first_year or 0) if selected else _Selection()
    files = read_each(paths, lambda path: _read_file(path, context, layout, selection))
    parts = [part for found, _ in files for part in found]
    blocks = [block for _, found in files for block in found]
    if not parts and not blocks:
        raise nothing_selected(context.input_name, context)
    boundaries_years = {block.year: block.boundaries_year for block in blocks if block.boundaries_year}
    assembled = [assemble(blocks, layout, context)] if blocks else []
    file = context.files_of(context.input_name)
    # SEER leaves out its zeros, so they are as much absent as a tidy table's.
    is_seer = any(block.table == "SEER" for block in blocks)
    frames = [_own_cells(parts, assembled, layout, context)] if parts else []
    cells = stack(frames + [part.frame for part in assembled])
    del files, blocks, assembled, frames
    has_own_rows, parts = bool(parts), []
    cells = layouts.in_age_groups(cells)
    if has_own_rows:
        cells = without_place_totals(cells, layout.periods, file, context, takes_states="state" in layout.levels)
    cells = _without_blocks(cells, context)
    # Controls are checked once they are cut to the study's places and years.
    if not layout.has_scenarios:
        if has_own_rows or is_seer:
            check_holes(cells[cells["population"] > 0] if is_seer else cells, layout, file, context)
        warn_of_unknown_counties(cells["geoid"].cat.categories.tolist(), file, context)
    cells = _typed(cells, layout, context)
    if context.input_name == "population":
        context.counties = frozenset(county_of(cells["geoid"].cat.categories).unique())
        context.races = tuple(labels_in(cells["race"])) if layout.dimensions else (ALL_RACES,)
    cells.attrs[BOUNDARIES_YEARS] = boundaries_years
    return cells


def _own_cells(parts: list[Part], assembled: list[Part], layout: Layout, context: ReadContext) -> pd.DataFrame:
    """The rows of users' tables together, with each person in one of the study's races."""
    key, name = [*layout.places, *DIMENSIONS], some([part.name for part in parts], 3)
    cells = stack([part.frame for part in parts])
    refuse_duplicates(parts + assembled, key, DUPLICATES, stacked=None if assembled else cells)
    cells = without_race_totals(cells, layout.places, name, context)
    if not context.study.reading.races or "race" not in layout.dimensions:
        return cells
    if cells["race"].hasnans and len(cells["race"].cat.categories):
        _refuse_totals_beside_detail(cells, ["race"], layout, context)
    if not layout.has_scenarios:
        # A hole in one race would be hidden by the others of its group.
        check_holes(layouts.in_age_groups(cells), layout, context.files_of(context.input_name), context)
    regrouped = tidy.regroup_races(Part(name, cells), context)
    refuse_duplicates([regrouped, *assembled], key, DUPLICATES)
    return regrouped.frame


def _read_file(
    path: Path, context: ReadContext, layout: Layout, selection: _Selection
) -> tuple[list[Part], list[Block]]:
    sheets = open_file(path, context)
    parts: list[Part] = []
    blocks: list[Block] = []
    formats, skipped = [], []
    for sheet in sheets:
        if headings := tidy_headings(sheet, layout):
            parts.append(tidy.read(headings, layout))
            formats.append(f"tidy {sheet.container}")
        elif recognised := published_format(sheet, layout, sheets):
            formats.append(recognised[0])
            blocks += recognised[1]
        elif sheet.header("population", aliases=ALIASES):
            skipped.append(sheet.part)
    # Beside a tidy or published table, another layout is a summary of it.
    if not formats and (others := [each for sheet in sheets if (each := other_headings(sheet, layout))]):
        if layout.has_scenarios and not all(each.has("scenario") for each in others):
            refuse_several([each.header.sheet for each in others])
        parts = [tidy.read(each, layout) for each in others]
        formats = [f"{'wide' if each.across else 'tidy'} {each.header.sheet.container}" for each in others]
        read = [each.header.sheet.part for each in others]
        skipped = [sheet.part for sheet in sheets if sheet.part not in read and has_rows(sheet)]
    if not formats:
        totals = "only geoid, year and population, for totals alone" * (context.input_name == "population")
        raise missing_columns(path, sheets, layout.columns, ALIASES, totals)
    if skipped:
        context.warn("sheets_skipped", str(path), f"Left out {some(skipped)}, for want of some columns.")
    rows = sum(len(part.frame) for part in parts) + sum(len(each.geoids) * len(each.counts) for each in blocks)
    if not rows and parts:
        raise no_rows(path)
    if not rows:
        fault = f"this {formats[0]} file has no table of {TABLES_WANTED[layout.universe]}"
        raise InputError(Problem(path, "", fault, f"Remove it from inputs.{context.input_name}, or get that table"))
    context.record(path, rows, ", ".join(dict.fromkeys(formats)))
    blocks = _at_levels(blocks, layout, path, context)
    return _selected_parts(parts, selection), _selected_blocks(blocks, selection)


def has_rows(sheet: Sheet) -> bool:
    """Whether a sheet holds a table of figures, and not only notes."""
    return any(sum(cell[:1].isdigit() for cell in row) > 1 for row in sheet.head)


def published_format(sheet: Sheet, layout: Layout, siblings: list[Sheet]) -> tuple[str, list[Block]] | None:
    """The name of a sheet's format and its blocks, if it is a publisher's."""
    for name, read in (CONTROL_FORMATS if layout.has_scenarios else HISTORY_FORMATS).items():
        blocks = read(sheet, layout, siblings)
        if blocks is not None:
            return name, blocks
    return None


def _at_levels(blocks: list[Block], layout: Layout, path: Path, context: ReadContext) -> list[Block]:
    """Blocks without the states and nation that published files list beside smaller areas."""
    if "state" in layout.levels:
        return blocks
    kept = [cut for block in blocks for cut in within(block, block.geoids != state_of(block.geoids))]
    if blocks and not kept:
        fault = "it counts only states or the nation"
        raise InputError(Problem(path, "", fault, "Get the table for counties, tracts or block groups"))
    if sum(len(block.geoids) for block in kept) < sum(len(block.geoids) for block in blocks):
        context.warn("total_rows_skipped", str(path), "Its rows for states or the nation were left out.")
    return kept


def _selected_blocks(blocks: list[Block], selection: _Selection) -> list[Block]:
    blocks = [block for block in blocks if block.year >= selection.first_year]
    return [cut for block in blocks for cut in within(block, selection.holds(block.geoids))]


def _selected_parts(parts: list[Part], selection: _Selection) -> list[Part]:
    kept = []
    for name, frame in parts:
        if selection != _Selection():
            geoids = frame["geoid"].cat
            in_extent = selection.holds(geoids.categories)[geoids.codes.to_numpy()]
            frame = layouts.trimmed(frame[in_extent & (frame["year"] >= selection.first_year)])
        kept += [Part(name, frame)] if len(frame) else []
    return kept


def _without_blocks(cells: pd.DataFrame, context: ReadContext) -> pd.DataFrame:
    geoids = cells["geoid"].cat.categories
    blocks = geoids[geoids != parent_of(geoids, "block_group")]
    if blocks.empty:
        return cells
    in_blocks = cells["geoid"].isin(blocks)
    if both := sorted(set(cells.loc[in_blocks, "year"]) & set(cells.loc[~in_blocks, "year"])):
        fault = "it mixes census blocks with larger areas"
        raise InputError(Problem(context.input_name, f"year {both[0]}", fault, "Give one level a year"))
    context.warn("places_summed", context.input_name, f"{len(blocks):,} blocks were added up to block groups.")
    return layouts.merged(cells, "geoid", lambda geoid: parent_of(geoid, "block_group"))


def _refuse_totals_beside_detail(cells: pd.DataFrame, names: list[str], layout: Layout, context: ReadContext) -> None:
    kind = cells[names].notna().to_numpy() @ (1 << np.arange(len(names)))
    if kind.min() == kind.max():
        return
    kinds = cells[layout.places].assign(kind=kind).drop_duplicates()
    if len(twice := kinds[kinds.duplicated(layout.places)]):
        fault = f"{twice['geoid'].iloc[0]} is given both as a total and in detail"
        file, place = context.files_of(context.input_name), f"year {twice['year'].iloc[0]}"
        raise InputError(Problem(file, place, fault, "Keep the one file or sheet that counts everyone once"))


def _typed(cells: pd.DataFrame, layout: Layout, context: ReadContext) -> pd.DataFrame:
    if not layout.dimensions:
        _refuse_totals_beside_detail(cells, list(DIMENSIONS), layout, context)
        if not layout.keeps_detail:
            return layouts.summed(cells, layout.places)
    if layout == layouts.POPULATION:
        if cells["race"].hasnans and len(cells["race"].cat.categories):
            _refuse_totals_beside_detail(cells, ["race"], layout, context)
        races = cells["race"].cat
        labels = [*races.categories, ALL_RACES] if cells["race"].hasnans else list(races.categories)
        cells["race"] = categorical(labels, races.codes.to_numpy() % max(len(labels), 1))
    codes = cells["age"].cat.codes.to_numpy()
    ages = np.array([*cells["age"].cat.categories, 0], np.int8)[codes]
    cells["age"] = ages if "age" in layout.required else pd.arrays.IntegerArray(ages, codes < 0)
    # DuckDB cannot scan a categorical that has no categories.
    for name, label in (("sex", "female"), ("race", ALL_RACES)):
        if cells[name].cat.categories.empty:
            cells[name] = cells[name].cat.add_categories(label)
    return cells
