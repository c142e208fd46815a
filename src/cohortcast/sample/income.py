"""The sample's synthetic survey: PUMS records, their PUMAs and tables B17001 and B19013. Its rates are invented."""

from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cohortcast.geography import county_of
from cohortcast.sample.files import write_csv
from cohortcast.sample.geography import STATE, Area, Kind
from cohortcast.sample.region import Region, random_for
from cohortcast.sample.simulation import AGES

SURVEY_YEAR = 2022
ADJINC = 1_020_000
WEIGHT = 12
# Two PUMAs split the city's county and one joins the inland counties, as real ones do.
_TYPICAL_INCOME = {"00100": 46_000, "00201": 52_000, "00202": 64_000, "00300": 78_000}
_POVERTY_RATE = {Kind.CITY: 0.24, Kind.DORMITORY: 0.35, Kind.COAST: 0.2, Kind.BOOM_SUBURB: 0.06}
_USUAL_POVERTY_RATE = 0.14
_B17001_FIRST_AGES = (0, 5, 6, 12, 15, 16, 18, 25, 35, 45, 55, 65, 75)
# A neighbourhood's median against its PUMA's typical income.
_STANDING = {Kind.CITY: 0.8, Kind.DORMITORY: 0.55, Kind.COAST: 0.85, Kind.BOOM_SUBURB: 1.4}
_B19013_COLUMNS = ("GEO_ID", "B19013_001E", "B19013_001M")
_PERSON_COLUMNS = ("SERIALNO", "STATE", "SPORDER", "PWGTP", "AGEP", "SEX", "RAC1P", "HISP", "POVPIP")
_HOUSING_COLUMNS = ("SERIALNO", "STATE", "PUMA", "ADJINC", "WGTP", "HINCP")


def write(region: Region, folder: Path) -> dict[str, Any]:
    """Write the survey. B17001 leaves out the last county, whose poverty then comes from PUMS."""
    random = random_for("income")
    persons, homes = _draw_records(region, random)
    tracts = sorted({(area.tract, STATE + _puma(area)) for area in region.areas})
    variables = [f"B17001_{cell:03}E" for cell in range(1, 60)]
    inputs = {
        "pums_persons": write_csv(folder / "synthetic_pums_persons.csv", _PERSON_COLUMNS, persons),
        "pums_households": write_csv(folder / "synthetic_pums_households.csv", _HOUSING_COLUMNS, homes),
        "tract_puma": write_csv(folder / "synthetic_tract_puma.csv", ("geoid", "puma"), tracts),
        "poverty": write_csv(folder / "synthetic_b17001.csv", ("GEO_ID", *variables), _b17001(region, random)),
        "income_anchors": write_csv(folder / "synthetic_b19013.csv", _B19013_COLUMNS, _b19013(region)),
    }
    return {"inputs": inputs}


def _puma(area: Area) -> str:
    if area.county == f"{STATE}003":
        return "00201" if area.row < 2 else "00202"
    return "00100" if area.county == f"{STATE}001" else "00300"


def _draw_records(region: Region, random: np.random.Generator) -> tuple[list[list[Any]], list[list[Any]]]:
    """Sample each PUMA's people, make some adults householders and share the others out among them."""
    persons: list[list[Any]] = []
    homes: list[list[Any]] = []
    for puma, typical_income in _TYPICAL_INCOME.items():
        people = region.household_population[[_puma(area) == puma for area in region.areas], -1].sum(axis=0)
        drawn = np.repeat(np.arange(people.size), random.binomial(people, 1 / WEIGHT).ravel())
        is_male, is_white, age_group = np.unravel_index(drawn, people.shape)
        ages = np.array(AGES)[age_group] + random.integers(0, 5, len(drawn))
        is_head = random.random(len(ages)) < np.interp(ages, [17, 30, 80], [0, 0.48, 0.64])
        heads = np.flatnonzero(is_head)
        draws_others = np.interp(ages[heads], [20, 40, 70], [0.6, 1, 0.3])
        home = random.choice(len(heads), len(ages), p=draws_others / draws_others.sum())
        home[heads] = np.arange(len(heads))
        by_age = np.interp(ages[heads], [20, 50, 85], [0.6, 1.25, 0.6])
        incomes = typical_income * by_age * (0.8 + 0.3 * is_white[heads]) * random.lognormal(0, 0.8, len(heads))
        ratios = np.minimum(100 * incomes / (10_000 + 4_500 * np.bincount(home)), 501).astype(int)
        serials = [f"{SURVEY_YEAR}HU{len(homes) + number:07}" for number in range(len(heads))]
        homes += [
            [serial, STATE, puma, ADJINC, WEIGHT, round(income / 10) * 10]
            for serial, income in zip(serials, incomes.tolist(), strict=True)
        ]
        lines = np.zeros(len(heads), int)
        for person in np.lexsort((~is_head, home)):
            unit = home[person]
            lines[unit] += 1
            traits = [ages[person], 2 - is_male[person], 2 - is_white[person], 1]
            persons.append([serials[unit], STATE, lines[unit], WEIGHT, *traits, ratios[unit]])
    return persons, homes


def _b17001(region: Region, random: np.random.Generator) -> list[list[Any]]:
    """One row per tract, with children and young adults the likeliest to be poor."""
    # Areas, men before women, and the table's age bands.
    single_years = np.repeat(region.household_population[:, -1, ::-1].sum(axis=2), 5, axis=-1) / 5
    universe = np.add.reduceat(single_years, _B17001_FIRST_AGES, axis=-1).round().astype(np.int64)
    rates = np.array([_POVERTY_RATE.get(area.kind, _USUAL_POVERTY_RATE) for area in region.areas])
    by_age = np.interp(_B17001_FIRST_AGES, [0, 18, 35, 65], [1.5, 1.4, 0.85, 0.7])
    tracts, poor = region.roll_up("tract", random.binomial(universe, rates[:, None, None] * by_age))
    not_poor = region.roll_up("tract", universe)[1] - poor
    return [
        [f"1400000US{tract}", below.sum() + above.sum(), *_with_subtotals(below), *_with_subtotals(above)]
        for tract, below, above in zip(tracts, poor, not_poor, strict=True)
        if county_of(tract) != county_of(tracts[-1])
    ]


def _b19013(region: Region) -> list[list[Any]]:
    """One row per block group. The smaller it is the wider its margin, and the smallest have no estimate."""
    random = random_for("income anchors")
    rows: list[list[Any]] = []
    for area, people in zip(region.areas, region.household_population[:, -1].sum(axis=(1, 2, 3)), strict=True):
        error = np.sqrt(30 / max(people, 1))
        median = _TYPICAL_INCOME[_puma(area)] * _STANDING.get(area.kind, 1) * random.lognormal(0, np.hypot(0.2, error))
        figures = [round(median), round(1.645 * error * median)] if people >= 200 else ["-", "**"]
        rows.append([f"1500000US{area.geoid}", *figures])
    return rows


def _with_subtotals(counts: NDArray[np.int64]) -> list[int]:
    men, women = counts.tolist()
    return [sum(men) + sum(women), sum(men), *men, sum(women), *women]
