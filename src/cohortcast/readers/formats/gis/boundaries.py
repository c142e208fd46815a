"""The `boundaries` input: GIS files of block groups, tracts, counties or states."""

from pathlib import Path

import pandas as pd

from cohortcast.geography import LEVELS, level_of
from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats.gis import layers
from cohortcast.readers.table import read_each

# The Census Bureau's names for the fields. In a file of counties, the feature's own name is the county's.
NAME_FIELDS = {
    "county_name": ["namelsadco"],
    "namelsad": ["namelsad20", "namelsad10", "namelsad00"],
    "name": ["name20", "name10", "name00"],
}


def read_boundaries(paths: list[Path], context: ReadContext) -> pd.DataFrame:
    """geoid, county_name (null where not given) and shape. A place in several pieces may have several rows."""
    return pd.concat(read_each(layers.main_files(paths), lambda path: _read_file(path, context)), ignore_index=True)


def _read_file(path: Path, context: ReadContext) -> pd.DataFrame:
    table, shapes = layers.read_layer(path, context, list(NAME_FIELDS), [], NAME_FIELDS)
    names = {field: table.text(field) for field in NAME_FIELDS if field in table}
    frame = table.frame(geoid=table.geoid(levels=LEVELS), **names)
    geoids = frame["geoid"].astype(str)
    is_county = geoids.map(level_of) == "county"
    county_names = pd.Series(None, frame.index, dtype="str")
    for field in names:
        given = frame[field].astype("str")
        county_names = county_names.fillna(given if field == "county_name" else given.where(is_county))
    return pd.DataFrame({"geoid": geoids, "county_name": county_names, "shape": shapes})
