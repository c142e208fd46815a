"""The `areas` input."""

from pathlib import Path

import pandas as pd

from cohortcast.readers.context import ReadContext
from cohortcast.readers.table import only_header

MEASURES = ["land_km2", "latitude", "longitude"]


def read_areas(paths: list[Path], context: ReadContext) -> pd.DataFrame:
    """geoid, land_km2, latitude and longitude, null where not given."""
    frames = []
    for path in paths:
        table = only_header(path, context, ["geoid"]).read_present(["geoid"], MEASURES)
        numbers = {name: table.number(name, missing=[""]) for name in MEASURES if name in table}
        frames.append(table.frame(geoid=table.geoid(), **numbers).astype({"geoid": str}))
        context.record(path, len(table), f"tidy {table.container}")
    return pd.concat(frames).reindex(columns=["geoid", *MEASURES]).groupby("geoid", as_index=False).first()
