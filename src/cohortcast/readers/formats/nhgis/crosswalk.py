"""NHGIS geographic crosswalks between the areas of two censuses."""

import re
from pathlib import Path

import numpy as np
import pandas as pd

from cohortcast.problems import InputError, Problem
from cohortcast.readers.context import ReadContext
from cohortcast.readers.table import Header, Part, open_file, read_parts, refuse_duplicates, stack

ZONE = re.compile(r"(blk|bgp|bg|tr|co)(\d{4})g([ej])")
LEVELS = {"bg": "block_group", "tr": "tract", "co": "county"}
KEY = ["source_year", "target_year", "source_geoid", "target_geoid"]
OTHER_END = dict(zip(KEY, ["target_year", "source_year", "target_geoid", "source_geoid"], strict=True))
# A state's file holds only some of the links of the areas across its border.
MOST_AREAS = 0.95


def read_crosswalk(paths: list[Path], context: ReadContext) -> pd.DataFrame:
    """source_year, target_year, source_geoid, target_geoid, and weight: the share of the source's people."""
    parts = read_parts(paths, context, _read_file)
    # The files of neighbouring states share the areas on their border.
    crosswalk = stack([part.frame for part in parts]).drop_duplicates(ignore_index=True)
    if crosswalk.duplicated(KEY).any():
        refuse_duplicates(parts, KEY)
    if crosswalk["target_year"].nunique() > 1:
        fault = "the crosswalks lead to the areas of different censuses"
        raise InputError(Problem(context.study.path, "inputs.crosswalk", fault, "Give crosswalks to one census"))
    return crosswalk


def _zones(names: list[str]) -> dict[tuple[str, int], str]:
    """The id column of each level and year, source first. A GISJOIN is preferred: it cannot lose zeros."""
    zones: dict[tuple[str, int], str] = {}
    for name in names:
        if (match := ZONE.fullmatch(name)) and (match[3] == "j" or (match[1], int(match[2])) not in zones):
            zones[match[1], int(match[2])] = name
    return zones


def _read_file(path: Path, context: ReadContext) -> list[Part]:
    headers = [sheet.find_header(lambda names: len(_zones(names)) == 2) for sheet in open_file(path, context)]
    parts = [_read_sheet(header) for header in headers if header]
    if not sum(len(part.frame) for part in parts):
        remedy = "Give an NHGIS crosswalk, with columns such as bg2020ge, bg2010ge and wt_pop"
        raise InputError(Problem(path, "", "it holds no crosswalk", remedy))
    context.record(path, sum(len(part.frame) for part in parts), "NHGIS crosswalk")
    return parts


def _read_sheet(header: Header) -> Part:
    ((source_level, source_year), source), ((target_level, target_year), target) = _zones(header.names).items()
    if source_level not in LEVELS or target_level not in LEVELS:
        fault = "it is a crosswalk of blocks or block group parts"
        remedy = "Give one from block groups or tracts, such as nhgis_bg2020_bg2010"
        raise InputError(Problem(header.sheet.name, "", fault, remedy))
    table = header.read([source, target], ["wt_pop"])
    # A source with no target is water that the other census did not cover, and the other way round.
    table = table.where(~(table.columns[source].blank() | table.columns[target].blank()))
    weights = table.count("wt_pop")
    table.report("wt_pop", weights > 1.000001, "is above 1", "Give the share of the source's people")
    frame = table.frame(
        source_year=np.full(len(table), source_year, np.int16),
        target_year=np.full(len(table), target_year, np.int16),
        source_geoid=table.geoid(source, [LEVELS[source_level]]),
        target_geoid=table.geoid(target, [LEVELS[target_level]]),
        weight=weights,
    )
    refuse_duplicates([Part(table.name, frame)], KEY)
    # NHGIS puts the source first, but columns get moved, and only a source's weights add up to 1.
    if _share_adding_to_one(frame, "source_geoid") < MOST_AREAS <= _share_adding_to_one(frame, "target_geoid"):
        message = f"Its weights add up to 1 for each {target}, so it was read as from {target_year} to {source_year}."
        table.warn("crosswalk_columns_reversed", message)
        frame = frame.rename(columns=OTHER_END)[frame.columns]
    return Part(table.name, frame)


def _share_adding_to_one(links: pd.DataFrame, end: str) -> float:
    return float(((links.groupby(end, observed=True)["weight"].sum() - 1).abs() <= 0.01).mean())
