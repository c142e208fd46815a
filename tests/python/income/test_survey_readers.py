"""PUMS, tract-to-PUMA and B17001 files as publishers give them and as people save them."""

import contextlib
import gzip
import io
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st
from income.synthetic_survey import (
    PUMAS,
    TRACTS,
    as_frame,
    b17001,
    b17001_cells,
    pums,
    tract_pumas,
    with_cell,
    without,
)
from readers.synthetic_files import Reading, as_csv, changed, records, refusal, zipped

from cohortcast.inputs.income import SUBJECT
from cohortcast.problems import InputError

PERSONS, HOUSING = pums()
CELLS = b17001_cells(lambda sex, band: 10 * band + len(sex), lambda sex, band: 1000 + 7 * band + len(sex))
POVERTY = b17001(dict.fromkeys(TRACTS, CELLS))
CLEAN = {"pums_persons": PERSONS, "pums_households": HOUSING, "tract_puma": tract_pumas(), "poverty": POVERTY}


@pytest.fixture
def read(tmp_path):
    reading = Reading(tmp_path)

    def table(name, content):
        return records(reading.one(content, name, SUBJECT.readers[name]).drop(columns="file"))

    table.reading = reading
    return table


def saved(rows, writer):
    content = io.BytesIO()
    getattr(as_frame(rows), writer)(content, index=False)
    return content.getvalue()


def as_numbers(rows, change):
    def cell(value):
        return change(int(value)) if str(value).lstrip("-").isdigit() and len(str(value)) < 8 else value

    return [rows[0], *([cell(value) for value in row] for row in rows[1:])]


