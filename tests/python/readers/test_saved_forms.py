"""A file gives the clean file's table however it was saved, or a message that names the cause."""

import csv
import gzip
import io
from datetime import date

import pandas as pd
import pytest
from readers.synthetic_files import HEADER, as_csv, changed, people, records, refusal, zipped

from cohortcast.readers.table import limits, text

ROWS = people()
TEXT = as_csv(ROWS)


def workbook(**sheets):
    content = io.BytesIO()
    with pd.ExcelWriter(content, engine="xlsxwriter") as writer:
        for name, rows in sheets.items():
            pd.DataFrame(rows).to_excel(writer, sheet_name=name, header=False, index=False)
    return content.getvalue()


def parquet(rows):
    return pd.DataFrame(rows[1:], columns=rows[0]).to_parquet()


def counts(change):
    return changed(ROWS, "population", change)


def bands(label, oldest, **special):
    return changed(ROWS, "age", lambda age: special.get(f"_{age}") or (oldest if age == 85 else label(age, age + 4)))


def with_totals():
    frame = pd.DataFrame(ROWS[1:], columns=HEADER)
    by_sex = frame.groupby(HEADER[:4], as_index=False)["population"].sum().assign(age="All ages")
    by_area = frame.groupby(HEADER[:2], as_index=False)["population"].sum().assign(sex="Both", race="all", age="Total")
    return pd.concat([frame, by_sex, by_area]).to_csv(index=False) + "Total,,,,,99999\n"


