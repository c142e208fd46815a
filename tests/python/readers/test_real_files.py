"""The publishers' own files read with their published totals."""

import zipfile

import pandas as pd
import pytest
from harness import build, write_study
from readers.synthetic_files import people, refusal, totals
from readers.test_saved_inputs import READERS

from cohortcast.readers.context import ReadContext
from cohortcast.study import Study

# Louisiana's alldata files, whose names are in either case.
ALLDATA = "census_estimates/*[Aa]-22.csv.gz"


@pytest.fixture
def files(real_data):
    return lambda pattern: {path.name: path.read_bytes() for path in (real_data / "data/published").glob(pattern)}


@pytest.mark.parametrize(
    ("pattern", "name", "expected"),
    [
        ("nhgis/nhgis_dhc.zip", "population", {2020: 20_201_249}),
        ("census_2010/DEC_10_SF1_P12.csv.gz", "population", {2010: 209_714}),
        ("census_2010/census_api_resp.json", "observed_totals", {2010: 207_627}),
        ("nhgis/nhgis1436_csv.zip", "population", {2017: 957_248 + 692_683}),
    ],
)
def test_totals(read, files, pattern, name, expected):
    facts = {"*.json": {"year": 2010}}
    assert totals(read.one(files(pattern), name, files=facts), "year") == expected


def test_nhgis_county_tables_match_the_sums_of_their_columns(read, files):
    given = files("nhgis/nhgis0009_csv.zip")
    table = read.one(given, races={"white": "white"})
    with zipfile.ZipFile(read.folder / "nhgis0009_csv.zip") as archive:
        raw = pd.read_csv(archive.open("nhgis0009_csv/nhgis0009_ts_nominal_county.csv"), encoding="latin-1")
        mars = {"mars.csv": "ds126_1990_county.csv", "mars_codebook.txt": "ds126_1990_county_codebook.txt"}
        mars = {name: archive.read(f"nhgis0009_csv/nhgis0009_{member}") for name, member in mars.items()}
    later = table[table["year"] > 1990]
    assert totals(later, "year") == raw.filter(like="CV0").sum(axis="columns").groupby(raw["YEAR"]).sum().to_dict()
    # The codebook calls CV0AT 67 to 69.
    assert totals(later, "sex", "age")["male", 70] == raw["CV0AT"].sum()
    assert totals(read.one(mars), "year") == {1990: 248_709_873}


def test_sedac_workbook_matches_its_tidy_conversion(read, files, real_data):
    tidy = pd.read_csv(real_data / "data/tidy/ssp_county_totals.csv.gz")
    table = read.one(files("ssp/*.xlsx"), "controls")
    assert totals(table, "scenario", "year") == pytest.approx(totals(tidy, "scenario", "year"), rel=1e-7)


def test_the_michigan_crosswalk_conserves_people(read, files):
    walk = files("nhgis/nhgis_bg2020_bg2010_26.zip")
    links = read.one(walk, "crosswalk")
    old, new = (
        [geoid for geoid in links[name].unique() if geoid[:4] == "2616"] for name in ("target_geoid", "source_geoid")
    )
    rows = people(old, [2010], ["all"], 1) + people(new, [2020], ["all"], 3)[1:]
    table = read.study(population=rows, crosswalk=walk)["population"]
    assert set(table["geoid"]) == set(old) != set(new)
    assert totals(table, "year")[2020] == pytest.approx(108 * len(new), rel=1e-12)


def test_three_vintages_of_louisiana_estimates_build(real_data, tmp_path):
    inputs = {"population": str(real_data / "data/published" / ALLDATA)}
    built = build(write_study(tmp_path, {}, inputs=inputs, horizon_year=2053), tmp_path / "out")
    assert built.value("select population from fct_population_totals where geoid = '22' and year = 2023") == 4_573_749
    east_baton_rouge = "select population from fct_population_totals where geoid = '22033' and year = 2053"
    # With the census's correction read as a trend, it passes 500,000.
    assert 360_000 <= built.value(east_baton_rouge) <= 480_000


