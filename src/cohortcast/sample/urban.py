"""The sample's synthetic urban inputs: two towns that grow toward each other along one road."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from cohortcast.sample.files import Bounds, write_csv, write_rectangles
from cohortcast.sample.geography import Area, Kind
from cohortcast.sample.region import CENSUS_YEARS, Region, random_for

WEST_TOWN, EAST_TOWN, RURAL = "90100", "90200", "99999"
NAMES = {WEST_TOWN: "West Town (synthetic)", EAST_TOWN: "East Town (synthetic)", RURAL: ""}
GROUPS = ("total", "senior", "disabled", "low_income")
FIRST_SENIOR_AGE_GROUP = 13
# The road runs through the middle of this row of block groups, each of which is cut into SIDE x SIDE blocks.
ROAD_ROW, ROAD_COLUMNS, SIDE = 4, range(3, 8), 5
# Base and current homes in the blocks on the road between the towns, from the west. Some are new subdivisions.
ROAD_HOMES = [(24, 26), (20, 24), (18, 22), (8, 21), (6, 22), (0, 24), (0, 26), (0, 28)]
HOUSEHOLD_SIZE = 2.5


def write(region: Region, folder: Path) -> dict[str, Any]:
    """Counts of the four groups, the towns' parts by county, and the blocks along the road."""
    towns = np.array([_town(area) for area in region.areas])
    counties = np.array([area.county for area in region.areas])
    groups = _count_groups(region)

    areas = [("county", county, counties == county) for county in np.unique(counties)]
    areas += [("urbanized_area", town, towns == town) for town in (WEST_TOWN, EAST_TOWN)]
    counts = [
        (area_type, area_id, year, group, groups[group][members, index].sum())
        for area_type, area_id, members in areas
        for group in GROUPS
        # As in the ACS, disability and low income have one observation fewer.
        for index, year in list(enumerate(CENSUS_YEARS))[1 if group in GROUPS[:2] else 2 :]
    ]
    parts = [
        (
            town,
            NAMES[town],
            county,
            *(groups[group][(towns == town) & (counties == county), -1].sum() for group in GROUPS[:2]),
        )
        for town, county in sorted(set(zip(towns, counties, strict=True)))
    ]
    blocks = [
        block
        for area, people in zip(region.areas, groups["total"][:, -1].tolist(), strict=True)
        if area.row == ROAD_ROW and area.column in ROAD_COLUMNS
        for block in _blocks(area, people, in_group_quarters=_group_quarters(region, area))
    ]
    count_columns = ["area_type", "area_id", "year", "population_group", "population"]
    part_columns = ["urban_area_id", "name", "geoid", "population", "senior"]
    inputs = {
        "group_counts": write_csv(folder / "group_counts.csv", count_columns, counts),
        "urban_county_parts": write_csv(folder / "urban_county_parts.csv", part_columns, parts),
        "blocks": write_rectangles(folder / "blocks.geojson", blocks),
    }
    return {"inputs": inputs, "urban": {"target_year": CENSUS_YEARS[-1] + 10}}


def _town(area: Area) -> str:
    if area.kind in (Kind.RURAL, Kind.COAST, Kind.PRISON, Kind.WATER):
        return RURAL
    return WEST_TOWN if area.column <= ROAD_COLUMNS[0] else EAST_TOWN if area.column >= ROAD_COLUMNS[-1] else RURAL


def _group_quarters(region: Region, area: Area) -> int:
    return int(region.group_quarters_population[region.areas.index(area), -1].sum())


def _count_groups(region: Region) -> dict[str, np.ndarray]:
    """Each group by block group and census."""
    by_age = region.population.sum(axis=(2, 3))
    total, senior = by_age.sum(axis=2), by_age[..., FIRST_SENIOR_AGE_GROUP:].sum(axis=2)
    random = random_for("urban")
    return {
        "total": total,
        "senior": senior,
        "disabled": random.binomial(senior, 0.35) + random.binomial(total - senior, 0.08),
        "low_income": random.binomial(total, random.uniform(0.1, 0.35, (len(total), 1))),
    }


def _blocks(area: Area, people: int, in_group_quarters: int) -> Iterator[tuple[Bounds, dict[str, Any]]]:
    """A block group's blocks. Between the towns, most people live in a village too far from the road to merge."""
    town = _town(area)
    homes = np.ones((SIDE, SIDE, 2), int)
    if town == RURAL:
        road = np.array(ROAD_HOMES + ROAD_HOMES[-2::-1])
        homes[SIDE // 2] = road.reshape(-1, SIDE, 2)[area.column - ROAD_COLUMNS[1]]
    else:
        homes *= int((people - in_group_quarters) / HOUSEHOLD_SIZE / SIDE**2)
    population = (homes[..., 0] * HOUSEHOLD_SIZE).astype(int)
    village = (SIDE - 1, SIDE // 2)
    population[village] += people - population.sum()
    homes[village] = (population[village] - in_group_quarters) // HOUSEHOLD_SIZE

    west, south, east, north = area.bounds
    xs, ys = (np.linspace(low, high, SIDE + 1).round(6).tolist() for low, high in ((west, east), (south, north)))
    for number, (row, column) in enumerate(np.ndindex(SIDE, SIDE)):
        properties = {
            "geoid": f"{area.geoid}{number:03}",
            "urban_area_id": None if town == RURAL else town,
            "population": int(population[row, column]),
            "group_quarters": in_group_quarters if (row, column) == village else 0,
            "housing_units": int(homes[row, column, 0]),
            "current_housing_units": int(homes[row, column, 1]),
            "land_area_sqmi": 0.0678,
        }
        yield (xs[column], ys[row], xs[column + 1], ys[row + 1]), properties