FORMS = {
    **{name: TEXT.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")},
    "crlf": TEXT.replace("\n", "\r\n"),
    "cr": TEXT.replace("\n", "\r"),
    "no last line end": TEXT.rstrip(),
    "dos end of file": TEXT + "\x1a",
    "tabs": as_csv(ROWS, "\t"),
    "pipes": as_csv(ROWS, "|"),
    "sep line": "sep=;\n" + as_csv(ROWS, ";"),
    "decimal commas": as_csv(counts(lambda n: str(n).replace(".", ",")), ";"),
    "quoted decimal commas": counts(lambda n: str(n).replace(".", ",")),
    "thousands": counts(lambda n: f"{n:,}"),
    "european thousands": as_csv(counts(lambda n: f"{n:_}".replace(".", ",").replace("_", ".")), ";"),
    "spaced thousands": counts(lambda n: f"{n:_}".replace("_", "\u202f")),
    "spaced thousands, three decimals": as_csv(counts(lambda n: f"{n:_.3f}".replace("_", " ").replace(".", ",")), ";"),
    "geoids with exponents": changed(ROWS, "geoid", lambda geoid: f"{int(geoid):.10E}"),
    "units": [HEADER, ["", "", "", "", "years", "(persons)"], *ROWS[1:]],
    "total under another column": TEXT + ",,Total,,,99999\n",
    "all quoted": as_csv(ROWS, quoting=csv.QUOTE_ALL),
    "spaces": TEXT.replace(",", " , "),
    "spaces before quotes": as_csv(ROWS, quoting=csv.QUOTE_ALL).replace(",", ", "),
    "titles": 'Synthetic people, by age\n\n"Two\nlines",,,,,\n' + TEXT,
    "empty rows": TEXT.replace("\n", "\n\n,,,,,\n  \n", 90),
    "footnotes": TEXT + "\nSource: synthetic, 2020\nMade up for a test,,,,,\n",
    "repeated header": as_csv([*ROWS[:50], HEADER, *ROWS[50:]]),
    "header case": [[" GEOID", "Year ", "SEX", "Race", "Age Group", "Population"], *ROWS[1:]],
    "other columns": [["note", *row[::-1], "Doña, Ana\n" if n else "name"] for n, row in enumerate(ROWS)],
    "latin-1 elsewhere": as_csv([[*row, "Doña"] for row in ROWS]).encode("latin-1"),
    "delimiters after data": as_csv([HEADER, *([*row, ""] for row in ROWS[1:])]),
    "delimiter after header": as_csv([[*HEADER, ""], *ROWS[1:]]),
    "delimiters after some rows": TEXT.replace("5\n", "5,,\n", 9),
    "lost zeros": changed(ROWS, "geoid", int),
    "float geoids": changed(ROWS, "geoid", float),
    "guarded geoids": changed(ROWS, "geoid", lambda geoid: f'="{geoid}"'),
    "gisjoin": changed(ROWS, "geoid", lambda geoid: f"G{geoid[:2]}0{geoid[2:5]}0{geoid[5:]}"),
    "long ids": changed(ROWS, "geoid", lambda geoid: f"1500000US{geoid}"),
    "float years": changed(ROWS, "year", float),
    "sex letters": changed(ROWS, "sex", lambda sex: sex[0].upper()),
    "sex codes": changed(ROWS, "sex", {"male": 1, "female": 2}.get),
    "bands": bands("{}-{}".format, "85+"),
    "spaced bands": bands("{} \u2013 {}".format, "85 and over"),
    "census bands": bands("{} to {} years".format, "85 years and over", _0="Under 5 years"),
    "ages as dates": bands("{}-{}".format, "85+", _5="9-May", _10="Oct-14"),
    "ages as numeric dates": bands("{}-{}".format, "85+", _5="5/9/2024", _10="10/14/2024"),
    "total rows": with_totals(),
    "gzip": gzip.compress(TEXT.encode()),
    "zip": zipped({"readme.txt": "Synthetic", "__MACOSX/._a.csv": b"\0\5", "a.csv": TEXT}),
    "parquet": parquet(ROWS),
    "parquet with number geoids": parquet(changed(ROWS, "geoid", int)),
    "parquet with text counts": parquet(counts(str)),
    "excel": workbook(notes=[["Synthetic"]], data=[["A title", *[None] * 5], [None] * 6, *changed(ROWS, "geoid", int)]),
    "excel dates": workbook(data=bands("{}-{}".format, "85+", _5=date(2024, 5, 9), _10=date(2014, 10, 1))),
    "excel sheet a year": workbook(**{f"y{y}": [HEADER, *(r for r in ROWS if r[1] == y)] for y in (2000, 2010)}),
}  # fmt: skip


@pytest.mark.parametrize("form", FORMS)
def test_a_saved_form_gives_the_clean_table(read, form):
    assert records(read.one(FORMS[form])) == sorted(map(tuple, ROWS[1:]), key=str)


@pytest.mark.parametrize("form", ["crlf", "utf-16", "other columns", "empty rows", "european thousands", "titles"])
def test_rows_survive_the_edges_of_blocks(read, form, monkeypatch):
    blocks = text.TextSheet.blocks
    monkeypatch.setattr(text.TextSheet, "blocks", lambda sheet, size=0: blocks(sheet, 301))
    assert records(read.one(FORMS[form])) == sorted(map(tuple, ROWS[1:]), key=str)


def test_finer_ages_and_ages_past_85_are_added_into_their_groups(read):
    rows = [HEADER, *(["22001", 2010, "male", "a", age, 1] for age in range(101))]
    assert [row[-2:] for row in read.one(rows).to_numpy().tolist()][-2:] == [[80, 5], [85, 16]]


def test_a_code_page_is_named_in_a_warning_and_can_be_set(read):
    accented = TEXT.replace("other", "métis")
    assert "métis" in set(read.one(accented.encode("cp1252"))["race"])
    assert "cp1252" in read.warnings["encoding_assumed"]
    assert "Toë Tôbé-Deçsötä" in set(read.one(TEXT.replace("other", "Toë Tôbé-Deçsötä").encode("cp1252"))["race"])
    assert "métis" in set(read.one(accented.encode("mac_roman"), encoding="mac_roman")["race"])
    assert not read.warnings


def test_a_separator_that_may_be_either_needs_the_setting(read):
    ambiguous = "geoid;year;population\n22001;2010;1.234\n22003;2010;567\n"
    assert "row 2, column population: '1.234' may be 1.234 or 1234" in refusal(read.one, ambiguous, "observed_totals")
    assert list(read.one(ambiguous, "observed_totals", decimal_mark="comma")["population"]) == [1234, 567]
    with_commas = ambiguous.replace(";", ",")
    assert list(read.one(with_commas, "observed_totals")["population"]) == [1.234, 567]
    assert list(read.one(with_commas, "observed_totals", decimal_mark="comma")["population"]) == [1234, 567]


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ("22001960100", "22001960100"),
        ("40131010100", "40131010100"),
        ("60372011001", "060372011001"),
        ("1001020100", "01001020100"),
        ("1001", "01001"),
    ],
)
def test_zeros_are_restored_only_where_the_level_is_certain(read, given, expected):
    assert list(read.one(f"geoid,year,population\n{given},2010,1", "observed_totals")["geoid"]) == [expected]


