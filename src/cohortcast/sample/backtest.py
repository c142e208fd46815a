"""The sample's backtest."""

from pathlib import Path
from typing import Any

from cohortcast.sample.region import CENSUS_YEARS, Region


def write(region: Region, folder: Path) -> dict[str, Any]:
    """Score every method from the census before last."""
    return {"backtest": {"launch_years": [CENSUS_YEARS[-2]]}}
