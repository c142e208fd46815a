"""The sample's synthetic flooding coast: depths with and without levees, moves between counties, and past storms."""

from pathlib import Path
from typing import Any

import numpy as np

from cohortcast.sample.files import write_counts, write_csv
from cohortcast.sample.geography import Kind
from cohortcast.sample.region import CENSUS_YEARS, Region, random_for
from cohortcast.sample.simulation import AGES, SEXES

# Feet of water on the shore. The row behind it gets half.
_SHORE_DEPTHS = {2035: 3.0, 2050: 6.0, 2080: 14.0}
_LEVEE_EFFECT = {"without_levees": 1.0, "with_levees": 0.5}
_CURVE = [[1, 0.0], [12, 1.0]]
_OUTSIDE_COUNTIES = ("91001", "91003")

# Counties of a neighbouring state, each with one storm: its year and the share of people lost.
_STORMS = {
    "91005": (2004, 0.45),
    "91007": (2004, 0.20),
    "91009": (2004, 0.08),
    "91011": (2008, 0.30),
    "91013": (2008, 0.12),
    "91015": (2012, 0.05),
    "91017": (2012, 0.16),
    "91019": (2017, 0.10),
}
_STORM_YEARS = range(1996, CENSUS_YEARS[-1] + 1)


def write(region: Region, folder: Path) -> dict[str, Any]:
    """Write the hazards, the flows and the annual history of the storm counties."""
    inputs = {"hazard": _write_depths(region, folder), "migration_flows": _write_flows(region, folder)}
    return {"inputs": inputs | _write_storms(region, folder), "migration": {"depth_to_share": _CURVE}}


def _write_depths(region: Region, folder: Path) -> str:
    rows = [
        (hazard, area.geoid, year, depth * effect / (1 + area.row))
        for hazard, effect in _LEVEE_EFFECT.items()
        for area in region.areas
        if area.kind == Kind.COAST
        for year, depth in _SHORE_DEPTHS.items()
    ]
    return write_csv(folder / "synthetic_flood_depths.csv", ["hazard", "geoid", "year", "depth_ft"], rows)


def _write_flows(region: Region, folder: Path) -> str:
    """Movers are in proportion to the destination's people, and fewer leave the state."""
    counties, totals = region.roll_up("county", region.population[:, -1].sum(axis=(1, 2, 3)))
    pull = dict(zip(counties, totals / totals.sum(), strict=True)) | dict.fromkeys(_OUTSIDE_COUNTIES, 0.15)
    random = random_for("migration flows")
    rows = [
        (origin, destination, year, random.poisson(0.05 * people * pull[destination]))
        for year in (CENSUS_YEARS[-1] - 1, CENSUS_YEARS[-1])
        for origin, people in zip(counties, totals, strict=True)
        for destination in pull
        if destination != origin
    ]
    return write_csv(folder / "synthetic_migration_flows.csv", ["origin", "destination", "year", "persons"], rows)


def _write_storms(region: Region, folder: Path) -> dict[str, str]:
    """Each county grows steadily until its storm, which the young leave more readily than the old."""
    random = random_for("storms")
    profile = region.population[:, -1].sum(axis=(0, 2))
    years = np.array(_STORM_YEARS)
    mobility = np.linspace(1.3, 0.6, len(AGES))
    history = np.array(
        [
            np.cumprod(random.normal(1.005, 0.002, len(years)))[:, None, None]
            * profile
            * (1 - loss) ** ((years >= storm_year)[:, None, None] * mobility)
            for storm_year, loss in _STORMS.values()
        ]
    )
    history = (history * random.normal(1, 0.003, history.shape)).round().astype(np.int64)
    places = {"geoid": list(_STORMS), "year": _STORM_YEARS}
    cells = {**places, "sex": SEXES, "age": AGES}
    return {
        "county_totals": write_counts(folder / "synthetic_county_totals.csv", places, history.sum(axis=(2, 3))),
        "county_history": write_counts(folder / "synthetic_county_history.csv", cells, history),
    }