def test_eleven_digits_that_fit_both_levels_need_the_setting(read):
    table = "geoid,year,population\n40131001011,2010,1"
    assert "reading.eleven_digit_geoids" in refusal(read.one, table, "observed_totals")
    assert list(read.one(table, "observed_totals", eleven_digit_geoids="block_group")["geoid"]) == ["040131001011"]


REFUSED = {
    "it is empty": "",
    "a header but no rows": [HEADER],
    "no column age": [row[:4] + row[5:] for row in ROWS],
    "no header row": ROWS[1:],
    "two columns are headed population": [[*row, row[-1]] for row in ROWS],
    "scientific notation": changed(ROWS, "geoid", lambda geoid: "1.00102E+10"),
    "spans several": bands("{}-{}".format, "85+", _65="65+"),
    "'85+' and '90-94' overlap": [*bands("{}-{}".format, "85+"), [*ROWS[1][:4], "90-94", 1]],
    "a code for all ages": [*ROWS, [*ROWS[1][:4], 99, 1]],
    "look like codes": changed(ROWS, "age", lambda age: age // 5 + 1),
    "row 290: it has 7 cells": TEXT + "010010201003,2010,male,white,0,1,234\n",
    "row 290: it has 2 cells": TEXT + "010010201003,20",
    "never closed": as_csv([[*row, "x"] for row in ROWS]).replace("907.25,x", '907.25,"x'),
    "does not use the decimal point": TEXT.replace("907.25", '"907,25"'),
    "row 3, column population: the cell is empty": TEXT.replace("907.25", ""),
    "'inf' is not a finite number": TEXT.replace("907.25", "inf"),
    "rows with no race hold": [*ROWS, [*ROWS[1][:3], "all", 0, 5]],
    "row 2, column sex: the cell is empty": TEXT.replace("male", "", 1),
    "is a total with no detail": [HEADER, ["22001", 2010, "total", "a", 0, 1]],
    "web page": "<!DOCTYPE html><html>Invalid key</html>",
    "not text": bytes(range(256)),
    "cannot be read as a whole file": gzip.compress(TEXT.encode())[:-40],
    "cannot be read as Parquet": parquet(ROWS)[:-40],
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_faulty_file_is_refused_with_its_cause(read, cause):
    message = refusal(read.one, REFUSED[cause])
    assert cause in message
    assert "population.csv" in message


def test_all_problems_come_at_once_with_the_rows_an_editor_shows(read):
    first = "Title\n\ngeoid,year,population\n\n22001,2010,-5\nSource: made up\n22003,20x0,many\n"
    lines = refusal(read.one, {"a.csv": first, "b.csv": "geoid,year,population\n2,2010,1"}, "observed_totals")
    places = [line.split(": ")[0].split("/")[-1] for line in lines.splitlines()]
    assert sorted(places) == [
        "a.csv, row 5, column population",
        "a.csv, row 7, column population",
        "a.csv, row 7, column year",
        "b.csv, row 2, column geoid",
    ]


def test_many_bad_rows_are_capped(read):
    message = refusal(read.one, counts(lambda n: -n))
    assert len(message.splitlines()) == 5
    assert "283 more rows" in message


def test_a_duplicate_names_both_rows(read):
    message = refusal(read.one, {"a.csv": ROWS, "b.csv": [HEADER, ROWS[7]]})
    assert "b.csv, row 2: " in message
    assert "duplicate of row 8 of " in message


@pytest.mark.parametrize(
    ("limit", "form"),
    [
        ("MAX_FILE_BYTES", "tabs"),
        ("MAX_UNPACKED_BYTES", "gzip"),
        ("MAX_UNPACKED_BYTES", "zip"),
        ("MAX_IN_MEMORY_BYTES", "excel"),
        ("MAX_ROWS", "parquet"),
        ("MAX_ROWS", "tabs"),
    ],
)
def test_a_file_past_a_limit_is_refused(read, monkeypatch, limit, form):
    monkeypatch.setattr(limits, limit, 200 if limit == "MAX_ROWS" else 5000)
    assert "the limit of" in refusal(read.one, FORMS[form])
