"""A population of totals alone is read in any layout, and nothing else is taken for one."""

import io

import pandas as pd
import pytest
from readers.made_up_tables import COUNTIES, TRACTS, as_controls, pivoted, table
from readers.synthetic_files import as_csv, refusal, totals, zipped
from readers.synthetic_published import api, county_totals, crosswalk, p12

ENSEMBLE = {"method": "ensemble"}
CELLS = table(races=())
TOTALS = CELLS.groupby(["geoid", "year"], as_index=False)["population"].sum()
NAMES = dict(zip(COUNTIES, ["Acadia Parish, LA", "Allen Parish, LA", "Ascension Parish, LA"], strict=True))
WOMEN = CELLS.query("sex == 'female' and age == 20").drop(columns=["sex", "age"])


def parquet(frame):
    return {"people.parquet": frame.to_parquet(index=False)}


def workbook(**sheets):
    content = io.BytesIO()
    with pd.ExcelWriter(content) as writer:
        for name, frame in sheets.items():
            frame.to_excel(writer, sheet_name=name, index=False)
    return {"people.xlsx": content.getvalue()}


@pytest.mark.parametrize(
    "given",
    [
        TOTALS,
        parquet(TOTALS),
        pivoted(TOTALS, "year"),
        pivoted(TOTALS.replace(NAMES).rename(columns={"geoid": "Parish"}), "year"),
        TOTALS.rename(columns={"geoid": "FIPS code", "population": "Total population"}),
        TOTALS.assign(name=TOTALS["geoid"].map(NAMES), source="census", households=9, basin=list("aabbcc")),
        {f"{name}.csv": TOTALS.query(f"year == {year}") for name, year in [("old", 2010), ("new", 2020)]},
        workbook(About=pd.DataFrame({"note": ["Synthetic"]}), Data=TOTALS),
    ],
)
def test_totals_are_read_in_any_layout(read, given):
    tables = read.whole(ENSEMBLE, population=given)
    assert totals(tables["population"], "geoid", "year") == totals(CELLS, "geoid", "year")
    assert tables["population"][["sex", "age"]].isna().all(axis=None)
    assert "totals alone" in read.warnings["totals_only"]


@pytest.mark.parametrize(
    "given",
    [
        CELLS.rename(columns={"age": "x"}),
        CELLS.rename(columns={"sex": "x"}).replace({"male": "H", "female": "M"}),
        CELLS.rename(columns={"sex": "x", "age": "y"}).replace({"male": "a", "female": "b"}),
        parquet(CELLS.rename(columns={"sex": "x", "age": "y"})),
        CELLS.drop(columns=["sex", "age"]),
        WOMEN.assign(x=2),
        as_controls(TOTALS),
        parquet(WOMEN.assign(label="female")),
        parquet(WOMEN.assign(label="20-24")),
        WOMEN.assign(age=20),
        table().groupby(["geoid", "year", "race"], as_index=False)["population"].sum(),
        TOTALS.assign(a0_4=range(6)),
        TOTALS.assign(male=1, female=2),
        TOTALS.assign(jeunes=range(6), vieux=range(6)),
        {"men.csv": TOTALS, "women.csv": TOTALS},
        {"old.csv": TOTALS.query("year == 2010"), "new.csv": CELLS.query("year == 2020")},
        workbook(Summary=TOTALS, Detail=CELLS.rename(columns={"age": "x", "population": "y"})),
        {"both.zip": zipped({"men.csv": TOTALS.to_csv(index=False), "women.csv": TOTALS.to_csv(index=False)})},
        {f"p12_{year}.json": api("P012{:03}", p12(), cells=[1]) for year in (2000, 2010)},
        as_csv(county_totals(2010, 2020, {"22001": (3400, lambda year: 60)})),
    ],
)
def test_nothing_else_is_taken_for_totals(read, given):
    assert refusal(read.whole, ENSEMBLE, population=given)
    assert "totals_only" not in read.warnings


def test_the_refusals_name_the_column_or_the_file(read):
    assert "and cohorte may divide its people" in refusal(read.one, WOMEN.assign(cohorte="B"))
    files = {"old.csv": TOTALS.query("year == 2010"), "new.csv": CELLS.query("year == 2020")}
    assert "old.csv: there is no column sex or age" in refusal(read.one, files)


@pytest.mark.parametrize(
    ("settings", "inputs", "expected"),
    [
        ({}, {}, "blend, the default, projects cohorts"),
        ({"method": "ccr"}, {}, "Set method to ensemble"),
        ({**ENSEMBLE, "variants": {"low": {"fertility_factor": 0.9}}}, {}, "variants change births"),
        ({**ENSEMBLE, "reading": {"races": {"white": ["white"], "other": ["rest"]}}}, {}, "reading.races"),
        (ENSEMBLE, {"components": TOTALS.assign(births=90, deaths=80)}, "inputs.components"),
        (ENSEMBLE, {"household_population": CELLS}, "inputs.household_population"),
        (ENSEMBLE, {"hazard": [["hazard", "geoid", "year", "share"], ["sea", "22001", 2050, 0.1]]}, "inputs.hazard"),
        (ENSEMBLE, {"controls": as_controls(CELLS)}, "controls.csv: it is by sex and age"),
        (ENSEMBLE, {"group_quarters": CELLS.assign(population=1)}, "Add its rows up to totals"),
    ],
)
def test_whatever_needs_ages_says_so(read, settings, inputs, expected):
    message = refusal(read.whole, settings, population=TOTALS, **inputs)
    assert expected in message and "has totals alone" in message


def test_the_population_is_not_taken_for_its_group_quarters(read):
    assert "100% of the people" in refusal(read.whole, ENSEMBLE, population=TOTALS, group_quarters=TOTALS)
    prison = TOTALS.assign(population=TOTALS["population"] * 0.7)
    assert len(read.whole(ENSEMBLE, population=TOTALS, group_quarters=prison)["group_quarters"]) == len(TOTALS)


def test_a_crosswalk_moves_totals(read):
    old, new = [tract + "1" for tract in TRACTS[:2]], "220019603001"
    rows = [["geoid", "year", "population"], [old[0], 2010, 100], [old[1], 2010, 200], [new, 2020, 400]]
    tables = read.whole(ENSEMBLE, population=rows, crosswalk=crosswalk([(new, old[0], 0.25), (new, old[1], 0.75)]))
    assert totals(tables["population"].query("year == 2020"), "geoid") == {old[0]: 100, old[1]: 300}
