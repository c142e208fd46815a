"""Two synthetic scenarios of county totals."""

from pathlib import Path
from typing import Any

import numpy as np

from cohortcast.sample.files import write_counts
from cohortcast.sample.region import CENSUS_YEARS, Region

_YEARS = range(CENSUS_YEARS[-1] + 5, CENSUS_YEARS[-1] + 61, 5)
_EXTRA_ANNUAL_GROWTH = {"high_growth": 0.003, "low_growth": -0.002}
_TREND_FADE_YEARS = 40


def write(region: Region, folder: Path) -> dict[str, Any]:
    """Each county keeps its past growth rate, fading, plus the scenario's own."""
    counties, totals = region.roll_up("county", region.population.sum(axis=(2, 3, 4)))
    past_growth = np.log(totals[:, -1] / totals[:, 0]) / (CENSUS_YEARS[-1] - CENSUS_YEARS[0])
    ahead = np.array(_YEARS) - CENSUS_YEARS[-1]
    trend = np.outer(past_growth, _TREND_FADE_YEARS * (1 - np.exp(-ahead / _TREND_FADE_YEARS)))
    controls = np.array([totals[:, -1:] * np.exp(trend + extra * ahead) for extra in _EXTRA_ANNUAL_GROWTH.values()])
    name = write_counts(
        folder / "synthetic_controls.csv",
        {"scenario": list(_EXTRA_ANNUAL_GROWTH), "geoid": counties, "year": _YEARS},
        controls.round().astype(np.int64),
    )
    return {"inputs": {"controls": name}}