FORMS = {
    "semicolons": lambda rows: as_csv(rows, ";"),
    "tabs in UTF-16": lambda rows: as_csv(rows, "\t").encode("utf-16"),
    "byte-order mark and CRLF": lambda rows: as_csv(rows).replace("\n", "\r\n").encode("utf-8-sig"),
    "title, empty rows and a note": lambda rows: [["My survey"], [], *rows[:2], [], *rows[2:], ["Source: synthetic"]],
    "other header case": lambda rows: [[name.swapcase() for name in rows[0]], *rows[1:]],
    "lost zeros": lambda rows: as_numbers(rows, int),
    "thousands separators": lambda rows: as_numbers(rows, "{:,}".format),
    "decimal commas": lambda rows: as_csv(as_numbers(rows, "{},0".format), ";"),
    "gzip": lambda rows: gzip.compress(as_csv(rows).encode()),
    "Parquet": lambda rows: saved(rows, "to_parquet"),
    "Excel": lambda rows: saved(rows, "to_excel"),
    "API": lambda rows: json.dumps([[str(cell) for cell in row] for row in rows]),
    "zip of two": lambda rows: zipped(
        {"a.csv": as_csv(rows[:2]), "b.csv": as_csv([rows[0], *rows[2:]]), "README.pdf": "%PDF"}
    ),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("name", CLEAN)
def test_a_saved_form_gives_the_clean_table(read, name, form):
    assert read(name, FORMS[form](CLEAN[name])) == read(name, CLEAN[name])


def test_adjinc_may_have_its_point_and_the_state_column_either_name(read):
    rows = [[{"ST": "STATE"}.get(name, name) for name in HOUSING[0]], *changed(HOUSING, "ADJINC", lambda _: 1.1)[1:]]
    assert read("pums_households", rows) == read("pums_households", HOUSING)


@pytest.mark.parametrize("code", [-60000, -666666666, "(X)", "bbbbbbb"])
def test_a_missing_value_code_is_never_an_income(read, code):
    blank = read("pums_households", with_cell(HOUSING, 1, "HINCP", ""))
    assert read("pums_households", with_cell(HOUSING, 1, "HINCP", code)) == blank


def test_the_bureaus_tract_file_equals_the_tidy_one(read):
    rows = [[tract[:2], tract[2:5], tract[5:], puma] for tract, puma in zip(TRACTS, PUMAS, strict=True)]
    native = [["STATEFP", "COUNTYFP", "TRACTCE", "PUMA5CE"], *rows]
    assert (
        read("tract_puma", native) == read("tract_puma", as_numbers(native, int)) == read("tract_puma", tract_pumas())
    )


def api_call(cells):
    header = [*(f"B17001_{cell:03}E" for cell in cells), "state", "county", "tract"]
    rows = [[*(str(CELLS[cell - 1]) for cell in cells), tract[:2], tract[2:5], tract[5:]] for tract in TRACTS]
    return json.dumps([header, *rows])


def coded(id_column, geoid, pattern):
    return [[id_column, *map(pattern.format, range(1, 60))], *([geoid(tract), *CELLS] for tract in TRACTS)]


FACTFINDER = coded("GEO.id", "1400000US{}".format, "HD01_VD{:02}")
NHGIS = coded("GISJOIN", lambda tract: f"G{tract[:2]}0{tract[2:5]}0{tract[5:]}", "AXYZE{:03}")
LAST_LABEL = "Estimates: Income in the past 12 months at or above poverty level: Female: 75 years and over"
CODEBOOK = "Source code: B17001A\nNHGIS code:  AXYY\n\nSource code: B17001\n    NHGIS code:  AXYZ\n"
PUBLISHED = {
    "API in two calls": {"a.json": api_call(range(1, 51)), "b.json": api_call([1, *range(51, 60)])},
    "FactFinder": {"ACS_15_5YR_B17001.csv": FACTFINDER, "ACS_15_5YR_B17001_metadata.csv": [["GEO.id", "Id"]]},
    "NHGIS zip": zipped({"x/nhgis_tract.csv": as_csv(NHGIS), "x/nhgis_tract_codebook.txt": CODEBOOK}),
    "NHGIS unpacked": {"nhgis_tract.csv": NHGIS, "nhgis_tract_codebook.txt": CODEBOOK},
    "NHGIS described": [NHGIS[0], ["GIS Join Match Code", *["Estimates"] * 58, LAST_LABEL], *NHGIS[1:]],
}


@pytest.mark.parametrize("publisher", PUBLISHED)
def test_every_publishers_b17001_gives_the_same_52_cells(read, publisher):
    cells = read("poverty", PUBLISHED[publisher])
    assert cells == read("poverty", POVERTY)
    assert len(cells) == 52 * len(TRACTS)


@pytest.mark.parametrize("code", [-666666666, -999999999, "-", "N", "(X)", "*****", ""])
def test_a_missing_b17001_estimate_is_null_and_recorded(read, code):
    assert (TRACTS[0], 4, None) in read("poverty", with_cell(POVERTY, 1, "B17001_004E", code))
    assert TRACTS[0] in read.reading.warnings["poverty_estimates_missing"]


REFUSED = {
    "no file gives B17001_051E": ("poverty", api_call(range(1, 51))),
    "from one survey": ("poverty", {"a.csv": POVERTY, "b.csv": with_cell(POVERTY, 1, "B17001_004E", 77)}),
    "its parts add to": ("poverty", with_cell(POVERTY, 1, "B17001_004E", 900)),
    "row 2, column b17001_004e: '-5' is negative": ("poverty", with_cell(POVERTY, 1, "B17001_004E", -5)),
    "no column of table B17001": ("poverty", {"ACS_15_5YR_B17001A.csv": FACTFINDER}),
    "NHGIS with its codebook": ("poverty", NHGIS),
    "it has no estimates": ("poverty", POVERTY[:1]),
    "no column sporder": ("pums_persons", HOUSING),
    "no column puma": ("pums_households", without(HOUSING, "PUMA")),
    "duplicate of row 2": ("pums_households", [*HOUSING, HOUSING[1]]),
    "a header and no records": ("pums_households", HOUSING[:1]),
    "not an inflation factor": ("pums_households", with_cell(HOUSING, 1, "ADJINC", 102)),
    "lost digits": ("pums_households", with_cell(HOUSING, 1, "SERIALNO", "2.013E+12")),
    "column agep: '-9'": ("pums_persons", with_cell(PERSONS, 1, "AGEP", -9)),
    "column pwgtp: '-666666666' is negative": ("pums_persons", with_cell(PERSONS, 1, "PWGTP", -666666666)),
    "not in the tract's state": ("tract_puma", with_cell(tract_pumas(), 1, "puma", "2800100")),
    "Give each tract one PUMA": ("tract_puma", [*tract_pumas(), [TRACTS[0], "2200200"]]),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_faulty_file_is_refused_with_its_cause(read, cause):
    assert cause in refusal(read, *REFUSED[cause])


@pytest.mark.parametrize("name", CLEAN)
@given(start=st.floats(0, 1), length=st.integers(0, 200), junk=st.text('0123456789,-."\nEx ', max_size=4))
def test_a_damaged_file_is_read_or_refused_and_never_crashes(tmp_path_factory, name, start, length, junk):
    text = as_csv(CLEAN[name])
    position = int(start * len(text))
    damaged = text[:position] + junk + text[position + length :]
    with contextlib.suppress(InputError):
        table = Reading(tmp_path_factory.mktemp("damaged")).one(damaged, name, SUBJECT.readers[name])
        assert len(table) <= (52 if name == "poverty" else 1) * (len(CLEAN[name]) - 1)
