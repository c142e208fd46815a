"""Synthetic PUMS and B17001 files, and the reading of studies that name them."""

import pandas as pd
from harness import population_table
from readers.synthetic_files import as_csv

from cohortcast.pipeline.reading import read_study
from cohortcast.study import Study

TRACTS = ("22001000100", "22001000200", "22003000100")
PUMAS = ("00100", "00200", "00200")
BAND_WIDTHS = (5, 1, 6, 3, 1, 2, 7, 10, 10, 10, 10, 10, 15)
PERSON_HEADER = ["SERIALNO", "ST", "SPORDER", "PWGTP", "AGEP", "SEX", "RAC1P", "HISP", "POVPIP"]
HOUSING_HEADER = ["SERIALNO", "ST", "PUMA", "ADJINC", "WGTP", "HINCP"]


def pums(homes=40, year=2021):
    """Person and housing rows, headers first: a woman and a boy in each home, in two PUMAs by turns."""
    persons, housing = [PERSON_HEADER], [HOUSING_HEADER]
    for number in range(homes):
        serial, ratio = f"{year}HU{number:07}", 10 * number
        housing.append([serial, "22", PUMAS[number % 2], 1_100_000, 10 + number, 1500 * number - 2000])
        persons += [[serial, "22", 1, 12, 40, 2, 1 + number % 3, 1, ratio], [serial, "22", 2, 9, 8, 1, 1, 2, ratio]]
    return persons, housing


def tract_pumas(tracts=TRACTS, pumas=PUMAS):
    return [["geoid", "puma"], *([tract, tract[:2] + puma] for tract, puma in zip(tracts, pumas, strict=True))]


def b17001_cells(poor, others):
    """The table's 59 cells, from functions of the sex and the band's position."""
    cells = []
    for count in (poor, others):
        men, women = ([count(sex, band) for band in range(13)] for sex in ("male", "female"))
        cells += [sum(men) + sum(women), sum(men), *men, sum(women), *women]
    return [cells[0] + cells[29], *cells]


def flat_rate(rate, per_year=100):
    """Cells with the same people and poverty rate at every single year of age."""
    return b17001_cells(
        lambda _, band: round(rate * per_year) * BAND_WIDTHS[band],
        lambda _, band: round((1 - rate) * per_year) * BAND_WIDTHS[band],
    )


def b17001(places):
    """Rows as data.census.gov heads them, from each geoid's cells."""
    prefixes = {2: "0400000US", 5: "0500000US", 11: "1400000US"}
    header = ["GEO_ID", *(f"B17001_{cell:03}E" for cell in range(1, 60))]
    return [header, *([prefixes[len(geoid)] + geoid, *cells] for geoid, cells in places.items())]


def without(rows, *columns):
    return [[cell for name, cell in zip(rows[0], row, strict=True) if name not in columns] for row in rows]


def with_cell(rows, row, column, value):
    rows = [list(each) for each in rows]
    rows[row][rows[0].index(column)] = value
    return rows


def as_frame(rows):
    return pd.DataFrame(rows[1:], columns=rows[0])


def read_survey(folder, races=("non_white", "white"), settings=None, **given):
    """Read a sound study in which `given` replaces inputs: rows, rows by file name, or None for no input."""
    persons, housing = pums()
    people = population_table(TRACTS, [2010, 2020], lambda *cell: 10, races)
    inputs = {"population": [list(people), *people.to_numpy().tolist()]}
    inputs |= {"pums_persons": persons, "pums_households": housing, "tract_puma": tract_pumas()} | given
    names = {}
    for name, content in inputs.items():
        files = content if isinstance(content, dict) else {f"{name}.csv": content} if content else {}
        for file, rows in files.items():
            (folder / file).write_text(as_csv(rows))
        names[name] = list(files)
    return read_study(Study(inputs=names, **settings or {}).located_at(folder / "study.yml"))


def warnings_of(read):
    return {warning.code: warning.message for warning in read.context.warnings}
