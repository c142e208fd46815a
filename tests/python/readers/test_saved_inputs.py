"""The inputs beyond the population give the clean file's table however they were saved. All files are synthetic."""

import gzip

import pytest
from income.synthetic_survey import b17001, flat_rate, pums, tract_pumas
from readers.synthetic_files import as_csv, changed, people, records, refusal, zipped
from readers.synthetic_published import crosswalk
from readers.test_saved_forms import workbook

from cohortcast.pipeline.reading import READERS
from cohortcast.readers.table import gzip_size, limits, text

OLD, NEW = ["010010201001", "010010201002"], "010010202001"
CLEAN = {
    "hazard": [["hazard", "geoid", "year", "share"], *(["low", OLD[0], year, 0.25] for year in (2030, 2040, 2050))],
    "migration_flows": [
        ["origin", "destination", "year", "persons"],
        *(["01001", county, 2010, 1200] for county in ("01003", "22071")),
    ],
    "group_counts": [
        ["area_type", "area_id", "year", "population_group", "population"],
        ["county", "01001", 2010, "total", 54000],
        ["urbanized_area", "00199", 2010, "senior", 7000],
    ],
    "urban_county_parts": [["urban_area_id", "geoid", "population"], ["00199", "01001", 1234], ["", "01001", 50]],
    "county_totals": [["geoid", "year", "population"], ["01001", 2000, 43000], ["01001", 2001, 44000]],
    "county_history": people(["01001"], [2000], ["white"]),
    "controls": [["scenario", "geoid", "year", "population"], *(["mid", "01", year, 9] for year in (2030, 2040, 2050))],
    "crosswalk": crosswalk([(NEW, OLD[0], 0.75), (NEW, OLD[1], 0.25)]),
    "poverty": b17001({"01001": flat_rate(0.2), "01003": flat_rate(0.3)}),
    "tract_puma": tract_pumas(),
    "pums_persons": pums(3)[0],
    "pums_households": pums(3)[1],
}


def as_number(cell):
    return int(cell) if str(cell).isdigit() else cell


FORMS = {
    "utf-16 with tabs": lambda rows: as_csv(rows, "\t").encode("utf-16"),
    "semicolons and decimal commas": lambda rows: as_csv(rows, ";").replace(".", ","),
    "title and empty rows": lambda rows: [["Synthetic table"], [], *rows[:2], [], *rows[2:]],
    "header case": lambda rows: [[f"{name.swapcase()} " for name in rows[0]], *rows[1:]],
    "columns reversed": lambda rows: [row[::-1] for row in rows],
    "excel without zeros": lambda rows: workbook(data=[[as_number(cell) for cell in row] for row in rows]),
}


@pytest.fixture
def table(read):
    def table_of(name, content):
        return records(read.one(content, name, READERS[name]).drop(columns=["file", "row"], errors="ignore"))

    return table_of


@pytest.mark.parametrize("name", CLEAN)
def test_saved_forms_give_the_clean_table(table, name):
    clean = table(name, CLEAN[name])
    assert clean
    for form, saved in FORMS.items():
        assert table(name, saved(CLEAN[name])) == clean, form


@pytest.mark.parametrize("name", ["migration_flows", "group_counts", "urban_county_parts", "poverty"])
def test_a_total_row_is_left_out_with_a_warning(read, table, name):
    rows = CLEAN[name]
    assert table(name, rows) == table(name, [*rows, ["Total", *[""] * (len(rows[0]) - 2), 99_000]])
    assert f"first row {len(rows) + 1}" in read.warnings["total_rows_skipped"]


def test_a_countys_total_row_is_no_urban_area(table):
    rows = CLEAN["urban_county_parts"]
    assert table("urban_county_parts", [*rows, ["Total", "01001", 1284]]) == table("urban_county_parts", rows)


@pytest.mark.parametrize("respell", [str.upper, "{}.".format])
@pytest.mark.parametrize(
    ("name", "column"), [("hazard", "hazard"), ("controls", "scenario"), ("county_history", "race")]
)
def test_a_stray_spelling_does_not_split_a_label(read, table, name, column, respell):
    rows = CLEAN[name]
    assert table(name, rows) == table(name, changed(rows[:2], column, respell) + rows[2:])
    assert f"column {column}" in read.warnings["spellings_joined"]


def test_only_a_reversed_crosswalk_is_turned_round(read, table):
    links = table("crosswalk", CLEAN["crosswalk"])
    assert (links[0], "crosswalk_columns_reversed" in read.warnings) == ((2020, 2010, NEW, OLD[0], 0.75), False)
    assert table("crosswalk", FORMS["columns reversed"](CLEAN["crosswalk"])) == links
    assert "from 2020 to 2010" in read.warnings["crosswalk_columns_reversed"]


@pytest.mark.parametrize("name", CLEAN)
def test_a_header_without_rows_is_refused(table, name):
    assert f"{name}.csv" in refusal(table, name, CLEAN[name][:1])


def test_an_oversized_gzip_is_refused_before_it_is_parsed(read, monkeypatch):
    content = as_csv(people()).encode()
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", len(content))
    assert len(read.one(gzip.compress(content))) == len(people()) - 1
    monkeypatch.delattr(text.TextSheet, "blocks")
    assert "its unpacked size is past the limit" in refusal(read.one, gzip.compress(content) * 2)


@pytest.mark.parametrize("wrapped", [bytes, gzip.compress, lambda packed: zipped({"a.csv.gz": packed})])
def test_a_gzip_on_course_to_pass_the_limit_is_refused_from_its_start(read, monkeypatch, wrapped):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 2**28)
    monkeypatch.setattr(gzip_size, "STEP_BYTES", 2**20)
    packed = gzip.compress(as_csv(people()).encode()) + gzip.compress(b"1,2,3\n" * 2**18) * 200
    assert "to judge by its start" in refusal(read.one, wrapped(packed))
