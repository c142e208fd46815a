"""One damaged record is refused or changes that record alone, in the layouts that have no totals to check."""

import io
import zipfile
from collections import Counter
from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from migration.test_migration_inputs import write_irs
from readers import synthetic_published as published
from readers.synthetic_files import as_csv, records, zipped
from readers.test_damaged_files import EDITS, damaged
from readers.test_saved_inputs import CLEAN, READERS

from cohortcast.problems import InputError

TIDY = ["hazard", "migration_flows", "group_counts", "urban_county_parts", "tract_puma", "pums_persons"]


def rows_or_none(read, name, given):
    try:
        table = read.one(given, name, READERS[name])
    except InputError as error:
        assert all(problem.file and problem.fault and problem.remedy for problem in error.problems)
        return None
    return Counter(records(table.drop(columns=["file", "row"], errors="ignore")))


@cache
def clean_rows(read, name, file, content):
    return rows_or_none(read, name, {file: content})


def assert_damage_is_local(read, name, file, content, edit, header_lines):
    """After one edit under the header, only the rows of the lines that it touched may be lost or changed."""
    *header, body = content.split(b"\n", header_lines)
    clean = clean_rows(read, name, file, content)
    assert len(clean) > 1
    broken = damaged(body, [edit])
    rows = rows_or_none(read, name, {file: b"\n".join([*header, broken])})
    if rows is not None:
        touched = len(set(body.splitlines()) - set(broken.splitlines()))
        assert max((rows - clean).total(), (clean - rows).total()) <= touched
    # Damage to the header may change what the rows mean, but must not crash.
    rows_or_none(read, name, {file: damaged(content, [edit])})


@pytest.mark.parametrize("name", TIDY)
@given(edits=EDITS)
def test_tidy_tables(read, name, edits):
    assert_damage_is_local(read, name, "table.csv", as_csv(CLEAN[name]).encode(), edits[0], 1)


@pytest.mark.parametrize(("layout", "header_lines"), [("fixed", 0), ("csv", 1), ("workbook saved as text", 3)])
@given(edits=EDITS)
def test_irs_text_files(read, layout, header_lines, edits):
    content = write_irs(read.folder, layout, "out").read_bytes()
    if layout == "fixed":
        content = zipfile.ZipFile(io.BytesIO(content)).read("countyout2122.dat")
    assert_damage_is_local(read, "migration_flows", "countyout2122.txt", content, edits[0], header_lines)


@given(edits=EDITS, cut=st.booleans())
def test_a_damaged_irs_workbook_that_is_accepted_is_unchanged(read, edits, cut):
    path = read.folder / "flows.xlsx"
    if not path.exists():
        # Packed again with fixed dates, so that every run damages the same bytes.
        with zipfile.ZipFile(write_irs(read.folder, "workbook", "out")) as book:
            members = {name: book.read(name) for name in book.namelist() if name != "docProps/core.xml"}
        path.write_bytes(zipped(members))
    content = path.read_bytes()
    broken = content[: edits[0][0] % len(content)] if cut else damaged(content, edits)
    clean = clean_rows(read, "migration_flows", "clean.xlsx", content)
    assert clean
    assert rows_or_none(read, "migration_flows", {"broken.xlsx": broken}) in (None, clean)


@settings(max_examples=15)
@given(share=st.floats(0, 1))
def test_a_cut_irs_workbook_of_the_older_format_is_refused_or_unchanged(read, real_data, share):
    content = (real_data / "data/published/irs/co1011oms.xls").read_bytes()
    rows = rows_or_none(read, "migration_flows", {"cut.xls": content[: int(share * len(content))]})
    assert rows is None or rows == clean_rows(read, "migration_flows", "whole.xls", content)


@given(edits=EDITS)
def test_a_damaged_seer_file_that_is_accepted_holds_the_people_of_its_records(read, edits):
    content = damaged(published.seer(races=[1]), edits[:1])
    rows = rows_or_none(read, "population", {"seer.txt": content})
    if rows is not None:
        assert sum(row[-1] for row in rows) == sum(
            int(line.strip()[18:26]) for line in content.splitlines() if line.strip()
        )


@pytest.mark.parametrize("member", ["extract.csv", "extract_codebook.txt"])
@given(edits=EDITS)
def test_a_damaged_nhgis_source_table_that_is_accepted_keeps_its_people(read, member, edits):
    header = ["GISJOIN", "YEAR", *(f"H76{cell:03}" for cell in published.CELLS)]
    members = {
        "extract.csv": as_csv([header, ["G0100010", 2010, *published.p12(37)]]),
        "extract_codebook.txt": published.codebook(H76="Total population"),
    }
    assert sum(row[-1] for row in clean_rows(read, "population", "extract.zip", zipped(members))) == 69 * 37
    rows = rows_or_none(read, "population", zipped(members | {member: damaged(members[member], edits[:1])}))
    if rows is not None:
        assert sum(row[-1] for row in rows) == pytest.approx(69 * 37, abs=1)
