"""Census tables of another year, place or subject than they seem, and the layouts of tidycensus."""

import json

import pytest
from readers.synthetic_files import as_csv, people, records, refusal, totals
from readers.synthetic_published import CELLS, crosswalk, p12

from cohortcast.inputs.migration.flows import read_flows
from cohortcast.inputs.urban import SUBJECT as URBAN
from cohortcast.readers.formats.census.b17001 import read_b17001

ACADIA = ("22001", "Acadia Parish, Louisiana")
P12_2020 = dict(zip((f"P12_{cell:03}N" for cell in CELLS), p12(10), strict=True))
B01001 = dict(zip((f"B01001_{cell:03}" for cell in CELLS), p12(10), strict=True))
B17001 = {f"B17001_{cell:03}": 7 for cell in range(3, 60)}
TOTALS = ["geoid", "year", "population"]


def long(variables, *places):
    count = "estimate" if next(iter(variables)).startswith("B") else "value"
    rows = ([*place, variable, value] for place in places or [ACADIA] for variable, value in variables.items())
    return [["GEOID", "NAME", "variable", count], *rows]


def wide(variables, *places):
    names = [f"{name}E" if name.startswith("B") else name for name in variables]
    return [["GEOID", "NAME", *names], *([*place, *variables.values()] for place in places or [ACADIA])]


def api(variables, **place):
    names = wide(variables)[0][2:]
    columns = [name.replace("_", " ") for name in place]
    return json.dumps([[*names, *columns], [*map(str, variables.values()), *place.values()]])


INPUTS = {
    "population": (P12_2020, None),
    "observed_totals": (B01001, None),
    "poverty": (B17001, read_b17001),
    "group_counts": (B01001, URBAN.readers["group_counts"]),
}


@pytest.mark.parametrize("layout", [long, wide])
@pytest.mark.parametrize("name", INPUTS)
def test_tidycensus_gives_what_the_api_gives(read, name, layout):
    variables, reader = INPUTS[name]
    expected = read.one({"acs5_2020.json": api(variables, state="22", county="001")}, name, reader)
    found = read.one({"acs5_2020.csv": layout(variables)}, name, reader)
    assert len(expected)
    assert records(found.drop(columns="file", errors="ignore")) == records(
        expected.drop(columns="file", errors="ignore")
    )


def test_a_long_table_with_a_row_too_few_or_too_many_is_refused(read):
    rows = long(P12_2020, ACADIA, ("22003", "Allen Parish, Louisiana"))
    assert "no row of P12_049N for 22003" in refusal(read.one, rows[:-1])
    assert "duplicate" in refusal(read.one, rows + rows[-1:])


@pytest.mark.parametrize("name", INPUTS)
@pytest.mark.parametrize("column", ["county_subdivision", "place", "tract_(or_part)", "voting_district"])
def test_a_table_of_towns_is_not_its_countys(read, name, column):
    variables, reader = INPUTS[name]
    given = {"acs5_2020.json": api(variables, state="33", county="003", **{column: "38260"})}
    assert "whole counties, tracts or block groups" in refusal(read.one, given, name, reader)


@pytest.mark.parametrize("name", INPUTS)
@pytest.mark.parametrize(
    "place",
    [
        ("2501711000", "Cambridge city, Middlesex County, Massachusetts"),
        ("22001", "State Senate District 1 (2018), Louisiana"),
        ("22003", "ZCTA5 22003"),
    ],
)
def test_other_places_with_bare_ids_are_known_by_name(read, name, place):
    variables, reader = INPUTS[name]
    assert "counties" in refusal(read.one, {"acs5_2020.csv": long(variables, place)}, name, reader)


@pytest.mark.parametrize("names", [("ACSDT5Y2015.csv", "ACSDT5Y2020.csv"), ("acs5_2015.csv", "acs5_2016_2020.csv")])
def test_a_survey_is_on_the_areas_of_its_last_year(read, names):
    first, second = "220010001001", "220010001002"
    walk = [["bg2010ge", "bg2020ge", "wt_pop"], [first, first, 0.5], [first, second, 0.5], [second, second, 1]]
    given = dict.fromkeys(names, wide(B01001, (first, "Block Group 1"), (second, "Block Group 2")))
    found = totals(read.study(population=given, crosswalk=walk)["population"], "year", "geoid")
    assert found == {(2013, first): 345, (2013, second): 1035, (2018, first): 690, (2018, second): 690}


def test_the_people_whom_a_moved_border_takes_are_kept_and_counted(read):
    old, new = "510890107001", "510890107011"
    history = people([old], [2010], count=10) + people([new], [2020], count=10)[1:]
    table = read.study(population=history, crosswalk=crosswalk([(new, old, 0.955)]))["population"]
    assert totals(table, "year") == pytest.approx({2010: 720, 2020: 720})
    assert f"4.5%, of {new}" in read.warnings["crosswalk_applied"]


RACE_TABLE = {"P5_001N": 7200, "P5_003N": 4000, "P5_010N": 900}


@pytest.mark.parametrize(
    "given",
    [
        {"dhc_2020_p5.json": api(RACE_TABLE, state="22", county="001")},
        {"reply.json": api(RACE_TABLE, state="22", county="001")},
        {"p5.csv": long(RACE_TABLE)},
        [["geoid", "year", "race", "population"], ["22001", 2020, "white", 3500], ["22001", 2020, "other", 3600]],
    ],
)
@pytest.mark.parametrize("counties", [["22001"], ["22001", "22003", "22005"]])
def test_a_table_of_everyone_is_not_group_quarters(read, given, counties):
    population = people(counties, [2010, 2020], count=100)
    assert "P18 of" in refusal(read.study, population=population, group_quarters=given)


def test_nor_is_it_beside_a_population_of_totals(read):
    population = [TOTALS, ["22001", 2010, 7000], ["22001", 2020, 7200]]
    given = {"population": population, "group_quarters": [TOTALS, population[-1]]}
    assert "100% of the people" in refusal(read.study, {"method": "ensemble"}, **given)


def test_a_county_may_be_half_prisoners(read):
    tables = read.study(population=people(["22001"], count=100), group_quarters=[TOTALS, ["22001", 2010, 4000]])
    assert totals(tables["group_quarters"], "year") == {2010: 4000}


@pytest.mark.parametrize(("levels", "thin"), [((100, 50, 100), "2015 has 50%"), ((100, 85, 100), None)])
def test_a_year_of_flows_at_half_its_level_is_warned_of(read, levels, thin):
    rows = [["origin", "destination", "year", "persons"]]
    for origin in ("22001", "22003", "22005"):
        rows += [[origin, "48201", year, persons] for year, persons in enumerate(levels, 2014)]
    # One county's disaster.
    rows.append(["22005", "13121", 2016, 9000])
    read.one(as_csv(rows), "migration_flows", read_flows)
    assert [warning.message[:12] for warning in read.context.warnings] == [thin] * bool(thin)
