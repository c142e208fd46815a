"""A table of `areas` that gives each one's county: telling a user's own ids from census geoids, and listing them."""

from dataclasses import replace

import numpy as np

from cohortcast.counties import counties_named, county_exists
from cohortcast.geography import DIGITS, NATION, code_within, county_of, level_of, own_geoid, state_of
from cohortcast.readers.formats.tidy.places import place_geoids
from cohortcast.readers.table import BadValueError, Header, Table, is_total
from cohortcast.readers.table.geoids import parse_geoid


def has_own_ids(table: Table) -> bool:
    """Whether the ids are the user's own. Zone 1001 may look like a county, but not like the county beside it."""
    rows = zip(*(table.text(name).astype(object).tolist() for name in ("geoid", "county")), strict=True)
    pairs = {(text, county) for text, county in rows if isinstance(text, str) and isinstance(county, str)}
    geoids = {text: _census_geoid(text) for text, _ in pairs}
    if not all(geoids.values()):
        return True
    # Whole tracts or block groups stay what they are, so that a wrong county beside them is reported.
    if all(len(text) >= DIGITS["tract"] and county_exists(county_of(geoid)) for text, geoid in geoids.items()):
        return False
    return 2 * sum(_lies_in(county, geoids[text], text) for text, county in pairs) <= len(pairs)


def list_own_areas(table: Table, header: Header) -> np.ndarray:
    """The geoid that stands for each row's area. They are added to the context, for the other inputs."""
    context, ids = table.context, np.asarray(table.label("geoid"), object)
    of_counties = replace(table, context=replace(context, own_areas={}))
    counties = np.asarray(place_geoids(of_counties, header, ["county"], "county"), object)
    table.report("geoid", table.matches("geoid", is_total), "marks a total", "Remove the row, or give it another id")
    table.check()
    geoids = np.array(list(map(own_geoid, counties, ids)), object)
    is_moved = [context.own_areas.setdefault(text, geoid) != geoid for text, geoid in zip(ids, geoids, strict=True)]
    remedy = "An area lies in one county. Give each county's part of it an id of its own"
    table.report("geoid", np.array(is_moved), "is listed in two counties", remedy)
    wider = {NATION, *counties, *map(state_of, counties)}
    remedy = "Results list areas, counties and states in one column, so give it another id in every file, such as `A22`"
    table.report("geoid", table.matches("geoid", wider.__contains__), "is also a county or state of the study", remedy)
    return geoids


def disagrees(given: str, county: str) -> bool:
    """Whether a county's code or name is known to be another's than this one."""
    if given.isdigit():
        return given.lstrip("0") not in (county.lstrip("0"), code_within(county, "state").lstrip("0"))
    named = counties_named(given, state_of(county))
    return bool(named) and county not in named


def _census_geoid(text: str) -> str:
    try:
        return parse_geoid(text)
    except BadValueError:
        return ""


def _lies_in(given: str, geoid: str, text: str) -> bool:
    if level_of(geoid) in ("nation", "state") or disagrees(given, county_of(geoid)):
        return False
    # A made-up county has a name that no list knows.
    return given.isdigit() or len(text) >= DIGITS["county"] or bool(counties_named(given, state_of(geoid)))
