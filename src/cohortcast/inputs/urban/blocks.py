"""The `blocks` and `places` inputs: GIS files of blocks, joined with any tables of their counts."""

from pathlib import Path

import numpy as np
import pandas as pd
import shapely

from cohortcast.methods.ground import SQUARE_METRES_PER_SQUARE_MILE, in_batches, square_miles
from cohortcast.problems import InputError, Problem, refuse
from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats.census.block_counts import read_block_counts
from cohortcast.readers.formats.census.cells import find_census_sheet
from cohortcast.readers.formats.census.urban_ids import parse_block_id, parse_urban_area_id
from cohortcast.readers.formats.gis import layers
from cohortcast.readers.table import Part, Table, open_file, read_each, refuse_duplicates

COUNTS = ["population", "housing_units", "group_quarters", "current_housing_units"]
TEXT, NUMBERS = ["urban_area_id", "uatyp"], [*COUNTS, "land_area_sqmi", "aland"]
ALIASES = {
    "urban_area_id": ["uace20", "uace10", "uace00", "uace"],
    "uatyp": ["uatyp20", "uatyp10"],
    "population": ["pop20", "pop10", "pop100", "pop"],
    "housing_units": ["housing20", "housing10", "hu100"],
    "aland": ["aland20", "aland10", "aland00", "arealand"],
}
# About 2.6 square metres. A polygon this small has collapsed, and would have any density at all.
SLIVER_SQMI = 1e-6
# Fewer blocks may all be one institution's.
MANY_BLOCKS = 3


def read_blocks(paths: list[Path], context: ReadContext) -> pd.DataFrame:
    """geoid, urban_area_id, the COUNTS (null where not given), land_area_sqmi and shape."""
    parts = read_each(layers.main_files(paths), lambda path: _read_file(path, context))
    maps = [part for part in parts if "shape" in part.frame]
    if not maps:
        remedy = "Add the blocks' shapefile, GeoPackage or GeoJSON to inputs.blocks"
        raise InputError(Problem(paths[0], "", "it has no shapes", remedy))
    refuse_duplicates(maps, ["geoid"])
    blocks = pd.concat([part.frame.assign(file=pd.Categorical([part.name]).repeat(len(part.frame))) for part in maps])
    blocks = blocks.set_index("geoid")
    for part in parts:
        if "shape" not in part.frame:
            _join(blocks, part, context)
    if "urban_area_id" not in blocks:
        remedy = "Add a field urban_area_id (TIGER's UACE), empty for blocks outside any urbanized area"
        raise InputError(Problem(maps[0].name, "", "nothing says which blocks are urban already", remedy))
    for name in [*COUNTS, "land_area_sqmi"]:
        blocks[name] = blocks.get(name, np.nan)
    _check_counts(blocks)
    _refuse_everyone_in_quarters(blocks, context)
    _measure_missing_land(blocks, context)
    return blocks.drop(columns="file").reset_index()


def read_places(paths: list[Path], context: ReadContext) -> pd.DataFrame:
    """place_id and shape. Places are numbered from the smallest, which wins where they overlap."""
    shapes = np.concatenate(read_each(layers.main_files(paths), lambda path: layers.read_shapes(path, context)))
    ordered = sorted(zip(shapely.area(shapely.from_wkb(shapes)), shapes, strict=True))
    return pd.DataFrame({"place_id": range(len(ordered)), "shape": [shape for _, shape in ordered]})


def _read_file(path: Path, context: ReadContext) -> Part:
    if layers.gis_source(path):
        table, shapes = layers.read_layer(path, context, TEXT, NUMBERS, ALIASES)
        return Part(table.name, table.frame(**_columns(table), shape=shapes))
    for sheet in open_file(path, context):
        header = sheet.header("geoid", aliases={**ALIASES, "geoid": [*layers.ID_FIELDS, "geocode"]})
        if header and any(name in header for name in ["urban_area_id", *NUMBERS]):
            table = header.read_present(["geoid", *TEXT], NUMBERS)
            kind, frame = "tidy", table.frame(**_columns(table))
        elif census := find_census_sheet(sheet):
            kind, frame = f"Census table {', '.join(census.tables)}", read_block_counts(census)
        else:
            continue
        context.record(path, len(frame), f"{kind} {sheet.container}")
        return Part(sheet.name, frame)
    remedy = f"Give a GIS file, a census table of blocks, or a table with geoid and any of {', '.join(COUNTS)}"
    raise InputError(Problem(path, "", "it is neither a GIS file nor a table of blocks", remedy))


