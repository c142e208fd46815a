"""The place of each row of a user's table: from a geoid, a county's code within its state, or a county's name."""

import re
from collections.abc import Collection
from dataclasses import replace

import numpy as np
import pandas as pd

from cohortcast.geography import NATION
from cohortcast.problems import InputError, Problem
from cohortcast.readers.formats.tidy.place_labels import (
    Place,
    is_geoid,
    is_place_name,
    name_and_state,
    state_in,
)
from cohortcast.readers.formats.tidy.place_resolver import Resolver
from cohortcast.readers.table import Column, Header, Table, column_name, geoids

CODE_HEADINGS = ["fips_code", "fipscode", "countyfips", "county_fips_code", "county_code", "countyfp", "countyfp10"]
CODE_HEADINGS += ["countyfp20", "cofips", "co_fips", "stcofips", "cnty_fips", "parish_fips", "parish_code", "geo_id2"]
CODE_HEADINGS += ["county_geoid", "state_fips_county_fips"]
NAME_HEADINGS = ["county", "parish", "county_name", "parish_name", "countyname", "ctyname", "area_name", "areaname"]
NAME_HEADINGS += ["name", "geography", "geographic_area", "area", "jurisdiction", "locality", "borough"]
STATE_HEADINGS = ["state", "state_fips", "statefp", "statefips", "state_code", "state_name", "stname", "state_abbr"]
# Beside a county's code, these show that a row is of only part of the county.
SMALLER_PLACES = {"town", "township", "county_subdivision", "cousub", "mcd", "municipality", "taz", "tract"}
SMALLER_PLACES |= {"block_group", "town_name", "tractce", "census_tract"}
OTHER_PLACES = SMALLER_PLACES | {"city", "place", "zone", "zip", "zip_code", "zcta", "district"}
FOOTNOTE_MARK = re.compile(r"\s*(\d/|\(\d\)|\[\d\])$")


def with_place_column(header: Header, taken: Collection[int | str]) -> Header | None:
    """A header with its column of places named `geoid`. `taken` are the positions and names of other columns."""
    for name in ["geoid", "fips", *CODE_HEADINGS, *NAME_HEADINGS]:
        if name in header:
            return header.renamed(name, "geoid")
    for index, name in enumerate(header.names[:3]):
        if name in OTHER_PLACES:
            fault = "its places are not counties, tracts or block groups"
            raise InputError(Problem(header.sheet.name, f"column {name}", fault, geoids.CENSUS_AREAS_ONLY))
        cells = header.samples[index]
        is_free = name not in taken and index not in taken and not is_place_name(name)
        # Offices put anything, or nothing, over a first column of names.
        if is_free and 2 * sum(map(is_place_name, cells)) > len(cells):
            return replace(header, names=[*header.names[:index], "geoid", *header.names[index + 1 :]])
    return None


def place_columns(header: Header, column: str = "geoid") -> list[str]:
    """The columns of states and names that help to place the rows, if the geoids alone may not."""
    if header.sheet.context.takes_own_areas:
        return []
    heading = column_name(header.texts[header.names.index(column)])
    if heading.startswith(("county", "parish")) and (smaller := sorted(SMALLER_PLACES & {*header.names})):
        fault = f"its rows are of parts of counties, which would be read as the whole of each {heading}"
        raise InputError(Problem(header.sheet.name, f"column {smaller[0]}", fault, geoids.CENSUS_AREAS_ONLY))
    if (cells := header.sample(column)) and all(map(is_geoid, cells)):
        return []
    found = (
        [name for name in headings if header.names.count(name) == 1] for headings in (STATE_HEADINGS, NAME_HEADINGS)
    )
    return [names[0] for names in found if names]


def place_geoids(
    table: Table, header: Header, levels: Collection[str], column: str = "geoid", with_totals: bool = False
) -> pd.Categorical:
    """Each row's geoid. `with_totals` lets states and the nation stand among smaller places, to be checked later."""
    if table.context.takes_own_areas:
        return table.geoid(column, ("nation", "state", *levels) if with_totals else levels)
    texts = table.columns[column].texts
    if len(whole_ids := list(filter(is_geoid, texts))) == len(texts) and not with_totals:
        return table.geoid(column, levels)
    if len(whole_ids) < len(texts):
        places, codes = _distinct_places(table, column, header.sheet.facts.state or "")
        resolver = Resolver(table, header, column, places)
        resolved = resolver.beside_geoids(whole_ids) if whole_ids else resolver.alone(codes)
        table = replace(table, columns={**table.columns, column: Column(resolved, codes)})
    if with_totals and any(is_geoid(text) and text != NATION for text in table.columns[column].texts):
        levels = ("nation", "state", *(level for level in levels if level not in ("nation", "state")))
    return table.geoid(column, levels)


def _distinct_places(table: Table, column: str, stated: str) -> tuple[list[Place], np.ndarray]:
    blank = Column([""], np.zeros(len(table), np.int8))
    ids = table.columns[column]
    states, names = (
        next((table.columns[name] for name in headings if name in table), blank)
        for headings in (STATE_HEADINGS, NAME_HEADINGS)
    )
    keys = (ids.codes.astype(np.int64) * len(states.texts) + states.codes) * len(names.texts) + names.codes
    _, firsts, codes = np.unique(keys, return_index=True, return_inverse=True)
    state_of_text = {text: state_in(text) for text in states.texts}
    places = []
    for row in firsts.tolist():
        text, label = ids.at(row), names.at(row)
        code = geoids.bare_digits(text) or ""
        name, state = name_and_state(FOOTNOTE_MARK.sub("", label if code or not text else text))
        is_name = bool(re.search(r"[^\W\d]{2}", name)) and not re.search(r"\d", name)
        places.append(Place(text, code, name * is_name, state or state_of_text[states.at(row)] or stated))
    return places, codes
