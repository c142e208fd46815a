"""A second synthetic study, of areas that are the user's own: the sample's tracts as towns."""

from itertools import product
from pathlib import Path
from typing import Any

import yaml

from cohortcast.geography import county_of
from cohortcast.sample.files import write_counts, write_csv, write_rectangles
from cohortcast.sample.region import CENSUS_YEARS, Region
from cohortcast.sample.simulation import AGES, RACES, SEXES

STUDY_FILE = "towns.yml"
_NAMES = ("Alder", "Birch", "Cedar", "Dogwood", "Elm", "Fir", "Gum", "Hazel", "Ivy")
_ENDINGS = ("Landing", "Corner", "Mills", "Heights")


def town_names(tracts: list[str]) -> dict[str, str]:
    """A name for each tract. Their alphabetical order is not their counties'."""
    return dict(zip(tracts, (f"{name} {ending}" for ending, name in product(_ENDINGS, _NAMES)), strict=False))


def write(region: Region, folder: Path) -> dict[str, Any]:
    """Write the study and its files. It adds nothing to study.yml."""
    tracts, people = region.roll_up("tract", region.population)
    names = town_names(tracts)
    cells = {"geoid": list(names.values()), "year": CENSUS_YEARS, "sex": SEXES, "race": RACES, "age": AGES}
    counties = [(name, county_of(tract)) for tract, name in names.items()]
    squares = [(area.bounds, {"geoid": names[area.tract]}) for area in region.areas]
    inputs = {
        "population": write_counts(folder / "synthetic_town_population.csv", cells, people),
        "group_quarters": write_counts(
            folder / "synthetic_town_group_quarters.csv",
            cells,
            region.roll_up("tract", region.group_quarters_population)[1],
        ),
        "areas": write_csv(folder / "synthetic_towns.csv", ["geoid", "county"], counties),
        "boundaries": write_rectangles(folder / "synthetic_town_boundaries.geojson", squares),
    }
    study = {"name": "Sample towns (synthetic data)", "synthetic": True, "method": "ensemble", "inputs": inputs}
    (folder / STUDY_FILE).write_text(yaml.safe_dump(study, sort_keys=False), encoding="utf-8", newline="\n")
    return {}
