"""Reading group counts and county parts from synthetic files in their publishers' layouts."""

import json

import pytest

from cohortcast.problems import InputError

HEADER = "area_type,area_id,year,population_group,population\n"
TIDY = HEADER + "county,01001,2000,total,1000\ncounty,01001,2005,total,1200\nurbanized_area,00100,2000,total,500\n"
COUNTY = ("0500000US01001", "A County")


def download(table, cells, places=(COUNTY,), total=5000):
    """A data.census.gov file in which each cell but the total holds its own number."""
    lines = ["GEO_ID,NAME," + "".join(f"{table}_{cell:03}E,{table}_{cell:03}M," for cell in range(1, cells + 1))]
    lines.append("Geography,Geographic Area Name," + "Estimate!!Total:,Margin of Error!!Total:," * cells)
    values = "".join(f"{cell}," + "*****," for cell in [total, *range(2, cells + 1)])
    return "\n".join([*lines, *(f'{geo_id},"{name}",{values}' for geo_id, name in places)])


def counts(study, after=2005):
    table = study.tables["group_counts"].query(f"year > {after}")
    return {(row.area_id, row.year, row.population_group): row.population for row in table.itertuples()}


def codes(study):
    return {warning.code for warning in study.context.warnings}


def test_a_tidy_file_as_a_spreadsheet_saves_it(read):
    saved = "Counts\n\nArea Type;Area ID;Year;Population Group;Population\nCounty;1001;2000;Total;1.000,0\n"
    saved += "County;1001;2005;Total;1.200,0\nUrbanized Area;100;2000;Total;500\nCounty;1001;2005;Low-income;\n"
    study = read(group_counts={"saved.csv": saved})
    assert counts(study, 0) == counts(read(group_counts={"clean.csv": TIDY}), 0)
    assert "group_counts_blank" in codes(study)


def test_acs_tables_give_each_group_at_the_middle_year(read):
    tables = {"B01001": 49, "B01003": 1, "B18101": 39, "C17002": 8}
    files = {f"ACSDT5Y2018.{table}-Data.csv": download(table, cells) for table, cells in tables.items()}
    assert counts(read(group_counts={"t.csv": TIDY, **files})) == {
        ("01001", 2016, "total"): 5000,
        ("01001", 2016, "senior"): 20 + 21 + 22 + 23 + 24 + 25 + 44 + 45 + 46 + 47 + 48 + 49,
        ("01001", 2016, "disabled"): 4 + 7 + 10 + 13 + 16 + 19 + 23 + 26 + 29 + 32 + 35 + 38,
        ("01001", 2016, "low_income"): 2 + 3 + 4 + 5,
    }


def test_b17001_counts_as_low_income_only_at_the_poverty_line(read):
    files = {"t.csv": TIDY, "ACSDT1Y2018.B17001-Data.csv": download("B17001", 59)}
    with pytest.raises(InputError, match="low_income_ratio to 1"):
        read(group_counts=files)
    assert counts(read(group_counts=files, urban={"low_income_ratio": 1})) == {("01001", 2018, "low_income"): 2}


def test_factfinder_names_its_table_and_period_in_the_file_name(read):
    text = "GEO.id,GEO.id2,GEO.display-label,HD01_VD01,HD02_VD01\nId,Id2,Geography,Estimate; Total,Margin of Error\n"
    text += '400C100US00100,00100,"A, AL Urbanized Area (2010)",600,9\n400C100US00037,00037,B Urban Cluster,70000,9\n'
    text += "0400000US01,01,Alabama,99999,9\n"
    assert counts(read(group_counts={"t.csv": TIDY, "ACS_13_5YR_B01003_with_ann.csv": text})) == {
        ("00100", 2011, "total"): 600
    }
    with pytest.raises(InputError, match="which table"):
        read(group_counts={"renamed.csv": text})
    facts = {"files": {"renamed.csv": {"table": "B01003", "year": 2012}}}
    assert counts(read(group_counts=["t.csv", "renamed.csv"], reading=facts)) == {("00100", 2012, "total"): 600}


def test_an_api_reply_needs_its_year_and_may_withhold_a_count(read):
    reply = [["B01003_001E", "state", "county"], ["1300", "01", "001"], ["-666666666", "01", "003"]]
    files = {"t.csv": TIDY, "acs_2018.json": json.dumps(reply)}
    with pytest.raises(InputError, match=r"does not state its year.*reading\.files.*middle"):
        read(group_counts=files)
    study = read(group_counts=files, reading={"files": {"acs_2018.json": {"year": 2016}}})
    assert counts(study) == {("01001", 2016, "total"): 1300}


def test_small_urban_areas_of_2020_are_not_urbanized(read):
    reply = [["P1_001N", "urban area"], ["49999", "00037"], ["50000", "00064"], ["700", "00100"]]
    study = read(group_counts={"t.csv": TIDY, "api.json": json.dumps(reply)})
    assert counts(study) == {("00064", 2020, "total"): 50_000, ("00100", 2020, "total"): 700}


