"""The `areas` input: a table of one's own, or the Census Bureau's Gazetteer or centres of population."""

from pathlib import Path

import numpy as np
import pandas as pd

from cohortcast.geography import LEVELS, county_of
from cohortcast.problems import InputError, Problem, some
from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats.census.places import joined_geoids
from cohortcast.readers.formats.tidy.own_areas import disagrees, has_own_ids, list_own_areas
from cohortcast.readers.formats.tidy.places import STATE_HEADINGS
from cohortcast.readers.table import (
    Header,
    Part,
    Table,
    missing_columns,
    no_rows,
    open_file,
    refuse_duplicates,
    refuse_several,
)
from cohortcast.readers.table.sheet import OWN_AREA_HEADINGS

SQUARE_MILE = 2.589988110336
# Square kilometres in the unit of each heading. The first that a table has is read.
LAND_UNITS = {
    **dict.fromkeys(["land_km2", "land_sqkm", "land_sq_km", "land_area_km2", "aland_km2", "aland_sqkm"], 1.0),
    **dict.fromkeys(["aland", "aland20", "aland10", "aland00", "arealand", "land_m2", "land_area_m2"], 1e-6),
    **dict.fromkeys(["aland_sqmi", "land_sqmi", "land_sq_mi", "land_mi2", "land_area_sqmi"], SQUARE_MILE),
    **dict.fromkeys(["land_area_sq_mi", "censusarea"], SQUARE_MILE),
    "land_acres": SQUARE_MILE / 640,
}
PIECES = {"state": "statefp", "county": "countyfp", "tract": "tractce", "block_group": "blkgrpce"}
ALIASES = {
    "geoid": ["geo_id", "geoid20", "geoid10", "geoidfq", "gisjoin", "fips", *OWN_AREA_HEADINGS, "county_fips"],
    "county": ["county_geoid", "county_fips", "parish"],
    "name": ["place_name", "area_name"],
    "latitude": ["lat"],
    "longitude": ["lon", "long", "lng"],
    "intptlat": ["intptlat20", "intptlat10"],
    "intptlon": ["intptlong", "intptlon20", "intptlon10"],
}
# A centre of population, or one's own, is better than a point that is only known to be inside.
POINTS = (("latitude", "longitude"), ("intptlat", "intptlon"))
# The Census Bureau gives an area with nobody in it a centre of `+.`, `-.`.
NO_VALUE = ("", "NA", "+.", "-.")


def read_areas(paths: list[Path], context: ReadContext) -> pd.DataFrame:
    """geoid, name, land_km2, latitude, longitude, is_internal_point and file: a row for each row of each file."""
    return pd.concat([_read_file(path, context) for path in paths], ignore_index=True)


def is_in_us(latitude: np.ndarray, longitude: np.ndarray) -> np.ndarray:
    """Whether points lie in the boxes around the states and territories, the Aleutians, or Guam and the Marianas."""
    boxes = [(-15, 72, -180, -60), (50, 56, 170, 180), (13, 21, 144, 147)]
    return np.logical_or.reduce(
        [
            (south <= latitude) & (latitude <= north) & (west <= longitude) & (longitude <= east)
            for south, north, west, east in boxes
        ]
    )


def _read_file(path: Path, context: ReadContext) -> pd.DataFrame:
    header = _header(path, context)
    pieces = [] if "geoid" in header else [name for name, heading in PIECES.items() if heading in header]
    for piece in pieces:
        header = header.renamed(piece, "").renamed(PIECES[piece], piece)
    # In TIGER's tables NAME is only a number.
    name = next((each for each in ("namelsad", "namelsad20", "namelsad10", "name") if each in header), None)
    land = _land_column(header)
    point = next((pair for pair in POINTS if any(map(header.__contains__, pair))), ())
    if not (name or land or point or "county" in header):
        fault = f"it has no name, county, land or centre; its columns are {', '.join(filter(None, header.names))[:200]}"
        raise InputError(Problem(header.sheet.name, "", fault, "Head the columns name, land_km2, latitude, longitude"))
    text = pieces or [each for each in ("geoid", "county") if each in header]
    text += [each for each in STATE_HEADINGS if "county" in text and not pieces and header.names.count(each) == 1][:1]
    table = header.read([*text, *filter(None, [name])], [*filter(None, [land]), *point])
    if not len(table):
        raise no_rows(path)
    geoids = joined_geoids(table, pieces) if pieces else _geoids(table, header)
    latitude, longitude = _centres(table, *point) if point else (np.nan, np.nan)
    frame = table.frame(
        geoid=geoids,
        name=np.asarray(table.text(name), object) if name else None,
        land_km2=_land(table, land) if land else np.nan,
        latitude=latitude,
        longitude=longitude,
        is_internal_point=point == POINTS[1],
        file=table.name,
    )
    refuse_duplicates([Part(table.name, frame)], ["geoid"], "Give each place one row")
    published = "Census centres of population" if pieces and "population" in header else ""
    published = "Census Gazetteer" if "usps" in header and "intptlat" in header else published
    context.record(path, len(frame), published or f"tidy {table.container}")
    return frame.astype({"geoid": str})


