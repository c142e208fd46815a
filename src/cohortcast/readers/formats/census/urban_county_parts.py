"""The `urban_county_parts` input: the Census Bureau's urban-area-to-county file, Geocorr output or a tidy table."""

import re
from pathlib import Path

import numpy as np
import pandas as pd

from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats.census.urban_ids import parse_urban_area_id
from cohortcast.readers.table import (
    Header,
    Part,
    find_headers,
    no_rows,
    read_each,
    refuse_duplicates,
)

REQUIRED = ["urban_area_id", "geoid", "population"]
OPTIONAL_NUMBERS = ["senior", "area_population", "county_population", "uaarealand"]
ALIASES = {
    "urban_area_id": ["ua", "uace", "ua10", "ua12", "ua20", "area_id"],
    "geoid": ["county_geoid", "county", "county14", "county20", "fips"],
    "population": ["poppt", "pop20", "pop10", "pop2k"],
    "senior": ["seniors", "senior_population"],
    "area_population": ["uapop"],
    "county_population": ["cpop"],
    "name": ["uaname", "urban_area_name"],
}
SQUARE_METRES_PER_SQUARE_MILE = 1609.344**2


def read_urban_county_parts(paths: list[Path], context: ReadContext) -> pd.DataFrame:
    """One row per urban area and county. The area is null for what lies outside any; unknown values are null."""
    parts = read_each(paths, lambda path: _read_file(path, context))
    refuse_duplicates(parts, ["urban_area_id", "county_geoid"])
    return pd.concat([part.frame for part in parts], ignore_index=True)


def _read_file(path: Path, context: ReadContext) -> Part:
    others = "ua_county_rel_10.txt, or Geocorr output weighted by population"
    header = next(find_headers(path, context, REQUIRED, ALIASES, or_give=others))
    kind = "Census relationship file" if "uaarealand" in header else "Geocorr" if "afact" in header else "tidy"
    table = _below_labels(header).read_present(["urban_area_id", "geoid", "name"], ["population", *OPTIONAL_NUMBERS])
    table = table.without_totals("urban_area_id", "geoid")
    population = table.count("population")
    numbers = {name: table.count(name, missing=[""]) if name in table else np.nan for name in OPTIONAL_NUMBERS}
    table.report("population", numbers["senior"] > population, "is below the part's seniors", "Correct one of them")
    for whole in ("area_population", "county_population"):
        table.report("population", population > numbers[whole], f"is above the {whole}", "Correct one of them")
    frame = table.frame(
        urban_area_id=np.asarray(table.parse("urban_area_id", parse_urban_area_id), object),
        county_geoid=np.asarray(table.geoid(levels=["county"]), object),
        name=np.asarray(table.text("name"), object) if "name" in table else None,
        population=population,
        land_area_sqmi=numbers.pop("uaarealand") / SQUARE_METRES_PER_SQUARE_MILE,
        **numbers,
    )
    if frame.empty:
        raise no_rows(table.name)
    context.record(path, len(frame), f"{kind} {table.container}")
    return Part(table.name, frame.astype({"urban_area_id": "str", "name": "str"}))


def _below_labels(header: Header) -> Header:
    """Geocorr puts a row of labels, such as `Total population (2020 Census)`, under its variable names."""
    for row in header.sheet.head[header.index + 1 : header.index + 2]:
        cells = dict(zip(header.names, row, strict=False))
        if all(re.match(r"[^\W\d]{2}", cells.get(name, "")) for name in ("geoid", "population")):
            return header.sheet.headed(header.names, start=header.index + 2)
    return header
