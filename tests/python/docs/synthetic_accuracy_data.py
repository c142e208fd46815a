"""A synthetic DATA folder for the accuracy scripts: the sample's coast, under the real files' names and state code."""

import numpy as np
import pandas as pd
import pyogrio
from harness import population_table

from benchmarks import accuracy_studies as names
from cohortcast.sample import write_sample

COUNTIES = [f"{state}{county:03}" for state in ("22", "28") for county in (1, 3, 5)]


def write_data(folder):
    sample = write_sample(folder / "sample").parent

    def read(name):
        table = pd.read_csv(sample / f"synthetic_{name}.csv", dtype={"geoid": str, "puma": str, "PUMA": str})
        return table.replace({"geoid": "^90", "puma": "^90"}, "22", regex=True).replace({"STATE": {90: 22}})

    def write(name, table):
        path = folder / name.replace("*", "synthetic")
        path.parent.mkdir(parents=True, exist_ok=True)
        (table.to_parquet if path.suffix == ".parquet" else table.to_csv)(path, index=False)

    people = read("population")
    write(names.LOUISIANA, people.query("year < 2020"))
    write(names.LOUISIANA_2020, _totals(people.query("year == 2020")))
    recent = people.query("year >= 2000")
    write(names.BLOCK_GROUPS, _totals(recent))
    tracts = _totals(recent.assign(geoid=recent["geoid"].str[:11]))
    write(names.TRACTS, tracts)
    write(names.TRACT_AREAS, tracts[["geoid"]].drop_duplicates().assign(land_km2=9, latitude=30, longitude=-90))
    _write_boundaries(sample / "synthetic_boundaries.geojson", folder / names.LOUISIANA_BOUNDARIES)
    # Nobody in group quarters, which the restated ensemble leaves out.
    write(names.LOUISIANA_GROUP_QUARTERS, read("group_quarters").query("year < 2020").assign(population=0))
    for name, file in names.LOUISIANA_SURVEY.items():
        write(file, read(name))

    cells = population_table(COUNTIES, range(1969, 2021), _county_cell)
    write(names.COUNTIES, cells.query("1982 <= year <= 2015"))
    write(names.COUNTIES_2020, _totals(cells.query("year == 2020")))
    write(names.LONG_COUNTY_TOTALS, _totals(cells.query("year <= 2016")))
    return folder


def _write_boundaries(source, path):
    meta, _, shapes, (geoids,) = pyogrio.raw.read(source, columns=["geoid"])
    path.parent.mkdir(parents=True)
    moved = np.array(["22" + geoid[2:] for geoid in geoids], object)
    pyogrio.raw.write(path, shapes, [moved], ["GEOID"], geometry_type="Polygon", crs=meta["crs"])


def _totals(cells):
    return cells.groupby(["geoid", "year"], as_index=False)["population"].sum()


def _county_cell(geoid, year, sex, race, age):
    rank = COUNTIES.index(geoid)
    return round((200 + 150 * rank - age) * np.exp(0.004 * (rank - 2) * (year - 1969) + 0.01 * np.sin(year + rank)))