def test_the_apis_short_tract_codes_of_2000_take_zeros_on_the_right(read):
    reply = [["P001001", "state", "county", "tract"], ["5", "01", "003", "0201"], ["7", "01", "003", "000201"]]
    study = read(group_counts={"t.csv": TIDY, "sf1_2000.json": json.dumps(reply)})
    assert counts(study, after=0)["01003", 2000, "total"] == 12


def test_tracts_are_summed_only_where_their_county_is_not_given(read):
    tracts = [(f"1400000US0100100{tract}00", "Tract") for tract in ("01", "02")]
    for places, total in [(tracts, 10_000), ([*tracts, COUNTY], 5000)]:
        study = read(group_counts={"t.csv": TIDY, "ACSDT5Y2018.B01003-Data.csv": download("B01003", 1, places)})
        assert counts(study) == {("01001", 2016, "total"): total}
        assert ("summed_to_counties" in codes(study)) == (total == 10_000)


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"t.csv": TIDY + "county,01001,2000,senior,1001\n"}, "row 5: senior of 01001 in 2000 is 1,001, above"),
        ({"t.csv": TIDY + "county,01001,2000,total,1000\n"}, "row 5.*duplicate of row 2"),
        ({"t.csv": TIDY + "city,01001,2000,total,1\n"}, "row 5.*not an area type"),
        ({"t.csv": TIDY + "county,01001,2000,veterans,1\n"}, "row 5.*not a population group"),
        ({"t.csv": TIDY + "county,01001,2001,total,-1\n"}, "row 5.*negative"),
        ({"t.csv": HEADER + "county,01001,2000,total,1\n"}, "no area has a total in two years"),
        ({"t.csv": HEADER}, "no count"),
        ({"t.csv": "area_id,year,population\n1,2000,5\n"}, "no column area_type or population_group"),
        ({"t.csv": TIDY, "ACSDT5Y2007.B01003-Data.csv": download("B01003", 1)}, "same middle year"),
        ({"ACSDT5Y2018.B18101-Data.csv": download("B18101", 30)}, "needs cells 32, 35, 38 of B18101"),
        ({"ACSDT5Y2018.B19013-Data.csv": download("B19013", 1)}, "B19013 counts none"),
    ],
)
def test_bad_counts_are_refused_by_name(read, files, message):
    with pytest.raises(InputError, match=message):
        read(group_counts=files)


@pytest.mark.parametrize(
    "text",
    [
        "UA,UANAME,STATE,COUNTY,GEOID,POPPT,UAPOP,UAAREALAND,CPOP\n00100,A Urbanized Area,01,001,01001,500,500,9,1000\n"
        "00037,B Urban Cluster,01,001,01001,200,200,9,1000\n99999,Not in an urban area,01,001,01001,300,,,1000\n",
        '"county","ua","cntyname","uaname","pop10","afact"\n'
        '"County code","Urban area","County name","Urban area name","Total population (2010)","county to ua factor"\n'
        '"01001","00100","A AL","A",500,0.5\n"01001","00037","A AL","B",200,0.2\n"01001"," ","A AL"," ",300,0.3\n',
        "urban_area_id\tgeoid\tpopulation\n100\t1001\t500\n37\t1001\t200\n\t1001\t300\n",
    ],
    ids=["census", "geocorr", "tidy"],
)
def test_each_layout_of_county_parts(read, text):
    parts = read(group_counts={"t.csv": TIDY}, urban_county_parts={"p.txt": text}).tables["urban_county_parts"]
    assert parts[["urban_area_id", "county_geoid", "population", "is_urbanized"]].fillna("").to_numpy().tolist() == [
        ["00100", "01001", 500, True],
        ["00037", "01001", 200, False],
        ["", "01001", 300, False],
    ]


def test_a_county_keeps_one_series_and_its_parts_across_a_change_of_code(read):
    rows = [("46113", 2010, 10), ("46102", 2016, 11), ("51515", 2010, 6), ("51019", 2010, 60), ("51019", 2016, 70)]
    text = HEADER + "".join(f"county,{geoid},{year},total,{people}\n" for geoid, year, people in rows)
    parts = "ua,county,pop10,cpop\n99999,46113,10,10\n99999,51515,6,6\n99999,51019,40,60\n00100,51019,20,60\n"
    study = read(group_counts={"t.csv": text}, urban_county_parts={"p.csv": parts})
    assert {key[:2]: people for key, people in counts(study).items()} == {
        **{("46102", 2010): 10, ("46102", 2016): 11},
        **{("51019", 2010): 66, ("51019", 2016): 70},
    }
    table = study.tables["urban_county_parts"][["county_geoid", "population", "county_population"]]
    assert sorted(table.to_numpy().tolist()) == [["46102", 10, 10], ["51019", 20, 66], ["51019", 46, 66]]
