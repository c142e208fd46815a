"""A damaged file gives a clear error or a table that is true to the bytes. It never crashes."""

import contextlib
import csv
import gzip
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st
from readers import synthetic_published as published
from readers.synthetic_files import as_csv, people, records, zipped
from readers.test_saved_forms import FORMS

from cohortcast.geography import level_of
from cohortcast.problems import InputError
from cohortcast.readers.formats.people.labels import parse_age_band
from cohortcast.readers.table import BadValueError, geoids, numbers, values

SMALL = as_csv(people(geoids=["22001"], years=[2010], races=["a"])).encode()
PIECES = [b"", b",", b"\n", b'"', b"\r", b"\0", b"\xff", b"-", b".", b"9", b"e", b" ", b";", b"x"]
EDITS = st.lists(st.tuples(st.integers(0, 10**6), st.integers(0, 3), st.sampled_from(PIECES)), min_size=1, max_size=3)


def damaged(content, edits):
    content = content.encode() if isinstance(content, str) else content
    for place, length, piece in edits:
        start = place * 7919 % len(content)
        content = content[:start] + piece + content[start + length :]
    return content


def read_or_none(read, content, name="population"):
    try:
        return read.one(content, name)
    except InputError as error:
        assert all(problem.file and problem.fault and problem.remedy for problem in error.problems)
        return None


@given(EDITS)
def test_a_damaged_csv_that_is_accepted_holds_what_the_csv_module_finds(read, edits):
    content = damaged(SMALL, edits)
    table = read_or_none(read, content)
    if table is not None:
        rows = list(csv.reader(io.StringIO(content.decode("latin-1"), newline="")))
        counts = [float(row[5].replace(" ", "")) for row in rows if len(row) > 5 and row[1].strip()[:1].isdigit()]
        assert table["population"].sum() == pytest.approx(sum(counts))


@pytest.mark.parametrize(
    "content", [gzip.compress(SMALL, mtime=0), zipped({"a.csv": SMALL}), FORMS["excel"]], ids=["gzip", "zip", "excel"]
)
@given(edits=EDITS, cut=st.booleans())
def test_a_damaged_archive_that_is_accepted_is_unchanged(read, content, edits, cut):
    table = read_or_none(read, content[: edits[0][0] % len(content)] if cut else damaged(content, edits))
    if table is not None:
        assert records(table) == records(read.one(content))


@pytest.mark.parametrize("name", ["api", "factfinder", "estimates"])
@given(edits=EDITS)
def test_a_damaged_table_with_totals_that_is_accepted_keeps_its_counts(read, name, edits):
    file, content = published.EXAMPLES[name]
    # Totals can expose one edit. A second may hit the total's own heading.
    table = read_or_none(read, {file: damaged(content, edits[:1])})
    if table is not None:
        assert table["population"].sum() == pytest.approx(read.one({file: content})["population"].sum(), abs=1)


@pytest.mark.parametrize("name", ["parquet", "seer", "series", "crosswalk", "ssp"])
@given(edits=EDITS)
def test_other_damaged_files_give_an_error_or_sound_counts(read, name, edits):
    file, content = published.EXAMPLES.get(name, ("a.parquet", FORMS["parquet"]))
    input_name = {"crosswalk": "crosswalk", "ssp": "controls"}.get(name, "population")
    table = read_or_none(read, {file: damaged(content, edits)}, input_name)
    if table is not None:
        assert (table.iloc[:, -1] >= 0).all()
        assert not table.duplicated(list(table.columns[:-1])).any()


@given(st.text("0123456789-+.,/ eEGUSmayto²٣", max_size=14))
def test_a_cell_parser_gives_a_sound_value_or_says_why_not(text):
    with contextlib.suppress(BadValueError):
        assert 0 <= parse_age_band(text)[0] <= 125
    with contextlib.suppress(BadValueError):
        assert 1790 <= values.parse_year(text) <= 2500
    with contextlib.suppress(BadValueError):
        assert level_of(geoids.parse_geoid(text))
    with contextlib.suppress(BadValueError):
        assert isinstance(numbers.parse_number(text, None), float)


@given(st.integers(0, 10**11), st.sampled_from([(",", "."), (".", ","), (" ", ","), ("'", "."), ("", ",")]))
def test_a_number_is_read_back_from_any_convention(hundredths, marks):
    group, decimal = marks
    text = f"{hundredths // 100:,}".replace(",", group) + f"{decimal}{hundredths % 100:02}"
    (mark,) = numbers.marks_shown([text])
    assert numbers.parse_number(text, mark) == hundredths / 100
