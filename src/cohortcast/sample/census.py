"""The synthetic censuses. As in real ones, group quarters are known by cell only through tract tables."""

from pathlib import Path
from typing import Any

from cohortcast.sample.files import write_counts
from cohortcast.sample.region import CENSUS_YEARS, Region
from cohortcast.sample.simulation import AGES, RACES, SEXES


def write(region: Region, folder: Path) -> dict[str, Any]:
    """Write population and group-quarters totals by block group, and household population by tract."""
    cells: dict[str, Any] = {"year": CENSUS_YEARS, "sex": SEXES, "race": RACES, "age": AGES}
    tracts, households = region.roll_up("tract", region.household_population)
    inputs = {
        "population": write_counts(
            folder / "synthetic_population.csv", {"geoid": region.geoids, **cells}, region.population
        ),
        "group_quarters": write_counts(
            folder / "synthetic_group_quarters.csv",
            {"geoid": region.geoids, "year": CENSUS_YEARS},
            region.group_quarters_population.sum(axis=(2, 3, 4)),
        ),
        "household_population": write_counts(
            folder / "synthetic_household_population.csv", {"geoid": tracts, **cells}, households
        ),
    }
    return {"inputs": inputs}
