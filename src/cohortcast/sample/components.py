"""The synthetic births and deaths of the counties."""

from itertools import product
from pathlib import Path
from typing import Any

import numpy as np

from cohortcast.sample.files import write_csv
from cohortcast.sample.region import CENSUS_YEARS, Region, random_for
from cohortcast.sample.simulation import expected_events


def write(region: Region, folder: Path) -> dict[str, Any]:
    """Draw each year's events from the rates that made the censuses."""
    counties, households = region.roll_up("county", region.household_population)
    years = np.arange(CENSUS_YEARS[1] + 1, CENSUS_YEARS[-1] + 1)
    # The rates at a census are those of the five years after it, whose middle year is the third.
    expected = np.apply_along_axis(lambda at: np.interp(years - 3, CENSUS_YEARS, at), 1, expected_events(households))
    events = random_for("components").poisson(expected).reshape(-1, 2).tolist()
    rows = ((*key, *counts) for key, counts in zip(product(counties, years.tolist()), events, strict=True))
    name = write_csv(folder / "synthetic_components.csv", ["geoid", "year", "births", "deaths"], rows)
    return {"inputs": {"components": name}}