def _geoids(table: Table, header: Header) -> np.ndarray:
    if "county" in table and has_own_ids(table):
        return list_own_areas(table, header)
    geoids = np.asarray(table.geoid(levels=("nation", *LEVELS)), object)
    table.check()
    if "county" in table:
        _check_counties(table, geoids)
    return geoids


def _header(path: Path, context: ReadContext) -> Header:
    sheets = open_file(path, context)
    found = (
        each.header("geoid", aliases=ALIASES) or each.header("statefp", "countyfp", aliases=ALIASES) for each in sheets
    )
    if not (headers := [header for header in found if header]):
        raise missing_columns(path, sheets, ["geoid"], ALIASES, "a Gazetteer file or centres of population")
    refuse_several([header.sheet for header in headers])
    return headers[0]


def _land_column(header: Header) -> str | None:
    if known := [name for name in LAND_UNITS if name in header]:
        return known[0]
    words = {"land", "area", "km2", "sqkm", "sqmi", "acres"}
    if unread := [name for name in header.names if words & set(name.split("_"))]:
        message = f"{some(unread)} was not read. Head land area land_km2, land_sqmi or land_m2, after its unit."
        header.sheet.context.warn("columns_skipped", header.sheet.name, message)
    return None


def _land(table: Table, name: str) -> np.ndarray:
    land = table.number(name, NO_VALUE)
    table.report(name, land < 0, "is negative", "Give the land area, or leave the cell empty")
    return land * LAND_UNITS[name]


def _centres(table: Table, north: str, east: str) -> tuple[np.ndarray, np.ndarray]:
    latitude, longitude = table.number(north, NO_VALUE), table.number(east, NO_VALUE)
    table.check()
    # Many programs write 0, 0 for a point that they lack.
    is_absent = (latitude == 0) & (longitude == 0)
    latitude, longitude = np.where(is_absent, np.nan, latitude), np.where(is_absent, np.nan, longitude)
    is_abroad = ~is_in_us(latitude, longitude)
    is_swapped = is_abroad & (is_in_us(longitude, latitude) | is_in_us(longitude, -latitude))
    table.report(north, is_swapped, "is a longitude: the coordinates are swapped", "Swap the two headings")
    lost_sign = is_abroad & ~is_swapped & is_in_us(latitude, -longitude)
    table.report(east, lost_sign, "is east of Greenwich", "Write longitudes in the west as negative numbers")
    for name, own, other, limit in [(north, latitude, longitude, 90), (east, longitude, latitude, 180)]:
        remedy = "Give decimal degrees, not projected coordinates; leave both empty where there is no centre"
        table.report(name, (np.abs(own) > limit) & ~is_swapped, f"is not between -{limit} and {limit}", remedy)
        table.report(name, np.isnan(own) & ~np.isnan(other), "is missing", "Give both coordinates, or neither")
    return latitude, longitude


def _check_counties(table: Table, geoids: np.ndarray) -> None:
    """An area's county is the one in its geoid, so a column that says otherwise would be silently overruled."""
    pairs = list(zip(table.text("county").astype(object).tolist(), map(county_of, geoids), strict=True))
    wrong = {pair for pair in set(pairs) if isinstance(pair[0], str) and disagrees(*pair)}
    remedy = "Correct or remove the column: an area lies in the county of its geoid's first five digits"
    table.report("county", np.array([pair in wrong for pair in pairs]), "is not the county of the geoid", remedy)