def test_st_bernard_after_katrina(read, files):
    table = read.study(population=files(ALLDATA))["population"]
    assert list(totals(table, "year")) == list(range(2000, 2024))
    assert totals(table, "geoid", "year")["22087", 2006] == 16_563


@pytest.fixture
def table_of(real_data):
    def read_file(name, file):
        return READERS[name]([real_data / "data/published" / file], ReadContext(Study(), name))

    return read_file


@pytest.mark.parametrize(
    ("file", "year", "state_total"),
    [
        ("co0405LAo.xls", 2005, 204_950),
        ("co0506LAo.xls", 2006, 409_103),
        ("co1011ola.xls", 2011, 203_828),
        ("co1011oms.xls", 2011, 140_938),
        ("1718la.xls", 2018, 218_942),
        ("1718ms.xls", 2018, 145_806),
    ],
)
def test_the_leavers_of_an_irs_workbooks_counties_add_up_to_its_state_row(table_of, file, year, state_total):
    leavers = table_of("migration_flows", f"irs/{file}").query("kind == 'all_leavers'")
    assert leavers.groupby("year")["persons"].sum().to_dict() == {year: state_total}


@pytest.mark.parametrize("state", ["22", "28"])
def test_pums_parquet_files_keep_every_record_and_weight(table_of, real_data, state):
    for name, file, weight in [("pums_persons", "p", "PWGTP"), ("pums_households", "h", "WGTP")]:
        raw = pd.read_parquet(real_data / f"data/published/pums/{file}_{state}.parquet")[weight].astype(float)
        weights = table_of(name, f"pums/{file}_{state}.parquet")["weight"]
        assert (len(weights), weights.sum()) == (len(raw), raw.sum())


def test_the_relationship_files_keep_every_row(table_of, real_data):
    raw = pd.read_csv(real_data / "data/published/urban/ua_county_rel_10.txt", encoding="latin-1")
    parts = table_of("urban_county_parts", "urban/ua_county_rel_10.txt")
    assert (len(parts), parts["population"].sum()) == (len(raw), raw["POPPT"].sum())
    assert table_of("tract_puma", "pums/2010_Census_Tract_to_2010_PUMA.txt")["geoid"].nunique() == 74_091


def test_louisianas_boundaries_keep_every_block_group(table_of, real_data):
    file = "boundaries/cb_2013_22_bg_500k.shp"
    # A shapefile's index has a header of 100 bytes, and 8 for each shape.
    shapes = ((real_data / "data/published" / file).with_suffix(".shx").stat().st_size - 100) // 8
    assert table_of("boundaries", file)["geoid"].nunique() == shapes == 3464


def test_an_nhgis_extract_of_housing_is_refused(table_of):
    assert "no table of people by sex and age" in refusal(table_of, "population", "nhgis/nhgis0972_csv.zip")


def test_louisianas_estimates_with_the_county_totals_of_both_decades(read, files):
    counties = files("census_estimates/co-est202*.csv.gz")
    tables = read.whole({"method": "ensemble"}, population=files(ALLDATA), group_quarters=counties, components=counties)
    older, newer = (
        pd.read_csv(read.folder / name, encoding="latin-1").query("STATE == 22 and COUNTY == 0").iloc[0]
        for name in sorted(counties)
    )
    births = tables["components"].groupby("year")["births"].sum()
    assert births[[2020, 2021]].tolist() == [older["BIRTHS2020"], newer["BIRTHS2021"]]
    assert totals(tables["group_quarters"], "year")[2020] == newer["GQESTIMATES2020"]
    assert totals(tables["superseded_group_quarters"], "year") == {2020: older["GQESTIMATES2020"]}
    assert totals(tables["superseded_population"], "year") == {2020: older["POPESTIMATE2020"]}
