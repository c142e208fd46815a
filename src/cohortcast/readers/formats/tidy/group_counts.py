"""Tidy counts of the population groups, by county and urbanized area."""

import re

import numpy as np

from cohortcast.readers.formats.census.urban_ids import parse_urban_area_id
from cohortcast.readers.formats.tidy.places import place_columns, place_geoids
from cohortcast.readers.table import Across, BadValueError, Header, Part, column_name, is_total, melted

KEY = ["area_type", "area_id", "year", "population_group"]
ALIASES = {"area_id": ["geoid", "fips"], "population_group": ["group"]}
AREA_TYPES = {
    **dict.fromkeys(["county", "parish"], "county"),
    **dict.fromkeys(["urbanized_area", "urbanised_area", "urban_area", "ua", "uza"], "urbanized_area"),
}
GROUPS = {
    **dict.fromkeys(["senior", "seniors", "65_and_over"], "senior"),
    **dict.fromkeys(["disabled", "disability"], "disabled"),
    **dict.fromkeys(["low_income", "lowincome"], "low_income"),
}
BLANK = ["", "NA", "N/A", "null"]


def read_tidy_groups(header: Header, across: Across | None = None) -> Part:
    """The counts of a sheet, null where blank. `across` gives the year of each column of a wide one."""
    table = header.read_present([*KEY, *place_columns(header, "area_id")], across or ["population"])
    table = table.without_totals(*(name for name in KEY[:3] if name in table))
    table = melted(table, across, "population", BLANK) if across else table
    area_types = np.asarray(table.parse("area_type", _area_type), object)
    is_county = area_types == "county"
    area_ids = np.empty(len(table), object)
    area_ids[is_county] = place_geoids(table.where(is_county), header, ["county"], "area_id", with_totals=True)
    area_ids[~is_county] = table.where(~is_county).parse("area_id", _urbanized_area_id)
    frame = table.frame(
        area_type=area_types,
        area_id=area_ids,
        year=table.year(),
        population_group=np.asarray(table.parse("population_group", _group), object),
        population=table.count("population", BLANK),
        is_published=False,
        may_be_small=False,
    )
    return Part(table.name, frame)


def _area_type(text: str) -> str:
    if column_name(text) not in AREA_TYPES:
        raise BadValueError("is not an area type", "Write county or urbanized_area")
    return AREA_TYPES[column_name(text)]


def _urbanized_area_id(text: str) -> str:
    area_id = parse_urban_area_id(text)
    if area_id is None or re.fullmatch(r"\d[.,]\d+E\+\d+", area_id):
        raise BadValueError("is not the id of an urbanized area", "Give its five-digit code")
    return area_id


def _group(text: str) -> str:
    if is_total(text):
        return "total"
    if column_name(text) not in GROUPS:
        raise BadValueError("is not a population group", "Write total, senior, disabled or low_income")
    return GROUPS[column_name(text)]
