"""Income and poverty on the Census Bureau's own files."""

import zipfile

import numpy as np
import pandas as pd
import pytest
from harness import build, write_study

from cohortcast.pipeline.reading import read_study
from cohortcast.problems import InputError
from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats.census.b17001 import POOR_CELLS, read_b17001
from cohortcast.study import Study
from cohortcast.study_file import load_study

pytestmark = pytest.mark.xdist_group("real_income")

BOUNDS = 1000 * np.array([10, 15, 20, 25, 30, 35, 40, 45, 50, 60, 75, 100, 125, 150, 200])
FIRST_AGES = [0, 5, 6, 12, 15, 16, 18, 25, 35, 45, 55, 65, 75, 90]
TRACT_FILE = "data/published/pums/2010_Census_Tract_to_2010_PUMA.txt"


def built_on(folder, cells, **inputs):
    """A study whose launch population is these cells."""
    population = pd.concat([cells.assign(year=2015), cells.assign(year=2020)])
    paths = {name: str(path) for name, path in inputs.items()}
    return build(write_study(folder, {"population": population}, horizon_year=2025, inputs=paths), folder / "out")


def test_louisiana_in_2020_is_near_the_survey(real_study):
    built = real_study("louisiana_full")
    in_2020 = "where scenario = 'SSP2' and year = 2020 and geoid like '22%'"
    areas = built.query(f"from fct_income {in_2020} and geo_level = 'block_group'")
    assert areas["median_household_income"].median() == pytest.approx(60_000, rel=0.03)
    assert areas["median_income_of_persons"].median() == pytest.approx(75_000, rel=0.03)
    assert areas["households"].sum() == pytest.approx(1_900_000, rel=0.03)
    rate = built.value(f"select poverty_rate from fct_poverty {in_2020} and geo_level = 'state'")
    assert rate == pytest.approx(0.187, abs=0.01)
    nulls = built.value("""
        select count(*) from fct_population_totals
        left join fct_income using (scenario, geoid, year) left join fct_poverty using (scenario, geoid, year)
        where year % 10 = 0 and population > 0
        and median_household_income + median_income_of_persons + poverty_rate is null
    """)
    assert nulls == 0


def test_2010_pumas_are_refused_for_the_2024_survey_whatever_the_files_name(real_data, tmp_path):
    renamed = tmp_path / "lookup.txt"
    renamed.write_bytes((real_data / TRACT_FILE).read_bytes())
    for path, cause in [(real_data / TRACT_FILE, "says 2010 PUMAs"), (renamed, "another vintage")]:
        with pytest.raises(InputError, match=cause):
            read_study(load_study(real_data / "studies/louisiana_income.yml", [f"inputs.tract_puma={path}"]))


def test_delawares_schedules_return_its_survey_totals_in_every_county(real_data, tmp_path):
    folder = real_data / "data/published/pums"

    def unzipped(kind, columns):
        with zipfile.ZipFile(folder / f"csv_{kind}de.zip") as archive:
            return pd.read_csv(archive.open(f"psam_{kind}10.csv"), usecols=["SERIALNO", *columns.split()])

    homes = unzipped("h", "PUMA WGTP HINCP ADJINC").query("WGTP > 0")
    people = unzipped("p", "PWGTP AGEP SEX RAC1P HISP POVPIP").merge(homes)
    for records in (homes, people):
        records["geoid"] = (records["PUMA"] // 100).map({1: "10003", 2: "10001", 3: "10005"})
        records["income_band"] = 1 + np.searchsorted(BOUNDS, records["HINCP"] * records["ADJINC"] / 1e6, "right")
    cells = people.assign(
        sex=people["SEX"].map({1: "male", 2: "female"}),
        race=np.where((people["RAC1P"] == 1) & (people["HISP"] == 1), "white", "non_white"),
        age=np.minimum(people["AGEP"] // 5 * 5, 85),
    )
    cells = cells.groupby(["geoid", "sex", "race", "age"], as_index=False).agg(population=("PWGTP", "sum"))
    inputs = {"pums_persons": folder / "csv_pde.zip", "pums_households": folder / "csv_hde.zip"}
    built = built_on(tmp_path, cells, tract_puma=real_data / TRACT_FILE, **inputs)

    at_launch, key = "where year = 2020 and geo_level = 'county' order by all", ["geoid", "income_band"]
    bands = built.query(f"from fct_income_distribution {at_launch}")
    np.testing.assert_allclose(bands["households"], homes.dropna(subset="HINCP").groupby(key)["WGTP"].sum())
    np.testing.assert_allclose(bands["persons"], people.groupby(key)["PWGTP"].sum())
    poverty = built.query(f"from fct_poverty {at_launch}")
    for column, counted in [("population_in_poverty", "POVPIP < 100"), ("poverty_universe", "POVPIP >= 0")]:
        np.testing.assert_allclose(poverty[column], people.query(counted).groupby("geoid")["PWGTP"].sum())
    assert set(bands["dollar_year"]) == {2021}


def test_st_louis_schedules_return_its_poor_in_every_tract(real_data, tmp_path):
    path = real_data / "data/published/acs/ACS_15_5YR_B17001.csv"
    table = pd.read_csv(path, dtype={"GEO.id2": str}).set_index("GEO.id2").sort_index()
    rows = []
    for sex, first_cell in [("male", 4), ("female", 18)]:
        for band in range(13):
            people = table[f"HD01_VD{first_cell + band:02}"] + table[f"HD01_VD{first_cell + band + 29}"]
            ages = range(FIRST_AGES[band], FIRST_AGES[band + 1])
            rows += [(tract, sex, age // 5 * 5, count / len(ages)) for tract, count in people.items() for age in ages]
    cells = pd.DataFrame(rows, columns=["geoid", "sex", "age", "population"])
    built = built_on(tmp_path, cells.groupby(["geoid", "sex", "age"], as_index=False).sum(), poverty=path)
    poverty = built.query("from fct_poverty where year = 2020").set_index("geoid")
    assert poverty.loc["29510", ["population_in_poverty", "poverty_universe"]].tolist() == pytest.approx(
        [83_416, 308_054]
    )
    np.testing.assert_allclose(poverty.loc[table.index, "population_in_poverty"], table["HD01_VD02"])


@pytest.mark.parametrize(("year", "poor", "universe"), [(2015, 343_834, 2_275_823), (2020, 260_191, 2_243_611)])
def test_queens_reads_from_data_census_gov(real_data, year, poor, universe):
    cells = read_b17001([real_data / f"data/published/acs/ACSDT5Y{year}.B17001-Data.csv"], ReadContext(Study()))
    assert (cells.loc[cells["cell"].isin(POOR_CELLS), "persons"].sum(), cells["persons"].sum()) == (poor, universe)
