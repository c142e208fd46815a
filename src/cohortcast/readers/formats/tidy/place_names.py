"""The `place_names` input: a table of geoids and names."""

from pathlib import Path

import pandas as pd

from cohortcast.geography import LEVELS
from cohortcast.readers.context import ReadContext
from cohortcast.readers.table import Part, read_each, read_table, refuse_duplicates

ALIASES = {"geoid": ["geo_id", "geoid20", "geoid10", "fips"], "name": ["place_name", "county_name", "namelsad"]}


def read_place_names(paths: list[Path], context: ReadContext) -> pd.DataFrame:
    """geoid and name, once for each place."""

    def read_one(path: Path) -> Part:
        table = read_table(path, context, text=["geoid", "name"], aliases=ALIASES)
        frame = table.frame(geoid=table.geoid(levels=("nation", *LEVELS)), name=table.label("name"))
        context.record(path, len(frame), f"tidy {table.container}")
        return Part(table.name, frame)

    parts = read_each(paths, read_one)
    refuse_duplicates(parts, ["geoid"], "Give each place one name")
    return pd.concat([part.frame.astype(str) for part in parts], ignore_index=True)
