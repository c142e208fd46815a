"""The synthetic region that every file of the sample describes."""

import zlib
from dataclasses import dataclass
from typing import Literal

import numpy as np

from cohortcast.sample.geography import Area, lay_out_areas
from cohortcast.sample.simulation import Counts, simulate_group_quarters, simulate_households

CENSUS_YEARS = (1990, 2000, 2010, 2020)


@dataclass(frozen=True)
class Region:
    """Block groups and their people, shaped (areas, CENSUS_YEARS, SEXES, RACES, AGES)."""

    areas: tuple[Area, ...]
    household_population: Counts
    group_quarters_population: Counts

    @property
    def population(self) -> Counts:
        return self.household_population + self.group_quarters_population

    @property
    def geoids(self) -> list[str]:
        return [area.geoid for area in self.areas]

    def roll_up(self, level: Literal["tract", "county"], counts: Counts) -> tuple[list[str], Counts]:
        """The geoids of a level, and `counts` summed to them along its first axis."""
        geoids, starts = np.unique([getattr(area, level) for area in self.areas], return_index=True)
        return geoids.tolist(), np.add.reduceat(counts, starts)


def random_for(subject: str) -> np.random.Generator:
    """A seeded generator for one subject, so that adding a subject changes no other's numbers."""
    return np.random.default_rng(zlib.crc32(subject.encode()))


def make_region() -> Region:
    """Simulate the region. Every call gives the same one."""
    areas = lay_out_areas()
    kinds = [area.kind for area in areas]
    return Region(
        areas,
        simulate_households(kinds, len(CENSUS_YEARS), random_for("households")),
        simulate_group_quarters(kinds, len(CENSUS_YEARS), random_for("group quarters")),
    )