def _columns(table: Table) -> dict[str, object]:
    columns: dict[str, object] = {"geoid": table.parse("geoid", parse_block_id).astype("str")}
    columns |= {name: table.count(name, missing=["", "NA"]) for name in [*COUNTS, "land_area_sqmi"] if name in table}
    if "aland" in table and "land_area_sqmi" not in table:
        columns["land_area_sqmi"] = table.count("aland", missing=[""]) / SQUARE_METRES_PER_SQUARE_MILE
    if "urban_area_id" in table:
        area_ids = np.array(table.parse("urban_area_id", parse_urban_area_id), object)
        if "uatyp" in table:
            # TIGER also gives a code to urban clusters, which are not urbanized areas.
            area_ids[table.matches("uatyp", "C".__eq__)] = None
        columns["urban_area_id"] = pd.array(area_ids, dtype="str")
    return columns


def _join(blocks: pd.DataFrame, part: Part, context: ReadContext) -> None:
    """Fill the blocks' empty values from a table. Values that both have must agree."""
    refuse_duplicates([part], ["geoid"])
    table = part.frame.set_index("geoid")
    unmapped = table.index.difference(blocks.index)
    if len(unmapped) == len(table):
        remedy = "Give a table and a map of the same county and the same census"
        raise InputError(Problem(part.name, "", "none of its blocks is on the map", remedy))
    if len(unmapped):
        message = f"{len(unmapped):,} blocks that are not on the map were left out, such as {unmapped[0]}."
        context.warn("blocks_without_shapes", part.name, message)
    for name, given in table.reindex(blocks.index).items():
        held = blocks.get(name, given)
        differs = held.notna() & given.notna() & (held != given)
        if differs.any():
            geoid = str(differs.idxmax())
            fault = f"{name} is {given[geoid]}, and {held[geoid]} in another file of inputs.blocks"
            raise InputError(Problem(part.name, f"block {geoid}", fault, "Give it in one file only"))
        blocks[name] = held.fillna(given)


def _check_counts(blocks: pd.DataFrame) -> None:
    checks = [
        (
            blocks["population"].isna(),
            "no population",
            "Add a population field, or add a table of the same census's blocks (P1 or P12) to inputs.blocks",
        ),
        (blocks["group_quarters"] > blocks["population"], "more people in group quarters than in all", "Correct them"),
        (
            blocks["current_housing_units"].notna() & blocks["housing_units"].isna(),
            "current_housing_units but no housing_units",
            "Add the housing units of the census that the population is from",
        ),
    ]
    problems = [
        Problem(blocks["file"][bad].iloc[0], f"block {bad.idxmax()}", f"{bad.sum():,} block(s) have {fault}", remedy)
        for bad, fault, remedy in checks
        if bad.any()
    ]
    refuse(problems)


def _refuse_everyone_in_quarters(blocks: pd.DataFrame, context: ReadContext) -> None:
    homes = blocks[(blocks["population"] > 0) & (blocks["housing_units"] != 0)]
    if len(homes) >= MANY_BLOCKS and (homes["group_quarters"] == homes["population"]).all():
        fault = "everyone in every block is in group quarters, as if that were a table of all people"
        remedy = "Give P42 of 2010 or P18 of the 2020 DHC, whose P5 is by race"
        raise InputError(Problem(context.files_of("blocks"), "", fault, remedy))


def _measure_missing_land(blocks: pd.DataFrame, context: ReadContext) -> None:
    missing = blocks["land_area_sqmi"].isna().to_numpy()
    if missing.any():
        batches = in_batches(blocks["shape"].to_numpy()[missing])
        measured = np.concatenate([square_miles(shapely.from_wkb(batch)) for batch in batches])
        blocks.loc[missing, "land_area_sqmi"] = np.where(measured < SLIVER_SQMI, 0, measured)
        message = f"{missing.sum():,} blocks have no land area. Their whole polygons, water included, were measured."
        context.warn("land_area_measured", "blocks", message)
