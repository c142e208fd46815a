"""The `boundaries` input: GIS files of block groups, tracts, counties or states."""

from pathlib import Path

import pandas as pd

from cohortcast.geography import LEVELS, level_of
from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats.gis import layers
from cohortcast.readers.formats.tidy.areas import LAND_UNITS
from cohortcast.readers.table import read_each

# The Census Bureau's names for the fields. In a file of counties, the feature's own name is the county's.
NAME_FIELDS = {
    "county_name": ["namelsadco"],
    "namelsad": ["namelsad20", "namelsad10", "namelsad00"],
    "name": ["name20", "name10", "name00"],
}
# A shapefile cuts longer names short, and with them their units.
LAND_FIELDS = [name for name in LAND_UNITS if len(name) <= layers.SHAPEFILE_NAME_LENGTH]


def read_boundaries(paths: list[Path], context: ReadContext) -> pd.DataFrame:
    """geoid, shape, and county_name and land_km2 where given. A place in several pieces may have several rows."""
    return pd.concat(read_each(layers.main_files(paths), lambda path: _read_file(path, context)), ignore_index=True)


def _read_file(path: Path, context: ReadContext) -> pd.DataFrame:
    table, shapes = layers.read_layer(path, context, [*NAME_FIELDS, *LAND_FIELDS], [], NAME_FIELDS)
    names = {field: table.text(field) for field in NAME_FIELDS if field in table}
    frame = table.frame(geoid=table.geoid(levels=LEVELS), **names)
    geoids = frame["geoid"].astype(str)
    is_county = geoids.map(level_of) == "county"
    county_names = pd.Series(None, frame.index, dtype="str")
    for field in names:
        given = frame[field].astype("str")
        county_names = county_names.fillna(given if field == "county_name" else given.where(is_county))
    land = pd.Series(float("nan"), frame.index)
    for field in (field for field in LAND_FIELDS if field in table):
        # A map is of use whatever this field holds. Where it is no number the polygon is measured, with a warning.
        stated = pd.to_numeric(pd.Series(table.text(field), frame.index, dtype="str"), errors="coerce")
        land = land.fillna(stated.where(stated >= 0) * LAND_UNITS[field])
    return pd.DataFrame({"geoid": geoids, "county_name": county_names, "land_km2": land, "shape": shapes})
